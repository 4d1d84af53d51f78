#include "engine/signal/rate_converter.h"

#include <cmath>
#include <numbers>
#include <vector>

#include <gtest/gtest.h>

#include "tests/support/spectrum.h"

namespace temblor {
namespace {

// Half a second of a full-scale cosine, after the converter has filled.
test::Spectrum ConvertedTone(double hz, double rate_hz) {
  RateConverter converter;
  std::vector<float> frames(600 * kFramesPerTick);
  int64_t step = 0;
  for (size_t first = 0; first < frames.size(); first += kFramesPerTick) {
    for (float& sample : converter.Open(rate_hz)) {
      sample = std::cos(2 * std::numbers::pi * hz * step++ / rate_hz);
    }
    converter.Close(&frames[first]);
  }
  return test::Spectrum(std::span(frames).last(500 * kFramesPerTick));
}

TEST(RateConverter, KeepsPitchAndLevelWithoutImages) {
  for (const double rate_hz : {1000.0, 7777.7, 16000.0, 44100.0, 48000.0}) {
    for (const double share : {0.1, 0.3, 0.44}) {
      SCOPED_TRACE(testing::Message() << share << " of " << rate_hz);
      const test::Spectrum spectrum = ConvertedTone(share * rate_hz, rate_hz);
      EXPECT_NEAR(spectrum.PeakHz(), share * rate_hz, 0.1);
      EXPECT_NEAR(spectrum.BandDb(0, 24000), 0, 0.1);
      EXPECT_LT(spectrum.SpurDbc(), -100);
    }
  }
}

TEST(RateConverter, PassesAnOrbitOfPeriodTwoAtItsLevel) {
  const test::Spectrum spectrum = ConvertedTone(8000, 16000);
  EXPECT_NEAR(spectrum.PeakHz(), 8000, 0.1);
  EXPECT_NEAR(spectrum.PeakDb(), 0, 0.1);
}

TEST(RateConverter, AsksForAsManyStepsAsTheRate) {
  for (const double rate_hz : {1.0, 1000.0, 44100.0, RateConverter::kMaxRateHz}) {
    RateConverter converter;
    std::array<float, kFramesPerTick> frames{};
    size_t steps = 0;
    for (int tick = 0; tick < kTickRate; ++tick) {
      steps += converter.Open(rate_hz).size();
      converter.Close(frames.data());
    }
    EXPECT_EQ(steps, rate_hz);
  }
}

}  // namespace
}  // namespace temblor
