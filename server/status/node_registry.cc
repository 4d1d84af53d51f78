#include "server/status/node_registry.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_format.h>

#include "engine/core/names.h"
#include "engine/synthesis/channels.h"
#include "server/status/alarm.h"
#include "server/status/untrusted_text.h"

namespace temblor::server {
namespace {

// Beyond this, a sound that two nodes share is heard to move towards the earlier one.
constexpr double kWorstSyncUs = 1000;

void RaiseNodeAlarms(const v1::NodeStatus& node, v1::Status& status) {
  const auto raise = [&](const std::string& kind, const auto&... message) {
    RaiseAlarm(status, kind, node.name(), "Node ", Quoted(node.name()), message...);
  };
  if (!StartReplay(node)) {
    raise("node_gone", " was last heard ", node.silent_ms() / 1000,
          " s ago. If it is still running, it plays on by itself.");
    return;
  }
  const v1::NodeReport& report = node.report();
  if (report.state() == v1::NodeReport::NO_DEVICE) raise("node_no_device", " has no sound device.");
  if (report.state() == v1::NodeReport::COASTING) {
    raise("node_coasting", " gets its blocks too late, and plays on by itself.");
  }
  if (report.state() == v1::NodeReport::LIVE && std::abs(report.sync_error_us()) > kWorstSyncUs) {
    raise("node_out_of_sync",
          absl::StrFormat(" may be %.1f ms out of time.", std::abs(report.sync_error_us()) / 1000));
  }
  for (const std::string& problem : report.problems()) raise("node_problem", ": ", problem);
}

// Says which speakers are played, and how loudly.
void DescribeSpeakers(const Scene& scene, v1::Status& status) {
  std::vector<bool> played(scene.speakers());
  auto& levels = *status.mutable_room_levels();
  for (const RoomSpec& room : scene.rooms) levels[room.name] = 0;
  for (const v1::NodeStatus& node : status.nodes()) {
    if (!StartReplay(node) || node.report().state() == v1::NodeReport::NO_DEVICE) continue;
    const absl::StatusOr<Channels> channels = ChannelsOf(scene, node.group());
    if (!channels.ok() && absl::StrContains(node.group(), ',')) {
      RaiseAlarm(status, "node_problem", node.name(), "Node ", Quoted(node.name()),
                 " plays none of its groups: ", channels.status().message());
    }
    if (!channels.ok()) continue;
    // A node that folds its speakers down may report fewer levels, each for a mix of them all.
    const auto& reported = node.report().levels();
    const float loudest =
        reported.empty() ? 0 : *std::max_element(reported.begin(), reported.end());
    for (int i = 0; i < channels->count(); ++i) {
      const int speaker = channels->speakers[i];
      played[speaker] = true;
      float& level = levels[scene.rooms[Locate(scene, speaker).room].name];
      level = std::max(level, reported.size() == channels->count() ? reported[i] : loudest);
    }
  }
  for (const GroupSpec& group : scene.groups) {
    const auto is_played = [&](int speaker) -> bool { return played[speaker]; };
    if (std::all_of(group.speakers.begin(), group.speakers.end(), is_played)) continue;
    status.add_unplayed_groups(group.name);
    RaiseAlarm(status, "group_unplayed", group.name, "No node is playing ", Quoted(group.name),
               ".");
  }
}

}  // namespace

bool StartReplay(const v1::NodeStatus& node) {
  return node.connected() && std::chrono::milliseconds(node.silent_ms()) < kNodeSilence;
}

bool NodeRegistry::Forgotten(const Node& node) const {
  return !node.status.connected() && clock_.Now() - node.heard > kNodeRemembered;
}

absl::StatusOr<NodeRegistry::Entry> NodeRegistry::Enter(const v1::Hello& hello,
                                                        const std::string& address) {
  RETURN_IF_ERROR(CheckLabel("the node's name", hello.name()));
  RETURN_IF_ERROR(CheckLabel("the node's instance", hello.instance()));
  const std::lock_guard lock(mutex_);
  Entry entry{.id = ++last_id_};
  const bool full = nodes_.size() >= kMaxNodes;
  std::erase_if(nodes_, [&](const auto& each) {
    const Node& node = each.second;
    const bool namesake = node.status.name() == hello.name();
    if (!node.status.connected()) return namesake || full || Forgotten(node);
    if (!namesake || hello.instance().empty() || node.instance != hello.instance()) return false;
    entry.replaces = each.first;
    return true;
  });
  if (nodes_.size() >= kMaxNodes) {
    return absl::ResourceExhaustedError(absl::StrCat("the server takes ", kMaxNodes, " nodes"));
  }

  Node& node = nodes_[entry.id];
  node = {.instance = hello.instance(), .entered = clock_.Now(), .heard = clock_.Now()};
  node.status.set_name(hello.name());
  node.status.set_group(hello.group());
  node.status.set_address(address);
  node.status.set_connected(true);
  node.status.mutable_report()->set_state(v1::NodeReport::JOINING);
  return entry;
}

void NodeRegistry::Report(Id id, v1::NodeReport report) {
  report.DiscardUnknownFields();
  TidyText(*report.mutable_device());
  TidyProblems(*report.mutable_problems());
  report.mutable_levels()->Truncate(std::min(report.levels_size(), kMaxSpeakers));
  const std::lock_guard lock(mutex_);
  const auto found = nodes_.find(id);
  if (found == nodes_.end()) return;
  *found->second.status.mutable_report() = report;
  found->second.heard = clock_.Now();
}

void NodeRegistry::Leave(Id id, bool on_purpose) {
  const std::lock_guard lock(mutex_);
  const auto found = nodes_.find(id);
  if (found == nodes_.end()) return;
  Node& node = found->second;
  node.status.set_connected(false);
  // A node that restarts may be back before its old connection is found to be dead.
  const bool succeeded = std::any_of(nodes_.begin(), nodes_.end(), [&](const auto& each) {
    return each.second.status.name() == node.status.name() && each.second.entered > node.heard;
  });
  if (on_purpose || succeeded) nodes_.erase(found);
}

void NodeRegistry::SetTrim(const std::string& name, double latency_ms) {
  const std::lock_guard lock(trims_mutex_);
  trims_[absl::AsciiStrToLower(name)] = latency_ms;
}

double NodeRegistry::Trim(const std::string& name) const {
  const std::lock_guard lock(trims_mutex_);
  const auto found = trims_.find(absl::AsciiStrToLower(name));
  return found == trims_.end() ? 0 : found->second;
}

// Two nodes share a name if the earlier one has reported since the later one came.
void NodeRegistry::DescribeDuplicates(v1::Status& status) const {
  std::map<std::string, const Node*> first_of_name;
  for (const auto& [id, node] : nodes_) {
    if (!node.status.connected()) continue;
    const std::string& name = node.status.name();
    const Node& first = *first_of_name.emplace(name, &node).first->second;
    if (&first == &node || first.heard <= node.entered) continue;
    RaiseAlarm(status, "node_duplicate", name, "The nodes at ", first.status.address(), " and ",
               node.status.address(), " are both called ", Quoted(name),
               ". Both play, and share one trim. Give each its own --name.");
  }
}

void NodeRegistry::Describe(const Scene& scene, v1::Status& status) const {
  const std::lock_guard lock(mutex_);
  for (const auto& [id, node] : nodes_) {
    if (Forgotten(node)) continue;
    v1::NodeStatus& described = *status.add_nodes() = node.status;
    described.set_silent_ms(std::chrono::floor<Ticks>(clock_.Now() - node.heard).count());
    described.set_trim_ms(Trim(described.name()));
  }
  auto& nodes = *status.mutable_nodes();
  std::stable_sort(nodes.pointer_begin(), nodes.pointer_end(),
                   [](const auto* a, const auto* b) { return a->name() < b->name(); });
  DescribeSpeakers(scene, status);
  for (const v1::NodeStatus& node : nodes) RaiseNodeAlarms(node, status);
  DescribeDuplicates(status);
}

}  // namespace temblor::server
