#pragma once

#include <optional>

#include "audio-node/device/device_supervisor.h"
#include "audio-node/sound/output.h"
#include "audio-node/sound/playout.h"

namespace temblor::node {

// Plays one stream after another, on a device that may come and go.
class DeviceOutput final : public Output {
 public:
  DeviceOutput(const NodeOptions& options, DeviceSupervisor::StartDriver start_driver,
               const Clock& clock);

  absl::Status Step(StreamQueue& streams) override;
  Seconds sleep_time() const override {
    return playout_ ? playout_->sleep_time() : BufferingPolicy::kDefaultSleep;
  }
  void Stop() override;
  bool finished() const override { return stopping_ && idle(); }
  void Describe(const TimelineStream* stream, Report& report) override;

 private:
  bool idle() const { return !playout_ || playout_->idle(); }
  void AskFor(const TimelineStream& stream);

  const DeviceOptions options_;
  std::string advice_;
  const Clock& clock_;
  DeviceRequest request_;
  DeviceSupervisor supervisor_;
  std::optional<Playout> playout_;
  int64_t underruns_ = 0;
  bool stopping_ = false;
};

}  // namespace temblor::node
