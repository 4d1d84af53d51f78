#pragma once

#include <functional>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "clients/osc-bridge/parameters/echo_guard.h"
#include "clients/osc-bridge/parameters/scene_mirror.h"

namespace temblor::osc {

// Keeps one program up to date with the parameters.
class Feedback {
 public:
  // The address under which the program wants a value, or empty if it does not.
  using Interest = std::function<std::string(const Address&)>;

  // `guard` must outlive this.
  explicit Feedback(EchoGuard& guard) : guard_(guard) {}

  // Those of their values that differ from what the program was last sent become due.
  void Changed(std::span<const SceneMirror::Row> rows) { due_.insert(rows.begin(), rows.end()); }
  // All its values become due.
  void Resend(SceneMirror::Row row);
  // For a new scene.
  void Reset();

  // A parameter that the program's host is steering stays due until it lets go.
  std::vector<Message> TakeDue(const SceneMirror& mirror, const std::string& host,
                               const Interest& interest);

 private:
  EchoGuard& guard_;
  std::set<SceneMirror::Row> due_;
  std::map<SceneMirror::Row, std::map<std::string, Argument>> sent_;  // By address.
};

}  // namespace temblor::osc
