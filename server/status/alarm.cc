#include "server/status/alarm.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

namespace temblor::server {
namespace {

constexpr int kMostMentioned = 3;

void AddSentence(std::string& text, string_view words) {
  const auto finish = [&] {
    if (!absl::EndsWith(text, ".") && !absl::EndsWith(text, "?")) text += '.';
  };
  if (words.empty()) return;
  finish();
  absl::StrAppend(&text, " ", absl::AsciiStrToUpper(words.substr(0, 1)), words.substr(1));
  finish();
}

}  // namespace

std::set<AlarmKey> KeysOfAll(const Alarms& alarms) {
  std::set<AlarmKey> keys;
  for (const v1::Alarm& alarm : alarms) {
    keys.insert(KeyOf(alarm));
    keys.merge(KeysOfAll(alarm.effects()));
  }
  return keys;
}

void AddEffect(v1::Alarm& cause, const v1::Alarm& effect, string_view mention) {
  if (cause.effects_size() <= kMostMentioned) {
    AddSentence(*cause.mutable_message(),
                cause.effects_size() < kMostMentioned ? mention : "So it is with others");
  }
  *cause.add_effects() = effect;
}

void Raise(v1::Status& status, v1::Alarm* cause, const v1::Alarm& alarm) {
  if (cause != nullptr) return AddEffect(*cause, alarm, alarm.message());
  *status.add_alarms() = alarm;
}

void Subsume(v1::Status& status, string_view cause, const std::set<std::string>& effects) {
  Alarms& alarms = *status.mutable_alarms();
  const auto found = std::find_if(alarms.begin(), alarms.end(),
                                  [&](const v1::Alarm& alarm) { return alarm.kind() == cause; });
  if (found == alarms.end()) return;
  const auto follows = [&](const v1::Alarm& alarm) { return effects.contains(alarm.kind()); };
  for (const v1::Alarm& alarm : alarms) {
    if (follows(alarm)) AddEffect(*found, alarm, alarm.message());
  }
  alarms.erase(std::remove_if(alarms.begin(), alarms.end(), follows), alarms.end());
}

}  // namespace temblor::server
