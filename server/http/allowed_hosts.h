#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "proto/endpoint.h"

namespace temblor::server {

// The names by which browsers may reach this server. Any web page can make its visitor's browser
// send requests to loopback, or to a name of its own that it has pointed there; this refuses both.
class AllowedHosts {
 public:
  // Loopback, this computer's name and the one that we listen on are always among them. `given` may
  // be those of a proxy.
  static absl::StatusOr<AllowedHosts> Create(const std::vector<std::string>& given,
                                             const std::optional<HostPort>& listening);

  // `reached` is the address that the connection came in on. Ports are not compared, since a tunnel
  // changes them.
  absl::Status CheckHost(string_view host, string_view reached) const;
  // A page may call only the server that it came from. Other programs send no origin.
  absl::Status CheckOrigin(string_view origin, string_view host) const;

 private:
  std::set<std::string> given_;
  std::set<std::string> computer_;
};

}  // namespace temblor::server
