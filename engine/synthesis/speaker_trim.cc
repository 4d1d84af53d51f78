#include "engine/synthesis/speaker_trim.h"

#include <algorithm>
#include <cmath>

#include "engine/math/portable.h"
#include "engine/math/random.h"

namespace temblor {
namespace {

// Noise is the easiest sound to place by ear. A subwoofer, which would pass little of it, hums.
void AddBurst(Ticks elapsed, bool subwoofer, Signal& signal) {
  constexpr Frames kLength = Ticks(700);
  constexpr double kLevel = 0.1;
  constexpr double kHumHz = 60;
  if (elapsed >= kLength) return;
  Random noise(elapsed.count());
  for (int t = 0; t < kFramesPerTick; ++t) {
    const auto frame = static_cast<double>(Frames(elapsed).count() + t);
    const double envelope = std::min(1.0, 8 * portable::SinPi(frame / kLength.count()));
    const double sample =
        subwoofer ? portable::SinPi(2 * kHumHz * frame / kSampleRate) : noise.Between(-1, 1);
    signal[t] += static_cast<float>(kLevel * envelope * sample);
  }
}

}  // namespace

SpeakerTrim::SpeakerTrim(const RoomSpec& room, const Feed& feed, bool mixed_down)
    : feed_(feed),
      output_(feed.kind == Feed::Kind::kHarmonic ? -1 : room.layout[feed.index].output - 1),
      mixed_down_(mixed_down),
      alignment_(room.align && output_ >= 0 ? AlignmentOf(room.layout[feed.index], room.layout)
                                            : Alignment()),
      aligning_frames_(static_cast<int>(std::lround(alignment_.delay_s * kSampleRate))),
      past_(mixed_down ? 0 : kMaxSpeakerDelayMs * kFramesPerTick + aligning_frames_ + 1) {}

void SpeakerTrim::CarryOn(const SpeakerTrim& before) {
  past_.CopyPast(before.past_);
  gain_ = before.gain_;
  // The crossfade takes a speaker to a new distance without bending its pitch.
  if (aligning_frames_ == before.aligning_frames_) delay_ = before.delay_;
}

// A delay that is being changed slides, as if the speaker were carried to its new place.
void SpeakerTrim::Delay(GainRamp frames, Signal& signal) {
  past_.Write(signal);
  if (frames.from == 0 && frames.to == 0) return;
  for (int t = 0; t < kFramesPerTick; ++t) {
    const int whole = static_cast<int>(frames[t]);
    const float near = past_.Read(whole)[t];
    signal[t] = near + (past_.Read(whole + 1)[t] - near) * (frames[t] - static_cast<float>(whole));
  }
}

void SpeakerTrim::Process(const RoomSound& controls, Signal& signal) {
  // An engine that has not yet advanced describes no speakers.
  if (controls.speakers.empty()) return;
  const RoomSound::Speaker own =
      output_ < 0 ? RoomSound::Speaker{controls.gain} : controls.speakers[output_];
  const float trimmed = own.gain * static_cast<float>(alignment_.gain);
  if (mixed_down_) {
    if (controls.gain > 0) gain_left_out_ = trimmed / controls.gain;
  } else {
    Delay(delay_.Toward(own.delay_frames + aligning_frames_), signal);
  }
  const GainRamp gain = gain_.Toward(mixed_down_ ? controls.gain : trimmed);
  if (gain.from != 1 || gain.to != 1) {
    for (int t = 0; t < kFramesPerTick; ++t) signal[t] *= gain[t];
  }
  if (controls.burst && controls.burst->speaker == output_)
    AddBurst(controls.burst->elapsed, feed_.kind == Feed::Kind::kSubwoofer, signal);
}

}  // namespace temblor
