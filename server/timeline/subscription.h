#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "server/timeline/broadcast.h"

namespace temblor::server {

// gRPC would take megabytes for a node that has stopped reading, so we send only this far beyond
// what the node says it has.
inline constexpr Ticks kMostUnconfirmed{5000};

// Decides what one node is sent next. One thread at a time may use it.
class Subscription {
 public:
  struct Welcome {
    std::shared_ptr<const Broadcast> broadcast;
    std::shared_ptr<const Scene> scene;  // Of the blocks that follow.
  };
  struct Farewell {
    Tick end;
  };
  using Message = std::variant<Welcome, OutgoingBlock, Farewell>;

  explicit Subscription(std::string group) : group_(std::move(group)) {}

  // Gives nothing if the node must wait. While the scene on the air lacks its group, it is silent.
  std::optional<Message> Next(const std::shared_ptr<const Broadcast>& audible);
  void Confirm(Tick received);

 private:
  std::optional<Message> Enter(std::shared_ptr<const Scene> scene, Tick end_of_last);

  const std::string group_;
  std::shared_ptr<const Broadcast> broadcast_;
  std::shared_ptr<const Scene> scene_;
  bool playing_ = false;  // Between a Welcome and a Farewell.
  std::optional<Tick> sent_;
  Tick confirmed_;
};

}  // namespace temblor::server
