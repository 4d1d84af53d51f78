// The little cryptography that both ends need, from OpenSSL.
#pragma once

#include <string>
#include <vector>

#include <absl/time/time.h>

#include "engine/core/status.h"

namespace temblor {

// Both in PEM.
struct KeyPair {
  std::string certificate;  // May be followed by its chain.
  std::string key;
};

// A new P-256 key and its self-signed certificate for these host names and IP addresses. It is
// valid from 1970 to 9999, so that it does not matter what anyone's clock says.
absl::StatusOr<KeyPair> MakeCertificate(const std::vector<std::string>& hosts);

// Gives when the certificate expires. Refuses a pair that TLS could not use.
absl::StatusOr<absl::Time> CheckKeyPair(const KeyPair& pair);

// The SHA-256 of the first certificate in `pem`, as browsers show it.
absl::StatusOr<std::string> CertificateFingerprint(string_view pem);

absl::StatusOr<std::string> RandomBytes(size_t count);

// Both in lower-case hexadecimal.
std::string Sha256(string_view bytes);
absl::StatusOr<std::string> RandomDigits(size_t count);

}  // namespace temblor
