// Time on the timeline of a session. These types do not convert to or from any computer's clock.
#pragma once

#include <chrono>
#include <cstdint>

namespace temblor {

inline constexpr int kSampleRate = 48000;
inline constexpr int kTickRate = 1000;
inline constexpr int kFramesPerTick = kSampleRate / kTickRate;

// Names the clock that reads zero when a session begins.
struct Timeline {};

using Ticks = std::chrono::duration<int64_t, std::ratio<1, kTickRate>>;
using Frames = std::chrono::duration<int64_t, std::ratio<1, kSampleRate>>;

using Tick = std::chrono::time_point<Timeline, Ticks>;
using Frame = std::chrono::time_point<Timeline, Frames>;
using TimelineTime = std::chrono::time_point<Timeline, std::chrono::nanoseconds>;

// For the edges of the program, where a tick is a plain number in a message or a column.
constexpr Tick TickAt(int64_t count) { return Tick(Ticks(count)); }
constexpr int64_t Count(Tick tick) { return tick.time_since_epoch().count(); }

}  // namespace temblor
