#pragma once

#include <functional>
#include <future>
#include <list>
#include <memory>
#include <optional>
#include <thread>

#include <httplib.h>

#include "server/access/gate.h"

namespace temblor::server {

inline constexpr size_t kMaxHttpConnections = 128;
inline constexpr size_t kMaxHttpConnectionsEach = 48;  // From one address.
inline constexpr size_t kMaxHeadBytes = 16 << 10;
inline constexpr size_t kMaxBodyBytes = 1 << 20;

// Takes HTTP connections, each on a thread of its own, and hands every whole request that is within
// the limits above to one handler.
class Listener final : private httplib::Server {
 public:
  using httplib::Server::Handler;

  explicit Listener(const Handler& handler);
  ~Listener() override;  // Ends every connection, and waits for the handlers.

  // Gives the port that was taken.
  absl::StatusOr<int> Start(const HostPort& address, const std::optional<TlsFiles>& tls);

 private:
  struct Client {
    std::string host;
    std::future<void> served;
  };

  absl::Status LoadCertificate(const TlsFiles& files);
  void Accept();
  bool HasRoomFor(const std::string& host);
  void Serve(int socket);

  const int stop_;  // Becomes readable on a stop.
  std::unique_ptr<SSL_CTX, void (*)(SSL_CTX*)> tls_{nullptr, SSL_CTX_free};
  std::list<Client> clients_;
  std::jthread acceptor_;
};

}  // namespace temblor::server
