#pragma once

#include "audio-node/sound/report.h"
#include "audio-node/sound/timeline_stream.h"

namespace temblor::node {

// Where the sound goes: a device or a file. It is for the render thread alone.
class Output {
 public:
  virtual ~Output() = default;

  // Renders what is due, without waiting. Call it after each message, and after `sleep_time`.
  virtual absl::Status Step(StreamQueue& streams) = 0;
  virtual Seconds sleep_time() const = 0;
  // Asks for a clean end, which takes some more steps.
  virtual void Stop() = 0;
  virtual bool finished() const = 0;

  // Fills in what it knows. The state is kLive if it is making sound at all.
  virtual void Describe(const TimelineStream* stream, Report& report) = 0;
};

}  // namespace temblor::node
