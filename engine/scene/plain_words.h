// A scene's cues and opening hours as a person would say them.
#pragma once

#include <string>

#include "engine/scene/scene.h"

namespace temblor {

// "every day at 17:30 (5:30 in the afternoon)".
std::string SayWhen(const Scene& scene, const CueSpec& cue);
// "recalls evening over 30s, and does web.kick".
std::string SayWhat(const Scene& scene, const CueSpec& cue);

// "Tuesday to Sunday from 10:00 (10 in the morning) to 18:00 (6 in the evening), for 8h".
std::string SayPeriod(const HoursSpec::Period& period);
// "24 December to 26 December, and 1 January 2031".
std::string SayDates(const std::vector<HoursSpec::Dates>& dates);

}  // namespace temblor
