#include "sensor-gateway/transports/audio.h"

#include <algorithm>

#include "engine/core/names.h"
#include "sensor-gateway/sensing/band_meter.h"
#include "sensor-gateway/sensing/hub.h"
#include "sensor-gateway/transports/capture.h"

namespace temblor::gateway {
namespace {

constexpr std::chrono::seconds kInputStartsWithin{10};
constexpr std::chrono::seconds kInputStalledAfter{2};

// The meters of one scene.
class AudioSensors {
 public:
  AudioSensors(Hub& hub, Reconnector& reconnector) : hub_(hub), reconnector_(reconnector) {
    for (const SensorConfig& sensor : *configs_) {
      if (sensor.kind != SensorSpec::kAudioLevel && sensor.kind != SensorSpec::kAudioBand) continue;
      sensors_.push_back(&sensor);
      channels_ = std::max(channels_, sensor.channel);
    }
  }

  // Or the routes would go on pushing with the last sound that was heard.
  ~AudioSensors() {
    for (size_t i = 0; i < meters_.size(); ++i)
      hub_.Hold(sensors_[i]->name, 0, reconnector_.name());
  }

  // Returns OK at a stop, or when the scene's sensors have changed.
  absl::Status Run(const std::string& device, std::stop_token stop) {
    if (sensors_.empty()) return absl::OkStatus();
    ASSIGN_OR_RETURN(const auto capture, Capture::Start(device, channels_));
    LocalTime deadline = SystemClock().Now() + kInputStartsWithin;
    while (!stop.stop_requested() && hub_.configs() == configs_) {
      ASSIGN_OR_RETURN(const Capture::Block block, capture->Read());
      if (block.samples.empty()) {
        if (SystemClock().Now() > deadline) return absl::UnavailableError("no sound comes from it");
        continue;
      }
      deadline = SystemClock().Now() + kInputStalledAfter;
      if (meters_.empty()) reconnector_.Connected();
      Measure(block);
    }
    return absl::OkStatus();
  }

 private:
  void Measure(const Capture::Block& block) {
    for (size_t i = 0; i < sensors_.size(); ++i) {
      if (i == meters_.size()) meters_.emplace_back(*sensors_[i], block.rate);
      meters_[i].Add(block.samples, channels_);
      hub_.Hold(sensors_[i]->name, meters_[i].level(), reconnector_.name());
    }
  }

  Hub& hub_;
  Reconnector& reconnector_;
  const Hub::Configs configs_ = hub_.configs();
  std::vector<const SensorConfig*> sensors_;
  std::vector<BandMeter> meters_;  // Once the rate is known.
  int channels_ = 0;
};

}  // namespace

void ListenToAudioInput(const std::string& device, Hub& hub, std::stop_token stop) {
  Reconnector reconnector(absl::StrCat("the audio input ", Quoted(device)), hub);
  reconnector.Run(stop, [&] { return AudioSensors(hub, reconnector).Run(device, stop); });
}

}  // namespace temblor::gateway
