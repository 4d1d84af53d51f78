#include "engine/voices/wave.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "engine/math/portable.h"

namespace temblor {
namespace {

constexpr int kConverterDelay = RateConverter::kTaps / 2;
// A larger sample has exploded. With a level as large, the product still fits in a float.
constexpr double kLargestWave = 1e15;
// The converter holds ±16. A power of two brings the signal within that, and changes no digit.
constexpr double kWaveScale = 0x1p-48;
// Far enough above the denormal numbers that the converter's products stay clear of them too.
constexpr double kSmallestWave = 1e-15;

}  // namespace

void Wave::Open(double rate_hz) {
  rate_hz_ = rate_hz;
  steps_ = static_cast<int>(converter_.Open(rate_hz).size());
  pushed_ = 0;
}

bool Wave::RemoveOffset() {
  // This takes 0.2 dB from 40 Hz. A slow model has a lower corner, or little would be left of it.
  constexpr double kCornerHz = 8;
  const double share = 2 * portable::kPi * kCornerHz / std::max(rate_hz_, 100 * kCornerHz);
  // Without this, the high-pass would raise what it passes.
  const double scale = (1 - share / 2) * kWaveScale;

  const std::span<const double> samples = std::span(samples_).first(pushed_);
  const auto tame = [](double sample) { return std::abs(sample) <= kLargestWave; };
  const auto finite = [](double sample) { return std::isfinite(sample); };
  const bool exploded = !std::all_of(samples.begin(), samples.end(), tame);
  faulty_ = exploded && !std::all_of(samples.begin(), samples.end(), finite);
  if (exploded || interrupted_ || pushed_ < steps_) return false;
  if (samples.empty()) return true;

  // Until it is closed, the converter opens the same steps again.
  const std::span<float> steps = converter_.Open(rate_hz_);
  double offset = age_ == 0 ? samples[0] : offset_;
  for (size_t i = 0; i < samples.size(); ++i) {
    const double centred = samples[i] - offset;
    offset += share * centred;
    steps[i] = std::abs(centred) < kSmallestWave ? 0 : static_cast<float>(centred * scale);
  }
  offset_ = portable::FlushTiny(offset);
  age_ = std::min(age_ + steps_, kConverterDelay);
  return true;
}

void Wave::Close(double level, const Location& location, Signals& signals, size_t voice) {
  if (!RemoveOffset()) {
    converter_.Clear();
    offset_ = 0;
    age_ = 0;
  }
  interrupted_ = false;
  steps_ = pushed_ = 0;

  OverloadGuard::Samples frames;
  converter_.Close(frames.data());
  const double from = level_ / kWaveScale;
  level_ = portable::FlushTiny(std::clamp(level, -kLargestWave, kLargestWave));
  const double slope = (level_ / kWaveScale - from) / kFramesPerTick;
  for (int i = 0; i < kFramesPerTick; ++i) {
    frames[i] = static_cast<float>(frames[i] * (from + slope * (i + 1)));
  }
  // The fade in waits for the signal to come through the converter, so that it covers the onset.
  guard_.Process(frames, age_ == kConverterDelay, signals.voice(voice));
  location.Place(guard_.silent() ? 0 : 1, signals.placement, voice);
}

void Wave::Transfer(StateArchive& archive) {
  converter_.Transfer(archive);
  guard_.Transfer(archive);
  archive.Field(offset_, -kLargestWave, kLargestWave);
  archive.Field(level_, -kLargestWave, kLargestWave);
  archive.Field(age_, 0, kConverterDelay);
  archive.Field(interrupted_);
  archive.Field(faulty_);
}

Cost Wave::Estimate(double rate_hz) {
  // At the engine's own rate, the converter only copies.
  const double tick_us = rate_hz == kSampleRate ? 0.6 : 1.2;
  return {.tick_us = tick_us, .state_bytes = 1970, .peak_tick_us = tick_us};
}

}  // namespace temblor
