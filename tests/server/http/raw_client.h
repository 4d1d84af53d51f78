#pragma once

#include <array>
#include <stdexcept>
#include <string>

#include <absl/strings/match.h>
#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#include "engine/core/status.h"

namespace temblor::test {

// A TCP connection on loopback that sends exactly the bytes that it is given.
class RawClient {
 public:
  explicit RawClient(int port, const std::string& from = "127.0.0.1")
      : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    const timeval timeout{.tv_sec = 60};
    setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
    const sockaddr_in own = Address(from, 0);
    const sockaddr_in server = Address("127.0.0.1", port);
    if (bind(socket_, reinterpret_cast<const sockaddr*>(&own), sizeof own) != 0 ||
        connect(socket_, reinterpret_cast<const sockaddr*>(&server), sizeof server) != 0) {
      throw std::runtime_error("cannot connect");
    }
  }
  RawClient(const RawClient&) = delete;
  RawClient& operator=(const RawClient&) = delete;
  ~RawClient() { close(socket_); }

  void Send(string_view bytes) const { send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL); }
  void EndSending() const { shutdown(socket_, SHUT_WR); }

  // What comes until it ends with `ending`, or else until the server hangs up.
  std::string Receive(string_view ending = "") const {
    std::string received;
    std::array<char, 4096> bytes;
    while (ending.empty() || !absl::EndsWith(received, ending)) {
      const ssize_t size = recv(socket_, bytes.data(), bytes.size(), 0);
      if (size < 0 && errno == EAGAIN) throw std::runtime_error("silence after: " + received);
      if (size <= 0) break;
      received.append(bytes.data(), size);
    }
    return received;
  }

 private:
  static sockaddr_in Address(const std::string& host, int port) {
    return {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {inet_addr(host.c_str())}};
  }

  const int socket_;
};

}  // namespace temblor::test
