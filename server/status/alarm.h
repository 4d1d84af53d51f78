// A status has one alarm for each cause. What follows from a cause is among that alarm's effects.
#pragma once

#include <chrono>
#include <set>
#include <string>
#include <utility>

#include "engine/core/status.h"
#include "temblor/v1/control.pb.h"

namespace temblor::server {

using Alarms = google::protobuf::RepeatedPtrField<v1::Alarm>;
// An alarm's kind and subject, which stay the same while its message changes.
using AlarmKey = std::pair<std::string, std::string>;

inline AlarmKey KeyOf(const v1::Alarm& alarm) { return {alarm.kind(), alarm.subject()}; }
// With their effects.
std::set<AlarmKey> KeysOfAll(const Alarms& alarms);

template <typename... Pieces>
v1::Alarm MakeAlarm(const std::string& kind, const std::string& subject, const Pieces&... message) {
  v1::Alarm alarm;
  alarm.set_kind(kind);
  alarm.set_subject(subject);
  alarm.set_message(absl::StrCat(message...));
  return alarm;
}

template <typename... Pieces>
v1::Alarm& RaiseAlarm(v1::Status& status, const std::string& kind, const std::string& subject,
                      const Pieces&... message) {
  return *status.add_alarms() = MakeAlarm(kind, subject, message...);
}

inline v1::Alarm WithAge(v1::Alarm alarm, std::chrono::nanoseconds age) {
  alarm.set_age_ms(std::chrono::floor<std::chrono::milliseconds>(age).count());
  return alarm;
}

// The cause's message gains `mention`, for the first few effects.
void AddEffect(v1::Alarm& cause, const v1::Alarm& effect, string_view mention);

// As an effect of `cause`, or by itself if that is null.
void Raise(v1::Status& status, v1::Alarm* cause, const v1::Alarm& alarm);

// If there is an alarm of the kind `cause`, those of the other kinds become its effects.
void Subsume(v1::Status& status, string_view cause, const std::set<std::string>& effects);

}  // namespace temblor::server
