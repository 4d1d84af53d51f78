#include <cmath>

#include "tests/engine/models/lattice/played_lattice.h"
#include "tests/support/spectrum.h"

namespace temblor::lattice {
namespace {

using test::Spectrum;

// After everything has settled.
Spectrum SteadySpectrum(const std::string& lines, int ticks = 500) {
  PlayedLattice web("bells = false\n" + lines);
  web.Run(200);
  const std::vector<float> samples = web.Record(300 + ticks);
  return Spectrum(std::span(samples).last(ticks * kFramesPerTick));
}

double LevelAt(const Spectrum& spectrum, double hz) { return spectrum.BandDb(hz - 30, hz + 30); }

std::span<const float> Between(const std::vector<float>& samples, int from_ms, int to_ms) {
  return std::span(samples).subspan(from_ms * kFramesPerTick, (to_ms - from_ms) * kFramesPerTick);
}

TEST(LatticeSound, TheAdditiveSynthPlaysAHarmonicForEachParticle) {
  const Spectrum spectrum = SteadySpectrum("rolloff_db = 6\nvolume = [1, 1, 0, 0.5]");
  EXPECT_NEAR(spectrum.PeakHz(), 440, 0.5);
  EXPECT_NEAR(LevelAt(spectrum, 880) - LevelAt(spectrum, 440), -6, 0.1);
  EXPECT_LT(LevelAt(spectrum, 1320), -120);
  EXPECT_NEAR(LevelAt(spectrum, 1760) - LevelAt(spectrum, 440), -18, 0.1);
  EXPECT_LT(spectrum.PeakDb(1800), -120);
}

TEST(LatticeSound, AmMultipliesByTheSignedDisplacementUpToOne) {
  const auto level = [](const char* displacement) {
    return SteadySpectrum(
               absl::StrCat("nx = 1\nam = true\npaused = true\ndisplace = ", displacement))
        .BandDb(400, 480);
  };
  EXPECT_NEAR(level("0.5") - level("1"), -6.02, 0.01);
  EXPECT_NEAR(level("-3"), level("1"), 0.01);

  // A signed swing leaves two sidebands, 8.7 Hz away, and no carrier.
  const Spectrum ring = SteadySpectrum("nx = 1\nam = true\nstiffness = 25\ndisplace = 1", 2000);
  EXPECT_NEAR(ring.PeakHz(440, 460), 448.7, 0.3);
  EXPECT_LT(ring.PeakDb(439, 441), ring.PeakDb() - 60);
}

TEST(LatticeSound, FmHasBesselsSidebandsWhetherTheModulatorIsFastOrSlow) {
  for (const double ratio : {0.02, 0.045, 0.3}) {
    // The deviation equals the modulator's frequency: an index of 1.
    const Spectrum spectrum = SteadySpectrum(
        absl::StrCat(
            "nx = 1\nadditive_root_hz = 1000\nfm = true\nfm_width = 2\npaused = true\nfm_ratio = ",
            ratio, "\ndisplace = ", ratio / 2),
        1000);
    const auto line = [&](int n) {
      return spectrum.BandDb(993 + n * ratio * 1000, 1007 + n * ratio * 1000);
    };
    EXPECT_NEAR(line(1) - line(0), test::Decibels(0.44005 / 0.76520), 0.1) << ratio;
    EXPECT_NEAR(line(-2) - line(0), test::Decibels(0.11490 / 0.76520), 0.2) << ratio;
  }
}

TEST(LatticeSound, AtRatioZeroTheDisplacementBendsThePitch) {
  EXPECT_NEAR(
      SteadySpectrum("nx = 1\nfm = true\nfm_ratio = 0\npaused = true\ndisplace = 0.25").PeakHz(),
      940, 0.5);
}

TEST(LatticeSound, ABellIsStruckAtACrossingAndRingsForASecond) {
  // It crosses after 1,434 ms, and not again for twice as long.
  const auto samples =
      PlayedLattice("nx = 1\nadditive = false\nmass = 100\ndisplace = 1").Record(3000);
  EXPECT_LT(test::PeakDb(Between(samples, 0, 1430)), -140);
  EXPECT_GT(test::PeakDb(Between(samples, 1440, 1470)), -20);
  EXPECT_NEAR(Spectrum(Between(samples, 1450, 1950)).PeakHz(), 440, 0.5);
  EXPECT_GT(test::PeakDb(Between(samples, 2200, 2300)), -60);
  EXPECT_LT(test::PeakDb(Between(samples, 2500, 3000)), -120);
}

TEST(LatticeSound, WithDynamicsASmallSwingRingsSoftly) {
  const auto peak = [](const char* lines) {
    return test::PeakDb(
        PlayedLattice(absl::StrCat("nx = 1\nadditive = false\n", lines)).Record(300));
  };
  EXPECT_NEAR(peak("displace = 0.125"), peak("displace = 0.5"), 0.01);
  EXPECT_NEAR(peak("displace = 0.125\nbell_dynamics = 1"), peak("displace = 0.5") - 18.3, 0.5);
}

TEST(LatticeSound, AParticleIsHeardWhereItIs) {
  const auto loudest_speaker = [](const char* lines) {
    PlayedLattice web(
        absl::StrCat("nx = 3\npaused = true\npan_width = 1\nvolume = [0, 0, 1]\n", lines), 8);
    const auto speakers = test::Record(web.engine(), Ticks(100));
    const auto quieter = [](const auto& a, const auto& b) {
      return test::RmsDb(a) < test::RmsDb(b);
    };
    return web.engine()
        .scene()
        .rooms[0]
        .angles[std::max_element(speakers.begin(), speakers.end(), quieter) - speakers.begin()];
  };
  EXPECT_NEAR(loudest_speaker(""), 0.25, 0.07);
  EXPECT_NEAR(loudest_speaker("displace = -0.5"), 0.125, 0.07);
  EXPECT_NEAR(loudest_speaker("position = 0.25"), 0.5, 0.07);
}

TEST(LatticeSound, AllOfTenThousandParticlesSoundAndAreNoLouderThanFour) {
  PlayedLattice web("nx = 100\nny = 100\nbells = false\nscatter_cents = 50");
  web.Run(50);
  const auto& levels = web.engine().sound().instruments[0].tones.placement.level;
  EXPECT_EQ(std::count_if(levels.begin(), levels.end(), [](float level) { return level > 1e-5; }),
            10000);
  EXPECT_NEAR(test::RmsDb(web.Record(200)), test::RmsDb(PlayedLattice("").Record(200)), 2);
}

// All that is meant to sound lies below 2 kHz, so whatever appears above 6 kHz is a click. Cutting
// one of these voices off would put about -45 dBFS there.
TEST(LatticeSound, NoChangeClicks) {
  const std::string lines =
      "nx = 6\nny = 3\naxes = 'xy'\nam = true\ndisplace = [0.9, -0.7, 0.8]\ndisplace_y = "
      "0.3\npan_width = 1\n"
      "ceiling_hz = 800\nadditive_root_hz = 110\nbell_root_hz = 220\nfm_width = 0.1\nstiffness = "
      "4\n";
  PlayedLattice web(lines, 2);
  const Scene& scene = web.engine().scene();
  const std::vector<std::string> changes = {"nx=2",
                                            "ny=20",
                                            "nz=2",
                                            "ny=1",
                                            "nx=7",
                                            "am_axis=y",
                                            "axes=x",
                                            "am=false",
                                            "fm=true",
                                            "fm_ratio=0.01",
                                            "fm_ratio=1",
                                            "fm_ratio=0",
                                            "fm=false",
                                            "scale=bohlen-pierce",
                                            "additive_tuning=scale",
                                            "degree[1]=5",
                                            "additive_root_hz=700",
                                            "volume[1]=0",
                                            "volume=0.1",
                                            "volume=1",
                                            "rolloff_db=12",
                                            "position=0.47",
                                            "sigma=1",
                                            "pan_width=0",
                                            "bell_decay_s=0.05",
                                            "bells=false",
                                            "bells=true",
                                            "additive=false",
                                            "additive=true",
                                            "am=true",
                                            "paused=true"};
  constexpr int kApart = 100;
  std::vector<TimedInput> inputs;
  inputs.reserve(changes.size());
  for (const std::string& change : changes) {
    inputs.push_back(test::SetAt(scene, kApart * (std::ssize(inputs) + 1), "web." + change));
  }
  const auto speakers = test::Record(web.engine(), Ticks(kApart * (changes.size() + 1)), inputs);
  for (size_t i = 0; i < changes.size(); ++i) {
    const auto at = static_cast<int>(Count(inputs[i].tick));
    for (const auto& samples : speakers) {
      EXPECT_LT(Spectrum(Between(samples, at - 16, at + 24)).BandDb(6000, 24000), -85)
          << changes[i];
    }
  }
}

}  // namespace
}  // namespace temblor::lattice
