#pragma once

#include <functional>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "proto/udp_socket.h"

namespace temblor::server {

// Answers datagrams on a thread of its own, at every address that gRPC takes `address` to mean. If
// the port is in use it says so, and takes it when it comes free.
class ProbeResponder {
 public:
  using Answer = std::function<std::optional<std::string>(const ReceivedDatagram&)>;

  ProbeResponder(HostPort address, Answer answer);

 private:
  absl::Status Bind();
  void Serve(const std::stop_token& stop);

  const HostPort address_;
  const Answer answer_;
  std::vector<UdpSocket> sockets_;
  std::jthread thread_;
};

}  // namespace temblor::server
