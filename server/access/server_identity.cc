#include "server/access/server_identity.h"

#include <climits>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <netdb.h>

#include "base/host_name.h"
#include "proto/invitation.h"

namespace temblor::server {
namespace {

constexpr char kAddressFile[] = "address";

// The names under which a browser or Prometheus can verify the certificate.
std::vector<std::string> CertificateNames() {
  std::vector<std::string> names = {kOwnCertificateName, "localhost", "127.0.0.1", "::1"};
  if (const std::string host = HostName(); !host.empty() && ParseHostPort(host + ":0").ok()) {
    names.push_back(host);
    names.push_back(host.substr(0, host.find('.')) + ".local");
  }
  for (std::string& address : NetworkAddresses()) names.push_back(std::move(address));
  return names;
}

}  // namespace

absl::StatusOr<KeyPair> OwnCertificate(const AccessFolder& folder) {
  ASSIGN_OR_RETURN(const std::optional<std::string> certificate, folder.Read(kOwnCertificateFile));
  if (!certificate) {
    ASSIGN_OR_RETURN(KeyPair made, MakeCertificate(CertificateNames()));
    // The certificate comes last, so that it never stands without its key.
    RETURN_IF_ERROR(folder.Write(kOwnKeyFile, made.key));
    RETURN_IF_ERROR(folder.Write(kOwnCertificateFile, made.certificate));
    return made;
  }
  ASSIGN_OR_RETURN(const std::optional<std::string> key, folder.Read(kOwnKeyFile));
  KeyPair kept{*certificate, key.value_or("")};
  if (const absl::Status usable = CheckKeyPair(kept).status(); !usable.ok()) {
    return absl::DataLossError(absl::StrCat(
        folder.path().string(), ": ", usable.message(), ". Restore ", kOwnCertificateFile, " and ",
        kOwnKeyFile, " from a backup, or remove both and invite everyone again"));
  }
  return kept;
}

absl::Status NoteAddress(const AccessFolder& folder, const HostPort& listening) {
  return folder.Write(kAddressFile, listening.ToString() + "\n");
}

absl::StatusOr<std::optional<HostPort>> NotedAddress(const AccessFolder& folder) {
  ASSIGN_OR_RETURN(const std::optional<std::string> text, folder.Read(kAddressFile));
  const absl::StatusOr<HostPort> address =
      ParseHostPort(absl::StripAsciiWhitespace(text.value_or("")));
  return address.ok() ? std::optional(*address) : std::nullopt;
}

std::vector<std::string> NetworkAddresses() {
  std::vector<std::string> addresses;
  ifaddrs* first = nullptr;
  if (getifaddrs(&first) != 0) return addresses;
  for (const int family : {AF_INET, AF_INET6}) {
    for (const ifaddrs* at = first; at != nullptr; at = at->ifa_next) {
      const bool usable = (at->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) == IFF_RUNNING;
      if (!usable || at->ifa_addr == nullptr || at->ifa_addr->sa_family != family) continue;
      char host[NI_MAXHOST];
      const socklen_t size = family == AF_INET ? sizeof(sockaddr_in) : sizeof(sockaddr_in6);
      if (getnameinfo(at->ifa_addr, size, host, sizeof host, nullptr, 0, NI_NUMERICHOST) != 0)
        continue;
      if (!absl::StartsWith(host, "169.254.") && !absl::StartsWith(host, "fe80:"))
        addresses.emplace_back(host);
    }
  }
  freeifaddrs(first);
  return addresses;
}

}  // namespace temblor::server
