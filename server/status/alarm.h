#pragma once

#include <string>

#include "engine/core/status.h"
#include "temblor/v1/control.pb.h"

namespace temblor::server {

template <typename... Pieces>
void RaiseAlarm(v1::Status& status, const std::string& kind, const std::string& subject,
                const Pieces&... message) {
  v1::Alarm& alarm = *status.add_alarms();
  alarm.set_kind(kind);
  alarm.set_subject(subject);
  alarm.set_message(absl::StrCat(message...));
}

}  // namespace temblor::server
