#include "server/http/allowed_hosts.h"

#include <array>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/strip.h>

#include "base/host_name.h"
#include "engine/core/names.h"

namespace temblor::server {
namespace {

// The host of "HOST" or "HOST:PORT", in lower case; empty if it is neither.
std::string HostIn(string_view authority) {
  if (authority.empty() || authority.front() == ':') return "";
  const bool has_port = absl::StrContains(authority, ':') && authority.back() != ']';
  const absl::StatusOr<HostPort> address =
      ParseHostPort(absl::StrCat(authority, has_port ? "" : ":80"));
  return address.ok() ? absl::AsciiStrToLower(absl::StripSuffix(address->host, ".")) : "";
}

}  // namespace

absl::StatusOr<AllowedHosts> AllowedHosts::Create(const std::vector<std::string>& given,
                                                  const std::optional<HostPort>& listening) {
  AllowedHosts names;
  for (const std::string& name : given) {
    const std::string host = HostIn(name);
    if (host.empty())
      return Invalid("--http-host: ", Quoted(name),
                     " is not a host name, such as hall.example.org");
    names.given_.insert(host);
  }
  const std::string full = absl::AsciiStrToLower(HostName());
  const std::string first = full.substr(0, full.find('.'));
  names.computer_ = {full, first, first + ".local"};
  if (listening) names.computer_.insert(absl::AsciiStrToLower(listening->host));
  return names;
}

absl::Status AllowedHosts::CheckHost(string_view host, string_view reached) const {
  const HostPort named{HostIn(host)};
  if (!named.host.empty() && (named.IsLoopback() || named.IsWildcard() || named.host == reached ||
                              computer_.contains(named.host) || given_.contains(named.host))) {
    return absl::OkStatus();
  }
  return absl::PermissionDeniedError(absl::StrCat("this server is not known as ", Quoted(host),
                                                  "; if it should be, give it --http-host"));
}

absl::Status AllowedHosts::CheckOrigin(string_view origin, string_view host) const {
  string_view authority = origin;
  const bool web =
      absl::ConsumePrefix(&authority, "http://") || absl::ConsumePrefix(&authority, "https://");
  // A proxy may put our own address in place of the host that the browser asked for.
  const bool proxied = given_.contains(HostIn(authority)) && HostIn(authority) != HostIn(host);
  if (web && (absl::EqualsIgnoreCase(authority, host) || proxied)) return absl::OkStatus();
  return absl::PermissionDeniedError(
      absl::StrCat("a page from ", Quoted(origin), " may not use this server"));
}

}  // namespace temblor::server
