// What an invitation says of the server: its own certificate, and its address.
#pragma once

#include <optional>

#include "proto/certificate.h"
#include "proto/endpoint.h"
#include "server/access/access_folder.h"

namespace temblor::server {

inline constexpr char kOwnCertificateFile[] = "certificate.pem";
inline constexpr char kOwnKeyFile[] = "key.pem";

// Made on first use and never again, since every invitation holds its fingerprint.
absl::StatusOr<KeyPair> OwnCertificate(const AccessFolder& folder);

absl::Status NoteAddress(const AccessFolder& folder, const HostPort& listening);
// Where a server last listened for holders of these tokens, if one has.
absl::StatusOr<std::optional<HostPort>> NotedAddress(const AccessFolder& folder);

// This computer's addresses on its networks, IPv4 first, without loopback and link-local ones.
std::vector<std::string> NetworkAddresses();

}  // namespace temblor::server
