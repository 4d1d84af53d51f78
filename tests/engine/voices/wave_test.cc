#include "engine/voices/wave.h"

#include <limits>

#include "engine/signal/step_clock.h"
#include "tests/engine/voices/recording.h"

namespace temblor::voices_test {
namespace {

constexpr double kNotANumber = std::numeric_limits<double>::quiet_NaN();

// signal(seconds, wave) gives each sample.
template <typename Source>
Recording RecordWave(double rate_hz, double level, int ticks, Source signal) {
  Wave wave;
  StepClock clock;
  Signals signals;
  signals.resize(1);
  Recording recording;
  int64_t step = 0;
  for (int tick = 0; tick < ticks; ++tick) {
    wave.Open(rate_hz);
    for (int left = clock.Advance(rate_hz); left > 0; --left) {
      wave.Push(signal(static_cast<double>(step++) / rate_hz, wave));
    }
    wave.Close(level, {}, signals, 0);
    recording.Add(signals);
  }
  return recording;
}

double Hum(double seconds) { return std::sin(kTurn * 220 * seconds); }

TEST(StepClock, CountsAsTheConverterDoes) {
  StepClock clock;
  RateConverter converter;
  Random random(6);
  float frames[kFramesPerTick];
  for (int tick = 0; tick < 1000; ++tick) {
    const double rate_hz = std::exp(random.Between(-5, 11));
    ASSERT_EQ(clock.Advance(rate_hz), converter.Open(rate_hz).size());
    converter.Close(frames);
  }
}

TEST(Wave, PlaysALargeSignalAtItsLevelWithoutOffset) {
  for (const double rate_hz : {1000.0, 7777.7, 48000.0}) {
    const Recording recording =
        RecordWave(rate_hz, 1e-4, 800, [](double t, Wave&) { return 1e9 + 2000 * Hum(t); });
    const test::Spectrum spectrum(recording.Between(300, 800));
    EXPECT_NEAR(spectrum.PeakHz(), 220, 0.1);
    EXPECT_NEAR(spectrum.BandDb(0, 24000), test::Decibels(0.2), 0.02);
    EXPECT_LT(spectrum.SpurDbc(), -100);
    EXPECT_LT(test::PeakDb(recording.all()), test::Decibels(0.21));
  }
}

TEST(Wave, KeepsItsBass) {
  const Recording recording =
      RecordWave(48000, 0.5, 600, [](double t, Wave&) { return std::sin(kTurn * 40 * t); });
  EXPECT_NEAR(test::PeakDb(recording.Between(300, 600)), test::Decibels(0.5), 0.2);
}

TEST(Wave, HoldsALoudToneAtFullScale) {
  const Recording recording = RecordWave(48000, 1000, 800, [](double t, Wave&) { return Hum(t); });
  EXPECT_LE(test::PeakDb(recording.all()), 0);
  EXPECT_GT(test::PeakDb(recording.Between(300, 800)), -0.5);
  EXPECT_LT(test::Spectrum(recording.Between(300, 800)).SpurDbc(), -50);
}

TEST(Wave, ExplodesWithoutAClick) {
  double worst = -200;
  for (const double rate_hz : {4000.0, 44100.0, 48000.0}) {
    for (const double growth : {1.003, 1.01, 1.02, 1.1, 3.0, 1e6}) {
      for (const double ceiling : {1e4, std::numeric_limits<double>::infinity()}) {
        double size = 1e-6;
        const Recording recording = RecordWave(rate_hz, 0.9, 250, [&](double t, Wave&) {
          // It levels off smoothly, because a corner would be the signal's own click.
          if (t > 0.0604 && std::isfinite(size))
            size *= growth / (1 + (growth - 1) * size / ceiling);
          return Hum(t) + size;
        });
        EXPECT_LE(test::PeakDb(recording.all()), 0);
        worst = std::max(worst, ClickDb(recording.all()));
      }
    }
  }
  EXPECT_LT(worst, kNoClickDb);
}

TEST(Wave, FadesRoundAFaultOrAJumpAndComesBack) {
  for (const double rate_hz : {4000.0, 44100.0, 48000.0}) {
    for (const bool fault : {false, true}) {
      bool jumped = false;
      const Recording recording = RecordWave(rate_hz, 0.9, 300, [&](double t, Wave& wave) {
        if (t > 0.1004 && !jumped) {
          jumped = true;
          if (fault) return kNotANumber;
          wave.Interrupt();
        }
        return jumped ? 500 - Hum(t) : Hum(t);
      });
      EXPECT_LT(ClickDb(recording.all()), -55);
      // Starting in mid-swing leaves an offset for a moment, which the limiter makes room for.
      EXPECT_GT(test::PeakDb(recording.Between(145, 150)), -3.5);
      EXPECT_NEAR(test::PeakDb(recording.Between(290, 300)), test::Decibels(0.9), 0.02);
    }
  }
}

TEST(Wave, IsSilentWhileInterruptedOnEveryStep) {
  const Recording recording = RecordWave(48000, 1, 100, [](double t, Wave& wave) {
    wave.Interrupt();
    return Hum(t);
  });
  EXPECT_TRUE(std::ranges::all_of(recording.all(), [](float x) { return x == 0; }));
}

TEST(Wave, IsFaultyForTheTickOfASampleThatIsNotFinite) {
  Wave wave;
  Signals signals;
  signals.resize(1);
  for (const double sample : {0.0, kNotANumber, 1e300, -std::numeric_limits<double>::infinity()}) {
    wave.Open(1000);
    wave.Push(sample);
    wave.Push(kNotANumber);  // One too many.
    wave.Close(1, {}, signals, 0);
    EXPECT_EQ(wave.faulty(), !std::isfinite(sample));
  }
  EXPECT_NEAR(SavedSize(wave), Wave::Estimate(1000).state_bytes, 20);
}

void PlayWaveAtRandom(Wave& wave, uint64_t seed, Sound& sound) {
  Random random(seed);
  sound.signals.resize(1);
  wave.Open(random.Below(4) == 0 ? 0.01 : random.Between(1, 48000));
  const bool wild = random.Below(60) == 0;
  for (int step = wild ? random.Below(60) : 60; step > 0; --step) {
    wave.Push(wild ? Wild(random, -1e15, 1e15) : random.Between(-1, 1));
  }
  wave.Close(wild ? Wild(random, -9, 9) : 0.5, {0.5F, 0}, sound.signals, 0);
  if (random.Below(100) == 0) wave.Interrupt();
  EXPECT_LE(test::PeakDb({sound.signals.voice(0), kFramesPerTick}), 0);
}

TEST(Wave, RestoresExactly) { ExpectExactRestores(Wave(), PlayWaveAtRandom); }
TEST(Wave, SurvivesADamagedState) { ExpectHarmlessDamage(Wave(), PlayWaveAtRandom); }

}  // namespace
}  // namespace temblor::voices_test
