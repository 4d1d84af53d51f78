#include "sensor-gateway/sensing/band_meter.h"

#include <cmath>
#include <numbers>

#include <gmock/gmock.h>

namespace temblor::gateway {
namespace {

// Half a second of a sine on the second of two channels.
double Metered(BandMeter& meter, double hz, double amplitude, double offset = 0) {
  std::vector<float> frames(48000);
  for (size_t i = 0; i < frames.size() / 2; ++i) {
    frames[2 * i + 1] = offset + amplitude * std::sin(2 * std::numbers::pi * hz * i / 48000);
  }
  meter.Add(frames, 2);
  return meter.level();
}

TEST(BandMeter, ReadsTheAmplitudeOfItsChannel) {
  BandMeter meter({.kind = SensorSpec::kAudioLevel, .channel = 2}, 48000);
  EXPECT_NEAR(Metered(meter, 440, 0.5), 0.5, 0.005);
  EXPECT_EQ(Metered(meter, 440, 0), 0);
  EXPECT_EQ(Metered(meter, 440, NAN), 0);
  Metered(meter, 440, 0, 0.1);
  EXPECT_EQ(Metered(meter, 440, 0, 0.1), 0);

  BandMeter other({.kind = SensorSpec::kAudioLevel, .channel = 1}, 48000);
  EXPECT_EQ(Metered(other, 440, 0.5), 0);
}

TEST(BandMeter, FallsBy24DecibelsAnOctaveOutsideItsBand) {
  BandMeter meter({.kind = SensorSpec::kAudioBand, .channel = 2, .low_hz = 400, .high_hz = 1600},
                  48000);
  EXPECT_NEAR(Metered(meter, 800, 1), 1, 0.01);
  EXPECT_NEAR(Metered(meter, 400, 1), std::sqrt(0.5), 0.01);
  EXPECT_NEAR(Metered(meter, 200, 1), 1.0 / 16, 0.005);
  EXPECT_NEAR(Metered(meter, 3200, 1), 1.0 / 16, 0.005);
}

}  // namespace
}  // namespace temblor::gateway
