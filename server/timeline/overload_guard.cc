#include "server/timeline/overload_guard.h"

#include <algorithm>
#include <optional>

#include "engine/scene/estimate.h"

namespace temblor::server {
namespace {

// A change that adds less is not refused, even if the scene is too heavy without it.
constexpr double kNegligibleUs = 100;
// The rest of the time is needed to catch up.
constexpr double kSustainableLoad = 0.9;
// Of the scene's estimated time. A change that cost less is not the cause.
constexpr double kLeastSaving = 0.1;
// A model whose ticks can take this long could be the cause, whatever its usual cost.
constexpr double kSuspectPeakUs = 300;

Cost TotalCost(const PendingSettings& settings, const PendingSettings::Changes& changes = {}) {
  Cost total;
  for (int part = 0; part < settings.scene().parts(); ++part) {
    const auto changed = changes.find(part);
    total += Estimate(changed != changes.end() ? changed->second : settings.of(part));
  }
  return total;
}

absl::Status CheckCost(const PendingSettings& before, const PendingSettings::Changes& changes) {
  Cost old_cost;
  Cost new_cost;
  for (const auto& [part, settings] : changes) {
    if (before.scene().IsRoom(part)) continue;
    old_cost += Estimate(before.of(part));
    new_cost += Estimate(settings);
  }
  const bool slower = new_cost.tick_us > old_cost.tick_us + kNegligibleUs;
  const bool larger = new_cost.state_bytes > old_cost.state_bytes;
  if (!slower && !larger) return absl::OkStatus();
  const Cost total = TotalCost(before, changes);
  if (slower && total.tick_us > kHopelessTickUs) return TooSlowError(total.tick_us);
  return larger ? CheckStateSize(total.state_bytes) : absl::OkStatus();
}

bool Saves(const PartSettings& settings, int row, const Value& value, double least_us) {
  PartSettings tried = settings;
  tried.Put(row, value);
  return Estimate(settings).tick_us - Estimate(tried).tick_us >= least_us;
}

// These reach only the renderer.
bool IsLevelOrPosition(const Parameter& parameter) {
  return parameter.name == "gain_db" || parameter.name == "position" || parameter.name == "sigma";
}

}  // namespace

absl::Status OverloadGuard::Admit(const PendingSettings& before,
                                  const PendingSettings::Changes& changes, Tick now) {
  RETURN_IF_ERROR(CheckCost(before, changes));
  for (const auto& [part, settings] : changes) {
    for (int row = 0; row < settings.parameters().rows(); ++row) {
      const Value& old = before.of(part).at(row);
      if (!settings.at(row).PlaysLike(old)) replaced_[{part, row}] = {old, now, keeping_up_};
    }
  }
  return absl::OkStatus();
}

void OverloadGuard::AddWork(Ticks played, std::chrono::nanoseconds cpu_time) {
  using std::chrono::nanoseconds;
  const auto allowed = std::chrono::duration_cast<nanoseconds>(played * kSustainableLoad);
  debt_ = std::max(debt_ + cpu_time - allowed, nanoseconds(0));
  if (played > Ticks(0) && debt_ == nanoseconds(0)) keeping_up_ = true;
}

OverloadGuard::Suspects OverloadGuard::FindSuspects(const Engine& engine) const {
  const double least_us = kLeastSaving * TotalCost(PendingSettings(engine)).tick_us;
  Suspects costly;
  Suspects possible;
  for (int part = 0; !engine.scene().IsRoom(part); ++part) {
    const PartSettings& settings = engine.part(part).settings();
    const bool can_be_slow = Estimate(settings).peak_tick_us >= kSuspectPeakUs;
    for (int row = 0; row < settings.parameters().rows(); ++row) {
      if (!settings.at(row).by_hand() && settings.at(row).source != Value::Source::kCue) continue;
      // What was set before this server started counts as set at tick 0.
      const auto known = replaced_.find({part, row});
      const Replaced last =
          known != replaced_.end() ? known->second : Replaced{settings.Unset(row)};
      const Value value =
          Saves(settings, row, last.value, least_us) ? last.value : settings.Unset(row);
      if (Saves(settings, row, value, least_us)) {
        costly[last.tick][{part, row}] = value;
      } else if (can_be_slow && last.kept_up &&
                 !IsLevelOrPosition(settings.parameters().table()[row])) {
        possible[last.tick][{part, row}] = last.value;
      }
    }
  }
  return costly.empty() ? possible : costly;
}

std::vector<Input> OverloadGuard::TakeBack(const Engine& engine) {
  if (debt_ < kMostCpuDebt) return {};
  debt_ = {};
  keeping_up_ = false;
  const Suspects by_tick = FindSuspects(engine);
  std::vector<Input> inputs;
  if (by_tick.empty()) return inputs;
  for (const auto& [key, value] : by_tick.rbegin()->second) {
    replaced_.erase(key);
    for (Input& input : InputsFor(engine.scene().part(key.first), key.second, value))
      inputs.push_back(std::move(input));
  }
  return inputs;
}

}  // namespace temblor::server
