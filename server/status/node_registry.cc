#include "server/status/node_registry.h"

#include <algorithm>
#include <set>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_format.h>

#include "base/span_in_words.h"
#include "engine/core/names.h"
#include "engine/synthesis/channels.h"
#include "proto/node_problems.h"
#include "server/status/alarm.h"
#include "server/status/untrusted_text.h"

namespace temblor::server {
namespace {

// Beyond this, a sound that two nodes share is heard to move towards the earlier one.
constexpr double kWorstSyncUs = 1000;

// Gives the alarm that says why the node plays nothing, if it does not.
v1::Alarm* RaiseNodeAlarms(const v1::NodeStatus& node, const absl::Status& groups,
                           v1::Status& status) {
  const auto about = [&](const std::string& kind, const auto&... message) {
    return MakeAlarm(kind, node.name(), "Node ", Quoted(node.name()), message...);
  };
  const auto raise = [&](v1::Alarm alarm) { return &(*status.add_alarms() = std::move(alarm)); };
  if (!IsReporting(node)) {
    const Ticks silence(node.silent_ms());
    return raise(WithAge(about("node_gone", " was last heard ", SpanInWords(silence),
                               " ago. If it is still running, it plays on by itself."),
                         silence));
  }
  const v1::NodeReport& report = node.report();
  std::vector<std::string> problems(report.problems().begin(), report.problems().end());
  const auto take_problem = [&](auto which, v1::Alarm& cause) {
    if (which == problems.end()) return;
    AddEffect(cause, about("node_problem", ": ", *which), *which);
    problems.erase(which);
  };
  v1::Alarm* silenced = nullptr;
  if (report.state() == v1::NodeReport::NO_DEVICE) {
    silenced = raise(about("node_no_device", " has no sound device."));
    take_problem(problems.begin(), *silenced);
  }
  if (!groups.ok() && absl::StrContains(node.group(), ','))
    silenced = raise(about("node_problem", " plays none of its groups: ", groups.message()));
  const auto late = std::ranges::find_if(problems, [](const std::string& problem) {
    return absl::StartsWith(problem, kLateBlocksProblem);
  });
  if (report.state() == v1::NodeReport::COASTING || late != problems.end()) {
    take_problem(
        late, *raise(about("node_coasting", " gets its blocks too late, and plays on by itself.")));
  }
  if (report.state() == v1::NodeReport::LIVE && std::abs(report.sync_error_us()) > kWorstSyncUs) {
    raise(about("node_out_of_sync", absl::StrFormat(" may be %.1f ms out of time.",
                                                    std::abs(report.sync_error_us()) / 1000)));
  }
  for (const std::string& problem : problems) raise(about("node_problem", ": ", problem));
  return silenced;
}

void ListSpeakers(const Scene& scene, const Channels& channels, v1::NodeStatus& node) {
  const v1::NodeReport& report = node.report();
  const bool one_each = !report.mixed_down() && report.outputs_size() == channels.count();
  for (int i = 0; i < channels.count(); ++i) {
    const SpeakerLocation location = Locate(scene, channels.speakers[i]);
    v1::NodeStatus::Speaker& speaker = *node.add_speakers();
    speaker.set_room(scene.rooms[location.room].name);
    speaker.set_number(location.output);
    if (one_each) speaker.set_output(report.outputs(i));
  }
}

void AddLevels(const v1::NodeStatus& node, v1::Status& status) {
  // A node that folds its speakers down may report fewer levels, each for a mix of them all.
  const auto& reported = node.report().levels();
  const float loudest = reported.empty() ? 0 : *std::max_element(reported.begin(), reported.end());
  for (int i = 0; i < node.speakers_size(); ++i) {
    float& level = (*status.mutable_room_levels())[node.speakers(i).room()];
    level = std::max(level, reported.size() == node.speakers_size() ? reported[i] : loudest);
  }
}

// Who plays one of the scene's speakers.
struct SpeakerPlayers {
  bool played = false;
  std::vector<v1::Alarm*> why_not;  // Of each node that should.
};

void RaiseGroupAlarms(const Scene& scene, const std::vector<SpeakerPlayers>& speakers,
                      v1::Status& status) {
  for (const GroupSpec& group : scene.groups) {
    bool played = true;
    std::set<v1::Alarm*> causes;
    for (const int speaker : group.speakers) {
      const SpeakerPlayers& players = speakers[speaker];
      if (players.played) continue;
      played = false;
      causes.insert(players.why_not.begin(), players.why_not.end());
    }
    if (played) continue;
    status.add_unplayed_groups(group.name);
    if (causes.empty()) causes.insert(nullptr);
    for (v1::Alarm* const cause : causes) {
      Raise(
          status, cause,
          MakeAlarm("group_unplayed", group.name, "No node is playing ", Quoted(group.name), "."));
    }
  }
}

}  // namespace

bool IsReporting(const v1::NodeStatus& node) {
  return node.connected() && std::chrono::milliseconds(node.silent_ms()) < kNodeSilence;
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
    if (!node.status.connected()) return namesake || full;
    if (!namesake || hello.instance().empty() || node.instance != hello.instance()) return false;
    entry.replaces = each.first;
    return true;
  });
  if (nodes_.size() >= kMaxNodes) {
    return absl::ResourceExhaustedError(absl::StrCat("the server takes ", kMaxNodes, " nodes"));
  }

  Node& node = nodes_[entry.id];
  node = {.instance = hello.instance(),
          .entered = clock_.Now(),
          .heard = clock_.Now(),
          .first_release = hello.protocol() == 0};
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
  report.mutable_outputs()->Truncate(std::min(report.outputs_size(), kMaxSpeakers));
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

std::optional<std::string> NodeRegistry::FirstReleaseNode() const {
  const std::lock_guard lock(mutex_);
  for (const auto& [id, node] : nodes_) {
    if (node.first_release && node.status.connected()) return node.status.name();
  }
  return std::nullopt;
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
    v1::NodeStatus& described = *status.add_nodes() = node.status;
    described.set_silent_ms(std::chrono::floor<Ticks>(clock_.Now() - node.heard).count());
    described.set_trim_ms(Trim(described.name()));
  }
  auto& nodes = *status.mutable_nodes();
  std::stable_sort(nodes.pointer_begin(), nodes.pointer_end(),
                   [](const auto* a, const auto* b) { return a->name() < b->name(); });
  for (const RoomSpec& room : scene.rooms) (*status.mutable_room_levels())[room.name] = 0;
  std::vector<SpeakerPlayers> speakers(scene.speakers());
  for (v1::NodeStatus& node : nodes) {
    const absl::StatusOr<Channels> channels = ChannelsOf(scene, node.group());
    v1::Alarm* const silenced = RaiseNodeAlarms(node, channels.status(), status);
    if (!channels.ok()) continue;
    ListSpeakers(scene, *channels, node);
    if (silenced == nullptr) AddLevels(node, status);
    for (const int speaker : channels->speakers) {
      speakers[speaker].played |= silenced == nullptr;
      if (silenced != nullptr) speakers[speaker].why_not.push_back(silenced);
    }
  }
  RaiseGroupAlarms(scene, speakers, status);
  DescribeDuplicates(status);
}

void NodeRegistry::ForgetUnneeded(const v1::Status& status) {
  std::set<std::string> needed;
  for (const v1::Alarm& alarm : status.alarms()) {
    if (alarm.kind() == "node_gone" && !alarm.effects().empty()) needed.insert(alarm.subject());
  }
  const std::lock_guard lock(mutex_);
  std::erase_if(nodes_, [&](const auto& each) {
    const Node& node = each.second;
    return !node.status.connected() && clock_.Now() - node.heard > kNodeRemembered &&
           !needed.contains(node.status.name());
  });
}

}  // namespace temblor::server
