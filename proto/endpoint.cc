#include "proto/endpoint.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/strip.h>
#include <arpa/inet.h>

#include "engine/core/names.h"
#include "proto/socket_address.h"

namespace temblor {
namespace {

// A minimal system has no /etc/hosts. Asked once, since every HTTP request's Host is parsed here.
bool KnowsLocalhost() {
  static const bool known = SocketAddress::Resolve({.host = "localhost"}).ok();
  return known;
}

}  // namespace

std::string HostPort::ToString() const {
  return absl::StrContains(host, ':') ? absl::StrCat("[", host, "]:", port)
                                      : absl::StrCat(host, ":", port);
}

bool HostPort::IsLoopback() const {
  if (in_addr four{}; inet_pton(AF_INET, host.c_str(), &four) == 1) {
    return ntohl(four.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
  }
  if (in6_addr six{}; inet_pton(AF_INET6, host.c_str(), &six) == 1)
    return IN6_IS_ADDR_LOOPBACK(&six);
  return absl::EqualsIgnoreCase(host, "localhost");
}

bool HostPort::IsWildcard() const { return host == "0.0.0.0" || host == "::"; }

absl::StatusOr<HostPort> ParseHostPort(string_view text) {
  const size_t colon = text.rfind(':');
  string_view host = colon == string_view::npos ? "" : text.substr(0, colon);
  const bool bracketed = absl::ConsumePrefix(&host, "[") && absl::ConsumeSuffix(&host, "]");
  const auto allowed = [&](char c) {
    return absl::ascii_isalnum(c) || absl::StrContains(bracketed ? ".-_:%" : ".-_", c);
  };
  if (absl::StrContains(text, '@'))
    return Invalid("an address has no @; give an invitation with --invitation");
  HostPort address{.host = host.empty() ? "127.0.0.1" : std::string(host)};
  if (!absl::SimpleAtoi(text.substr(colon + 1), &address.port) || address.port < 0 ||
      address.port > 65535 || !std::all_of(host.begin(), host.end(), allowed)) {
    return Invalid(
        Quoted(text),
        " is not an address: write HOST:PORT, such as 127.0.0.1:7440, with a port up to 65535");
  }
  if (absl::EqualsIgnoreCase(host, "localhost") && !KnowsLocalhost()) address.host = "127.0.0.1";
  return address;
}

}  // namespace temblor
