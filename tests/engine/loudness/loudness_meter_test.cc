#include "engine/loudness/loudness_meter.h"

#include <cmath>
#include <memory>
#include <numbers>
#include <random>

#include <ebur128.h>
#include <gmock/gmock.h>

#include "engine/math/instruction_sets.h"
#include "tests/support/spectrum.h"

namespace temblor {
namespace {

using ::testing::DoubleNear;
using ::testing::Optional;

struct SineSpan {
  double seconds;
  double db;
  double hz = 1000;
  double phase = 0;
};

// The same in every channel.
Loudness MeterSines(const std::vector<SineSpan>& spans, std::vector<bool> counted = {true, true}) {
  const size_t channels = counted.size();
  LoudnessMeter meter(std::move(counted));
  for (const SineSpan& span : spans) {
    const double amplitude = std::pow(10, span.db / 20);
    std::vector<float> frames;
    for (int t = 0; t < std::lround(span.seconds * kSampleRate); ++t) {
      const double phase = span.phase + 2 * std::numbers::pi * span.hz * t / kSampleRate;
      frames.insert(frames.end(), channels, static_cast<float>(amplitude * std::sin(phase)));
    }
    meter.Add(frames);
  }
  return meter.Result();
}

TEST(LoudnessMeter, AFullScaleSineInOneChannelReadsAsTheStandardSays) {
  EXPECT_THAT(MeterSines({{1, 0, 997}}, {true}).integrated_lufs, Optional(DoubleNear(-3.01, 0.01)));
}

TEST(LoudnessMeter, ChannelsCountAlikeOrNotAtAll) {
  std::vector<bool> counted(256, true);
  std::fill_n(counted.begin() + 3, 156, false);
  EXPECT_THAT(MeterSines({{0.5, -40, 997}}, counted).integrated_lufs,
              Optional(DoubleNear(-43.01 + 20, 0.02)));
  const Loudness none = MeterSines({{0.5, -6}}, {false});
  EXPECT_EQ(none.integrated_lufs, std::nullopt);
  EXPECT_NEAR(test::Decibels(none.true_peak), -6, 0.05);
}

TEST(LoudnessMeter, SoftPassagesAreGatedOut) {
  const Loudness loudness = MeterSines({{2, -72}, {2, -40}, {20, -23}, {2, -40}, {2, -72}});
  EXPECT_THAT(loudness.integrated_lufs, Optional(DoubleNear(-23, 0.1)));
}

TEST(LoudnessMeter, FindsTheRangeAndTheLoudestThreeSeconds) {
  const Loudness loudness = MeterSines({{7.5, -30}, {3, -20}, {1, -30}});
  const Loudness::Window loudest = loudness.loudest.value_or(Loudness::Window());
  EXPECT_EQ(loudest.start, Ticks(7500));
  EXPECT_EQ(loudest.length, Ticks(3000));
  EXPECT_NEAR(loudest.lufs, -20, 0.05);
  EXPECT_THAT(MeterSines({{10, -20}, {10, -30}}).range_lu, Optional(DoubleNear(10, 0.05)));
}

TEST(LoudnessMeter, GivesOnlyWhatThereIsEnoughSoundFor) {
  const Loudness brief = MeterSines({{0.399, -20}});
  EXPECT_FALSE(brief.integrated_lufs || brief.loudest || brief.range_lu);
  EXPECT_NEAR(test::Decibels(brief.true_peak), -20, 0.05);

  const Loudness second = MeterSines({{0.5, -20}, {0.5, -200}});
  EXPECT_FALSE(second.range_lu);
  EXPECT_EQ(second.loudest.value_or(Loudness::Window()).length, Ticks(1000));
  EXPECT_NEAR(second.loudest.value_or(Loudness::Window()).lufs, -23, 0.1);

  const Loudness silent = MeterSines({{4, -9999}});
  EXPECT_FALSE(silent.integrated_lufs || silent.loudest || silent.range_lu);
  EXPECT_EQ(silent.true_peak, 0);
}

TEST(LoudnessMeter, FindsPeaksBetweenSamples) {
  // The samples of the last tone are 3 dB below its crests, and so below the tone before it.
  const double slant = std::numbers::pi / 4;
  const Loudness loudness = MeterSines({{0.1, -8}, {0.01, -6, 12000, slant}});
  EXPECT_NEAR(test::Decibels(loudness.true_peak), -6, 0.2);
}

TEST(PeakInterpolator, NeverPassesItsBound) {
  const PeakInterpolator interpolator;
  std::mt19937 random(1);
  std::uniform_real_distribution<float> noise(-1, 1);
  for (int trial = 0; trial < 2000; ++trial) {
    std::array<float, PeakInterpolator::kTaps + kFramesPerTick> x{};
    const float speed = std::numbers::pi_v<float> * noise(random);
    const float hiss = std::pow(noise(random), 8.0F);
    float peak = 0;
    float curvature = 0;
    for (size_t t = 0; t < x.size(); ++t) {
      x[t] = std::sin(speed * static_cast<float>(t + trial)) + hiss * noise(random);
      peak = std::max(peak, std::abs(x[t]));
      if (t >= 2) curvature = std::max(curvature, std::abs(x[t] - 2 * x[t - 1] + x[t - 2]));
    }
    ASSERT_LE(interpolator.Peak(&x[PeakInterpolator::kTaps], 1),
              interpolator.Bound(peak, curvature) * 1.001);
  }
}

// Swelling noise and a low tone, unlike in each channel.
std::vector<float> SwellingNoise(int channels, int frames) {
  std::mt19937 random(channels);
  std::normal_distribution<double> noise;
  std::vector<double> low(channels);
  std::vector<float> samples;
  for (int t = 0; t < frames; ++t) {
    const double level = std::pow(10, std::sin(t * 1.7e-5) - 2);
    for (int c = 0; c < channels; ++c) {
      low[c] += (noise(random) - low[c]) * 0.3 / (c + 1);
      samples.push_back(static_cast<float>(level * (low[c] + 3 * std::sin(t * 0.004 * (c + 1)))));
    }
  }
  return samples;
}

TEST(LoudnessMeter, AgreesWithLibebur128WithEveryInstructionSet) {
  constexpr int kFrames = 8 * kSampleRate;
  for (const int channels : {1, 5}) {
    const std::vector<float> samples = SwellingNoise(channels, kFrames);
    const std::unique_ptr<ebur128_state, void (*)(ebur128_state*)> theirs(
        ebur128_init(channels, kSampleRate,
                     EBUR128_MODE_I | EBUR128_MODE_S | EBUR128_MODE_TRUE_PEAK),
        [](ebur128_state* state) { ebur128_destroy(&state); });
    for (int c = 0; c < channels; ++c) ebur128_set_channel(theirs.get(), c, EBUR128_CENTER);
    double integrated = 0, loudest = -100, peak = 0, value = 0;
    for (size_t at = 0; at < kFrames; at += kSampleRate / 10) {
      ebur128_add_frames_float(theirs.get(), &samples[at * channels], kSampleRate / 10);
      ebur128_loudness_shortterm(theirs.get(), &value);
      loudest = std::max(loudest, value);
    }
    ebur128_loudness_global(theirs.get(), &integrated);
    for (int c = 0; c < channels; ++c) {
      ebur128_true_peak(theirs.get(), c, &value);
      peak = std::max(peak, value);
    }

    for (const std::string& name : InstructionSets()) {
      const InstructionSetChoice choice(name);
      LoudnessMeter meter(std::vector<bool>(channels, true));
      meter.Add(samples);
      const Loudness ours = meter.Result();
      EXPECT_THAT(ours.integrated_lufs, Optional(DoubleNear(integrated, 0.02))) << name;
      EXPECT_NEAR(ours.loudest.value_or(Loudness::Window()).lufs, loudest, 0.02) << name;
      EXPECT_NEAR(test::Decibels(ours.true_peak), test::Decibels(peak), 0.05) << name;
    }
  }
}

}  // namespace
}  // namespace temblor
