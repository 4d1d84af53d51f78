#pragma once

#include <chrono>
#include <map>
#include <utility>
#include <vector>

#include "engine/timeline/pending_settings.h"

namespace temblor::server {

// How much more CPU time than real time an engine may take before it counts as overloaded.
inline constexpr std::chrono::seconds kMostCpuDebt{1};

// Keeps changes made by hand or by a cue from stalling a live engine. It refuses those that the
// models' estimates show to be hopeless, and takes back those that prove too slow on this computer.
// One thread at a time may use it.
class OverloadGuard {
 public:
  // Refuses `changes`, or else remembers what they replace.
  absl::Status Admit(const PendingSettings& before, const PendingSettings::Changes& changes,
                     Tick now);

  void AddWork(Ticks played, std::chrono::nanoseconds cpu_time);

  // If the engine is overloaded, inputs that take back the latest changes that made it slower by
  // the estimates. Failing those, the latest to an instrument that can be slow for its state alone.
  // A level is never among them.
  std::vector<Input> TakeBack(const Engine& engine);

 private:
  using Key = std::pair<int, int>;  // A part and a row.
  struct Replaced {
    Value value;
    Tick tick;
    bool kept_up = true;  // The engine did, when the change was made.
  };

  using Suspects = std::map<Tick, std::map<Key, Value>>;  // By when they were set.

  Suspects FindSuspects(const Engine& engine) const;

  std::map<Key, Replaced> replaced_;
  std::chrono::nanoseconds debt_{};
  bool keeping_up_ = true;
};

}  // namespace temblor::server
