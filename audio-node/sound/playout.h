#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "audio-node/device/driver.h"
#include "audio-node/sound/crossfading_renderer.h"
#include "audio-node/sound/load_limiter.h"
#include "audio-node/sound/report.h"
#include "audio-node/sound/resampler.h"
#include "audio-node/sound/timeline_stream.h"
#include "audio-node/time/callback_size_estimator.h"
#include "audio-node/time/card_clock.h"
#include "audio-node/time/servo.h"

namespace temblor::node {

// Feeds one open device with sound that leaves it on time. It renders as far ahead as there are
// blocks, and guesses only when the device would otherwise run dry.
class Playout {
 public:
  static constexpr Ticks kUsualRest{10};

  Playout(Port& port, OpenDevice device, const Clock& clock);

  // The stream, which may be null, may change only while `quiet`.
  void Fill(TimelineStream* stream);
  // How long until the next Fill, unless a block comes first.
  Seconds rest() const { return rest_; }
  // Fades out, and stays silent.
  void Stop() { stopping_ = true; }

  // Whether nothing is being rendered, and all that was has been heard.
  bool quiet() const;
  // Gaps in the sound since the last call.
  int TakeUnderruns() { return std::exchange(underruns_, 0); }
  void Describe(const TimelineStream& stream, Report& report);

 private:
  // An unbroken stretch of sound, from a fade in to a fade out or an underrun.
  struct Segment {
    Resampler resampler;
    Servo servo;
    Seconds behind{};
    double fade = 0;                    // Up to 1. There is silence while it is below 0.
    std::optional<Seconds> fading_out;  // Over this long.
    bool interrupted = false;           // The card's clock has just jumped.
  };

  void ReadStamps();
  void StartSegment(TimelineStream& stream);
  bool NeedsChunk(const TimelineStream& stream) const;
  void RenderChunk(TimelineStream& stream);
  void Resample(TimelineStream& stream);
  void ConsiderFadingOut(const TimelineStream& stream);
  void FadeAndWire();
  int64_t SafeQueue(const TimelineStream& stream) const;
  int64_t LeastQueue(const TimelineStream& stream) const;
  Seconds InDevice() const;
  int64_t FramesIn(Seconds span) const;
  double SteadySpeed(const TimelineStream& stream) const;

  Port& port_;
  const OpenDevice device_;
  const Clock& clock_;
  const int64_t chunk_frames_;

  CardClock card_;
  CallbackSizeEstimator callback_size_;
  LoadLimiter limiter_;
  // Outlasts a segment, so that voices stay shed and the reverb rings on after an underrun.
  std::optional<CrossfadingRenderer> renderer_;
  std::shared_ptr<const Scene> rendered_scene_;
  std::optional<Segment> segment_;
  Seconds rest_ = kUsualRest;
  bool stopping_ = false;
  int underruns_ = 0;
  std::vector<float> chunk_;  // By the node's channels.
  std::vector<float> wired_;  // By the device's outputs.
};

}  // namespace temblor::node
