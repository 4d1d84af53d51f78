#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "base/clock.h"
#include "engine/scene/scene.h"
#include "temblor/v1/control.pb.h"

namespace temblor::server {

inline constexpr size_t kMaxNodes = 2000;
// A node that reports every second is missed after this.
inline constexpr std::chrono::seconds kNodeSilence{4};
// A node that went without a word raises an alarm for this long, and then for as long as no other
// plays its speakers.
inline constexpr std::chrono::hours kNodeRemembered{1};

// Whether the node is connected, and has reported lately.
bool IsReporting(const v1::NodeStatus& node);

// The nodes that are here or have lately gone, and what is wrong with them. Any thread may call any
// method.
class NodeRegistry {
 public:
  using Id = int64_t;  // Of a connection.
  struct Entry {
    Id id = 0;
    std::optional<Id> replaces;  // A stale connection of the same node.
  };

  explicit NodeRegistry(const Clock& clock) : clock_(clock) {}

  absl::StatusOr<Entry> Enter(const v1::Hello& hello, const std::string& address);
  // These two ignore a connection that has been replaced.
  void Report(Id id, v1::NodeReport report);
  void Leave(Id id, bool on_purpose);

  // The name of a connected node that speaks no later protocol than version 0.1.0 did.
  std::optional<std::string> FirstReleaseNode() const;

  // By the node's name, in any letter case. It need not be here.
  void SetTrim(const std::string& name, double latency_ms);
  double Trim(const std::string& name) const;

  // Fills in the nodes, the levels and unplayed groups of `scene`, and their alarms.
  void Describe(const Scene& scene, v1::Status& status) const;
  // Forgets the nodes that are long gone, unless `status` misses their speakers.
  void ForgetUnneeded(const v1::Status& status);

 private:
  struct Node {
    v1::NodeStatus status;
    std::string instance;
    LocalTime entered;
    LocalTime heard;
    bool first_release = false;
  };

  void DescribeDuplicates(v1::Status& status) const;

  const Clock& clock_;
  mutable std::mutex mutex_;
  std::map<Id, Node> nodes_;
  Id last_id_ = 0;

  mutable std::mutex trims_mutex_;
  std::map<std::string, double> trims_;
};

}  // namespace temblor::server
