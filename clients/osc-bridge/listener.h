#pragma once

#include <chrono>
#include <memory>
#include <mutex>
#include <vector>

#include "clients/osc-bridge/parameters/packet.h"
#include "clients/osc-bridge/socket.h"

namespace temblor::osc {

// Where packets are taken.
class Listener {
 public:
  static absl::StatusOr<std::unique_ptr<Listener>> Open(const HostPort& address);
  ~Listener();

  // With the ports that were taken. The first is the one asked for.
  std::vector<HostPort> Addresses() const;

  // Adds a packet that came another way, unless too many are waiting. Any thread may call it.
  bool Post(Packet packet);

  // Those that are waiting, or else the first to come within `patience`. They can be replied to for
  // as long as this lives.
  std::vector<Packet> Receive(std::chrono::milliseconds patience);

 private:
  Listener();

  std::vector<Socket> sockets_;
  const int wakeup_;  // An eventfd.
  std::mutex mutex_;
  std::vector<Packet> posted_;
  size_t posted_bytes_ = 0;
};

}  // namespace temblor::osc
