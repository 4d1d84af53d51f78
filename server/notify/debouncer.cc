#include "server/notify/debouncer.h"

#include <algorithm>

namespace temblor::server {
namespace {

// A node may have several problems, which share a kind and a subject.
std::map<AlarmKey, v1::Alarm> ByKey(const Alarms& alarms) {
  std::map<AlarmKey, v1::Alarm> by_key;
  for (const v1::Alarm& alarm : alarms) {
    const auto [entry, first] = by_key.try_emplace(KeyOf(alarm), alarm);
    if (!first) AddEffect(entry->second, alarm, alarm.message());
  }
  return by_key;
}

}  // namespace

AlarmDebouncer::AlarmDebouncer(std::chrono::nanoseconds delay,
                               const std::vector<AlarmChange>& raised)
    : delay_(delay) {
  for (const AlarmChange& change : raised)
    raised_[KeyOf(change.alarm)] = {.change = change, .hold = delay, .inherited = true};
}

std::vector<AlarmChange> AlarmDebouncer::Observe(const AlarmSnapshot& now) {
  std::vector<AlarmChange> changes;
  FindRaised(now, changes);
  FindOver(now, changes);
  observed_ = now.time;
  return changes;
}

void AlarmDebouncer::FindRaised(const AlarmSnapshot& now, std::vector<AlarmChange>& changes) {
  const std::chrono::nanoseconds passed = now.time - observed_.value_or(now.time);
  const std::map<AlarmKey, v1::Alarm> present = ByKey(now.alarms);
  for (auto& [key, rising] : rising_)
    rising.excess += present.contains(key) ? passed : -passed / kForgetSlower;
  std::erase_if(rising_, [&](const auto& each) {
    return !present.contains(each.first) && each.second.excess.count() <= 0;
  });
  std::erase_if(ended_, [&](const auto& it) { return now.time - it.second.time > kRelapseWithin; });
  std::set<AlarmKey> known;
  for (auto& [key, raised] : raised_) {
    known.insert(key);
    raised.inherited = raised.inherited && !present.contains(key);
    if (raised.inherited) known.merge(KeysOfAll(raised.change.alarm.effects()));
  }
  for (const auto& [key, alarm] : present) {
    if (known.contains(key)) continue;
    const Rising first{now.wall_time - absl::Milliseconds(alarm.age_ms())};
    const Rising& rising = rising_.try_emplace(key, first).first->second;
    if (rising.excess < delay_) continue;
    Raised& raised = raised_[key] = {.change = {alarm, rising.since}, .hold = delay_};
    if (const auto ended = ended_.find(key); ended != ended_.end())
      raised.hold = std::clamp<std::chrono::nanoseconds>(
          2 * ended->second.hold, delay_,
          std::max<std::chrono::nanoseconds>(delay_, kRelapseWithin));
    changes.push_back(raised.change);
    rising_.erase(key);
  }
}

void AlarmDebouncer::FindOver(const AlarmSnapshot& now, std::vector<AlarmChange>& changes) {
  const std::set<AlarmKey> present = KeysOfAll(now.alarms);
  const auto lasts = [&](const AlarmKey& key) {
    return present.contains(key) || now.undecided.contains(key);
  };
  for (auto entry = raised_.begin(); entry != raised_.end();) {
    Raised& raised = entry->second;
    raised.undecided = !present.contains(entry->first) && now.undecided.contains(entry->first);
    if (lasts(entry->first) ||
        std::ranges::any_of(KeysOfAll(raised.change.alarm.effects()), lasts)) {
      raised.absent_since.reset();
    } else if (!raised.absent_since) {
      raised.absent_since = now.time;
      raised.absent_at = now.wall_time;
    }
    if (!raised.absent_since || now.time - *raised.absent_since < raised.hold) {
      ++entry;
      continue;
    }
    changes.push_back({raised.change.alarm, raised.change.since, raised.absent_at});
    ended_[entry->first] = {now.time, raised.hold};
    entry = raised_.erase(entry);
  }
}

void AlarmDebouncer::Pause() {
  observed_.reset();
  rising_.clear();
  for (auto& [key, raised] : raised_) raised.absent_since.reset();
}

std::vector<AlarmChange> AlarmDebouncer::raised() const {
  std::vector<AlarmChange> changes;
  changes.reserve(raised_.size());
  for (const auto& [key, raised] : raised_) changes.push_back(raised.change);
  return changes;
}

int AlarmDebouncer::lasting() const {
  return static_cast<int>(
      std::ranges::count_if(raised_, [](const auto& each) { return !each.second.undecided; }));
}

}  // namespace temblor::server
