#pragma once

#include <memory>

#include "server/access/authorizer.h"
#include "server/http/allowed_hosts.h"
#include "server/installation/options.h"

namespace grpc {
class Channel;
}

namespace temblor::server {

class Installation;

// The dashboard's files, the API in JSON, downloads, metrics and health. See docs/reference/api.md.
class HttpServer {
 public:
  struct Setup {
    HostPort address;
    AllowedHosts names;
    StaticFiles files;
    std::shared_ptr<grpc::Channel> services;
  };

  // `authorizer` and `installation` must outlive the server.
  static absl::StatusOr<std::unique_ptr<HttpServer>> Start(Setup setup,
                                                           const Authorizer& authorizer,
                                                           Installation& installation);
  virtual ~HttpServer() = default;  // Ends every connection.

  // With the port that was taken.
  virtual const HostPort& address() const = 0;
};

}  // namespace temblor::server
