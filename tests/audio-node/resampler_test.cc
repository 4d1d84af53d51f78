#include "audio-node/sound/resampler.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "engine/core/time.h"
#include "engine/math/instruction_sets.h"
#include "engine/math/random.h"
#include "tests/support/spectrum.h"

namespace temblor::node {
namespace {

struct ResampledTone {
  std::vector<float> heard;
  std::vector<float> exact;  // The tone at the positions where the resampler says that it is.
};

// The second of two channels, once the start of the tone has passed.
ResampledTone ResampleTone(double hz, int rate, absl::FunctionRef<double(int)> speed_of_piece) {
  const auto tone = [&](double frame) {
    return static_cast<float>(std::sin(2 * std::numbers::pi * hz * frame / kSampleRate));
  };
  std::vector<float> tick(2 * size_t{kFramesPerTick});
  double taken = 0;
  const auto source = [&]() -> std::span<const float> {
    for (size_t i = 1; i < tick.size(); i += 2) tick[i] = tone(taken++);
    return tick;
  };

  constexpr size_t kPiece = 24;
  Resampler resampler(2, rate);
  std::vector<float> out(2 * kPiece);
  ResampledTone result;
  double asked = 0;
  for (int piece = 0; piece < 520; ++piece) {
    const double from = taken - resampler.buffered_frames();
    resampler.Read(speed_of_piece(piece), source, out);
    const double to = taken - resampler.buffered_frames();
    asked += speed_of_piece(piece) * kPiece * kSampleRate / rate;
    EXPECT_NEAR(to, asked, 1e-4);
    for (size_t i = 0; i < kPiece && piece >= 20; ++i) {
      result.heard.push_back(out[2 * i + 1]);
      result.exact.push_back(tone(std::lerp(from, to, 1.0 * i / kPiece)));
    }
  }
  return result;
}

double Wavering(int piece) { return piece % 100 < 50 ? 1 : 1 + 0.003 * std::sin(piece); }

TEST(Resampler, IsWhereItSaysItIsAtAnyRateAndSpeed) {
  for (const int rate : {8000, 44100, 48000, 96000, 192000}) {
    const ResampledTone tone = ResampleTone(1000, rate, Wavering);
    EXPECT_LT(test::DifferenceDb(tone.heard, tone.exact), -100) << rate;
  }
}

TEST(Resampler, KeepsTheTopOfTheBand) {
  for (const auto& [rate, hz] : {std::pair{44100, 17500}, {48000, 20000}, {96000, 20000}}) {
    const ResampledTone tone = ResampleTone(hz, rate, Wavering);
    EXPECT_LT(test::DifferenceDb(tone.heard, tone.exact), -100) << rate;
  }
}

TEST(Resampler, NothingAliasesIntoHearing) {
  for (const auto& [rate, hz] : {std::pair{16000, 8100}, {32000, 16100}, {44100, 23900}}) {
    const ResampledTone tone = ResampleTone(hz, rate, [](int) { return 1.0001; });
    EXPECT_LT(test::Spectrum(tone.heard, rate).PeakDb(20, 19900), -100) << rate;
  }
}

TEST(Resampler, AddsNoSpuriousTones) {
  for (const auto& [rate, hz] : {std::pair{44100, 17500}, {48000, 9000}, {48000, 20000}}) {
    const ResampledTone tone = ResampleTone(hz, rate, [](int) { return 1.003; });
    EXPECT_LT(test::Spectrum(tone.heard, rate).SpurDbc(), -105) << rate;
  }
}

// Reads it in pieces of every length up to 9 frames.
std::vector<float> ResampleAll(std::span<const float> in, int channels, int rate) {
  Resampler resampler(channels, rate);
  std::vector<float> all;
  for (size_t frames = 1; frames <= 9; ++frames) {
    std::vector<float> piece(frames * channels);
    resampler.Read(
        1.002, [&] { return in; }, piece);
    all.insert(all.end(), piece.begin(), piece.end());
  }
  return all;
}

TEST(Resampler, TreatsEachChannelAsIfAloneWithEveryInstructionSet) {
  Random random(1);
  for (const auto& [channels, rate] : {std::pair{3, 8000}, {9, 48000}, {16, 96000}, {37, 44100}}) {
    std::vector<float> noise(size_t{kFramesPerTick} * channels);
    for (float& sample : noise) sample = static_cast<float>(random.Between(-0.5, 0.5));
    std::vector<float> apart;
    for (int channel = 0; channel < channels; ++channel) {
      std::vector<float> own(kFramesPerTick);
      for (size_t i = 0; i < own.size(); ++i) own[i] = noise[i * channels + channel];
      own = ResampleAll(own, 1, rate);
      apart.resize(own.size() * channels);
      for (size_t i = 0; i < own.size(); ++i) apart[i * channels + channel] = own[i];
    }
    for (const std::string& set : InstructionSets()) {
      const InstructionSetChoice choice(set);
      EXPECT_LT(test::DifferenceDb(ResampleAll(noise, channels, rate), apart), -120) << set;
    }
  }
}

TEST(Resampler, ClipsWhatPassesFullScaleBetweenSamples) {
  const auto [least, most] = std::ranges::minmax(ResampleAll({{1, 1, -1, -1}}, 1, 96000));
  EXPECT_EQ(least, -1);
  EXPECT_EQ(most, 1);
}

}  // namespace
}  // namespace temblor::node
