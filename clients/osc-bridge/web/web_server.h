// HTTP and WebSockets on one port. Boost.Beast is behind this header because it is slow to compile.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "proto/endpoint.h"

namespace temblor::osc {

struct WebRequest {
  std::string method;
  std::string target;
  std::string host;
  std::optional<std::string> origin;
  bool wants_socket = false;
};

struct WebResponse {
  static constexpr int kOpenSocket = 101;

  int status = 200;
  std::string body;  // JSON with status 200, and otherwise plain text.
};

struct WebMessage {
  std::string bytes;
  bool text = false;
};

// Called on the server's one thread.
class WebHandler {
 public:
  virtual ~WebHandler() = default;

  virtual WebResponse Answer(const WebRequest& request) = 0;
  virtual void Opened(int64_t socket, const std::string& numeric_host) = 0;
  virtual void Received(int64_t socket, WebMessage message) = 0;
  virtual void Closed(int64_t socket) = 0;
};

// One request is answered on each connection. Any thread may call any method.
class WebServer {
 public:
  // Takes numeric addresses. Only the first is needed. `handler` must outlive the server, and is
  // not called before Start.
  static absl::StatusOr<std::unique_ptr<WebServer>> Open(const std::vector<HostPort>& addresses,
                                                         WebHandler& handler);
  virtual ~WebServer() = default;

  virtual void Start() = 0;
  // Never waits. A socket whose reader falls too far behind is closed.
  virtual void Send(int64_t socket, std::vector<WebMessage> messages) = 0;
};

}  // namespace temblor::osc
