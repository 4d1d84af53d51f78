#pragma once

#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "proto/endpoint.h"
#include "server/installation/options.h"

namespace temblor::server {

// The whole server: the timeline, its log, and the gRPC and HTTP interfaces.
class Server {
 public:
  // Returns once it is listening, and says where on standard error.
  static absl::StatusOr<std::unique_ptr<Server>> Start(const Options& options);
  virtual ~Server() = default;  // Stops, and fades the nodes out.

  // The way in for the other parts of this process, with the port that was taken.
  virtual const Endpoint& endpoint() const = 0;
  // The dashboard's, such as "http://127.0.0.1:7441/".
  virtual const std::optional<std::string>& url() const = 0;

  // Returns when `stop` is requested, or when a replay has played to its end.
  virtual void Wait(std::stop_token stop) = 0;
  // Plays the scene as its file now stands, if that has changed. It reports on standard error.
  virtual void Reload() = 0;
  virtual void Stop(ShutdownMode mode) = 0;
};

}  // namespace temblor::server
