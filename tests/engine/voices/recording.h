// What the tests of the voices share: a one-speaker renderer, and a measure of clicks.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <span>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "engine/core/state_archive.h"
#include "engine/math/random.h"
#include "engine/model/assets.h"
#include "engine/model/sound.h"
#include "tests/support/spectrum.h"

namespace temblor::voices_test {

inline constexpr double kTurn = 2 * std::numbers::pi;
// For a voice at full scale. A hard edge gives about -8 dB, and the corners of the renderer's
// straight ramps, in a fade of a few ticks, about -55.
inline constexpr double kNoClickDb = -50;

// Sums voices as the mixer does, ramping each index from its last level.
class Recording {
 public:
  void Add(const Tones& tones) {
    Mix(tones.placement, [&](size_t i, uint32_t t) {
      const uint32_t phase = tones.carriers.start[i] + t * tones.carriers.step[i];
      return std::sin(kTurn * 0x1p-32 * phase);
    });
  }
  void Add(const Signals& signals) {
    Mix(signals.placement,
        [&](size_t i, int t) { return signals.samples[i * kFramesPerTick + t]; });
  }

  std::span<const float> all() const { return frames_; }
  std::span<const float> Between(int from_tick, int to_tick) const {
    return all().subspan(from_tick * kFramesPerTick, (to_tick - from_tick) * kFramesPerTick);
  }

 private:
  template <typename Sample>
  void Mix(const Placement& placement, Sample sample) {
    for (size_t i = placement.size(); i < levels_.size(); ++i) {
      EXPECT_EQ(levels_[i], 0) << "a sounding voice was removed";
    }
    levels_.resize(placement.size());
    const size_t first = frames_.size();
    frames_.resize(first + kFramesPerTick);
    for (size_t i = 0; i < levels_.size(); ++i) {
      const double slope = (placement.level[i] - levels_[i]) / kFramesPerTick;
      for (int t = 0; t < kFramesPerTick; ++t) {
        frames_[first + t] += (levels_[i] + slope * (t + 1)) * sample(i, t);
      }
      levels_[i] = placement.level[i];
    }
  }

  std::vector<double> levels_;
  std::vector<float> frames_;
};

// The peak of what lies above 5 kHz, where the tests' tones have nothing. With a negative `side`,
// it is of what lies below, for tones that are far above.
inline double ClickDb(std::span<const float> samples, int side = 1) {
  constexpr int kReach = 64;
  std::vector<double> kernel;
  for (int i = -kReach; i <= kReach; ++i) {
    const double x = kTurn * i / (2 * kReach);
    const double window =
        0.35875 + 0.48829 * std::cos(x) + 0.14128 * std::cos(2 * x) + 0.01168 * std::cos(3 * x);
    const double cutoff = 5000.0 / kSampleRate;
    const double low = i == 0 ? 2 * cutoff : std::sin(kTurn * cutoff * i) / (kTurn / 2 * i);
    kernel.push_back((i == 0 && side > 0 ? 1 : 0) - low * window);
  }
  double peak = 0;
  for (size_t first = 0; first + kernel.size() <= samples.size(); ++first) {
    double sum = 0;
    for (size_t i = 0; i < kernel.size(); ++i) sum += kernel[i] * samples[first + i];
    if (!std::isfinite(sum)) return 0;
    peak = std::max(peak, std::abs(sum));
  }
  return test::Decibels(peak);
}

inline Clip ClipOf(int rate, std::vector<float> samples) {
  const auto owner = std::make_shared<std::vector<float>>(std::move(samples));
  float peak = 0;
  for (const float sample : *owner) peak = std::max(peak, std::abs(sample));
  return {rate, *owner, peak, owner};
}

inline Clip CosineClip(double hz, double seconds, int rate = kSampleRate) {
  std::vector<float> samples(std::lround(seconds * rate));
  for (size_t i = 0; i < samples.size(); ++i) samples[i] = std::cos(kTurn * hz * i / rate);
  return ClipOf(rate, std::move(samples));
}

inline Clip NoiseClip(size_t size, int rate = kSampleRate) {
  Random random(size);
  std::vector<float> samples(size);
  for (float& sample : samples) sample = random.Between(-1, 1);
  return ClipOf(rate, std::move(samples));
}

// Mostly in the range, and now and then anything finite.
inline double Wild(Random& random, double low, double high) {
  constexpr double kExtremes[] = {0, 1, -1, 1e-300, -1e-300, 1e300, -1e300, 1.7e308};
  return random.Below(8) == 0 ? kExtremes[random.Below(8)] : random.Between(low, high);
}

template <typename Voice>
std::string Saved(Voice& voice) {
  StateArchive archive = StateArchive::Saving();
  voice.Transfer(archive);
  std::string records;
  AppendRecord("fields", archive.TakeBytes(), records);
  AppendRecord("additions", archive.additions(), records);
  return records;
}

template <typename Voice>
size_t SavedSize(Voice& voice) {
  StateArchive archive = StateArchive::Saving();
  voice.Transfer(archive);
  return archive.TakeBytes().size() + archive.additions().size();
}

template <typename Voice>
bool Load(const std::string& bytes, Voice& voice) {
  RecordReader records(bytes);
  const std::optional<string_view> fields = records.Take("fields");
  const std::optional<string_view> additions = records.Take("additions");
  if (!fields || !additions) return false;
  StateArchive archive = StateArchive::Loading(*fields, *additions);
  voice.Transfer(archive);
  return !archive.failed() && archive.exhausted();
}

template <typename T>
bool Same(const PaddedVector<T>& a, const PaddedVector<T>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end());
}
inline bool Same(const Placement& a, const Placement& b) {
  return Same(a.level, b.level) && Same(a.position, b.position) && Same(a.sigma, b.sigma) &&
         Same(a.elevation, b.elevation);
}
inline bool Same(const Sound& a, const Sound& b) {
  return Same(a.tones.placement, b.tones.placement) &&
         Same(a.tones.carriers.start, b.tones.carriers.start) &&
         Same(a.tones.carriers.step, b.tones.carriers.step) &&
         Same(a.signals.placement, b.signals.placement) &&
         Same(a.signals.samples, b.signals.samples);
}

inline bool Finite(const Sound& sound) {
  const auto finite = [](const PaddedVector<float>& values) {
    return std::all_of(values.begin(), values.end(), [](float x) { return std::isfinite(x); });
  };
  return finite(sound.tones.placement.level) && finite(sound.signals.placement.level) &&
         finite(sound.signals.samples);
}

inline int Sounding(const Placement& placement) {
  return std::count_if(placement.level.begin(), placement.level.end(),
                       [](float level) { return level != 0; });
}

// In both of these, play(voice, seed, sound) runs one tick of steering that the seed decides.
template <typename Voice, typename Play>
void ExpectExactRestores(const Voice& fresh, Play play) {
  Random random(1);
  Voice original = fresh;
  Voice restored = fresh;
  Sound expected;
  Sound sound;
  for (int tick = 0; tick < 3000; ++tick) {
    if (random.Below(20) == 0) {
      ASSERT_EQ(Saved(restored), Saved(original));
      restored = fresh;
      sound = {};
      ASSERT_TRUE(Load(Saved(original), restored)) << tick;
    }
    const uint64_t seed = random.Next();
    play(original, seed, expected);
    play(restored, seed, sound);
    ASSERT_TRUE(Finite(expected)) << tick;
    ASSERT_TRUE(Same(sound, expected)) << tick;
  }
}

template <typename Voice, typename Play>
void ExpectHarmlessDamage(const Voice& fresh, Play play) {
  Random random(2);
  Voice original = fresh;
  Sound sound;
  int loaded = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    play(original, random.Next(), sound);
    std::string bytes = Saved(original);
    Voice damaged = fresh;
    ASSERT_FALSE(Load(bytes.substr(0, random.Below(bytes.size())), damaged));
    for (int i = random.Below(3); i >= 0; --i) {
      bytes[random.Below(bytes.size())] = static_cast<char>(random.Next());
    }
    damaged = fresh;
    if (!Load(bytes, damaged)) continue;
    ++loaded;
    for (int tick = 0; tick < 10; ++tick) {
      play(damaged, random.Next(), sound);
      ASSERT_TRUE(Finite(sound)) << trial;
    }
  }
  EXPECT_GT(loaded, 100);
}

}  // namespace temblor::voices_test
