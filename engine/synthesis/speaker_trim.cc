#include "engine/synthesis/speaker_trim.h"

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
  if (location_.index >= static_cast<int>(controls.speakers.size())) return;
  const RoomSound::Speaker& wanted = controls.speakers[location_.index];
  Delay(delay_.Toward(wanted.delay_frames), signal);
  const GainRamp gain = gain_.Toward(wanted.gain);
  for (int t = 0; t < kFramesPerTick; ++t) signal[t] *= gain[t];
  if (controls.burst && controls.burst->speaker == location_.index)
    AddBurst(controls.burst->elapsed, !location_.angle, signal);
}

}  // namespace temblor
