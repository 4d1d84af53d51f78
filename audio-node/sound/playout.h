#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "audio-node/device/driver.h"
#include "audio-node/sound/buffering_policy.h"
#include "audio-node/sound/drift_corrector.h"
#include "audio-node/sound/load_limiter.h"
#include "audio-node/sound/output_fader.h"
#include "audio-node/sound/report.h"
#include "audio-node/sound/timeline_stream.h"
#include "audio-node/time/callback_size_estimator.h"
#include "audio-node/time/card_clock.h"
#include "engine/synthesis/crossfading_renderer.h"

namespace temblor::node {

// Feeds one open device with sound that leaves it on time. It does so in segments, each unbroken
// from a fade in to a fade out or an underrun, and decides when one starts and ends.
class Playout {
 public:
  // `opened_for` is DeviceRequest::channels. It falls silent at an edit that needs others.
  Playout(CallbackQueues& queues, OpenDevice device, std::vector<int> opened_for,
          const Clock& clock);

  // The stream, which may be null, may change only while `idle`.
  void Fill(TimelineStream* stream);
  // How long until the next Fill, unless a block comes first.
  Seconds sleep_time() const { return sleep_time_; }
  // Fades out, and stays silent.
  void Stop() { stopping_ = true; }

  // Whether nothing is being rendered, and all that was has been heard.
  bool idle() const;
  // Gaps in the sound since the last call.
  int TakeUnderruns() { return std::exchange(underruns_, 0); }
  void Describe(const TimelineStream& stream, Report& report);

 private:
  void ReadTimestamps();
  void StartSegment(TimelineStream& stream);
  void RenderChunk(TimelineStream& stream);
  void ConsiderFadingOut(const TimelineStream& stream);
  bool Fits(const TimelineStream& stream);
  double SteadySpeed(const TimelineStream& stream) const;

  CallbackQueues& queues_;
  const OpenDevice device_;
  const std::vector<int> opened_for_;
  const Clock& clock_;

  CardClock card_;
  CallbackSizeEstimator callback_size_;
  BufferingPolicy buffering_;
  LoadLimiter limiter_;
  OutputFader fader_;
  // Outlasts a segment, so that voices stay shed and the reverb rings on after an underrun.
  std::optional<CrossfadingRenderer> renderer_;
  std::shared_ptr<const Scene> rendered_scene_;
  std::shared_ptr<const Scene> fitted_scene_;  // The last that Fits was asked of.
  bool fits_ = true;
  std::optional<DriftCorrector> segment_;  // Set while there is one.
  bool interrupted_ = false;               // The card's clock has just jumped, within a segment.
  Seconds sleep_time_ = BufferingPolicy::kDefaultSleep;
  bool stopping_ = false;
  int underruns_ = 0;
};

}  // namespace temblor::node
