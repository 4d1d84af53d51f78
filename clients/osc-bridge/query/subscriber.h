#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "clients/osc-bridge/parameters/feedback.h"

namespace temblor::osc {

// What one WebSocket listens to. It is sent each address in the spelling that it asked for.
class Subscriber {
 public:
  // `guard` must outlive this.
  Subscriber(std::string host, EchoGuard& guard) : host_(std::move(host)), feedback_(guard) {}

  const std::string& host() const { return host_; }

  // Takes LISTEN or IGNORE. An address need not exist yet, and a parameter's value is sent at once.
  absl::Status Obey(string_view command, const SceneMirror& mirror);

  // Those of the outputs, events and errors that it listens to.
  std::vector<Message> Select(std::span<const Message> messages) const;
  // The values that it should now be sent.
  std::vector<Message> Follow(const SceneMirror& mirror, bool new_scene,
                              std::span<const SceneMirror::Row> changed);

 private:
  using Spellings = std::unordered_map<std::string, std::string>;  // By CanonicalPath.

  std::string host_;
  Feedback feedback_;
  Spellings parameters_;
  Spellings outputs_;
};

}  // namespace temblor::osc
