#include "engine/models/lattice/tuning.h"

#include <cmath>

#include "base/asset_pool.h"
#include "tests/engine/models/lattice/played_lattice.h"

namespace temblor::lattice {
namespace {

// Of the bells, over a root of 100 Hz.
std::vector<double> BellRatios(const std::string& lines, const Assets& assets = {}) {
  const auto scene = test::MakeScene(SceneWith("bell_root_hz = 100\n" + lines), {}, assets);
  const Parameters& parameters = scene->instruments[0].parameters;
  Tuning tuning(parameters, Tuning::Synth::kBells, test::Must(LoadScaleFile(parameters, assets)));
  tuning.Changed();
  std::vector<double> ratios(parameters.Integer("nx"));
  for (int i = 0; i < std::ssize(ratios); ++i) ratios[i] = tuning.hz()[i] / 100.0;
  return ratios;
}

auto AreRatios(const std::vector<double>& ratios) {
  return testing::Pointwise(testing::DoubleNear(1e-6), ratios);
}

double CentsOf(const std::string& pitch_line) {
  return test::Must(Scale::FromScala("name\n1\n" + pitch_line)).Interval(1) * 1200 / std::log(2);
}

TEST(LatticeTuning, HasCHONsFiveScalesWithTheFirstParticleAtTheRoot) {
  EXPECT_THAT(BellRatios("nx = 7"), AreRatios({1, 9. / 8, 5. / 4, 3. / 2, 5. / 3, 2, 9. / 4}));
  EXPECT_THAT(BellRatios("scale = 'major'\ndegree_stride = 3"),
              AreRatios({1, 4. / 3, 15. / 8, 5. / 2}));
  EXPECT_THAT(BellRatios("scale = 'chromatic'\ndegree = 1\ndegree_stride = 2"),
              AreRatios({16. / 15, 6. / 5, 4. / 3, 3. / 2}));
  EXPECT_THAT(BellRatios("scale = 'harmonics'\ndegree = -1"), AreRatios({0.5, 1, 2, 3}));
  EXPECT_THAT(BellRatios("scale = 'bohlen-pierce'\ndegree = 11"),
              AreRatios({63. / 25, 25. / 9, 3, 81. / 25}));
}

TEST(LatticeTuning, EachParticleCanHaveItsOwnPitch) {
  EXPECT_THAT(
      BellRatios("degree_stride = 0\ndegree = [3, -1, 0, 10]\ndetune_cents = [0, 0, -1200]"),
      AreRatios({3. / 2, 5. / 6, 0.5, 4}));
}

TEST(LatticeTuning, PitchesStartAgainAboveTheCeiling) {
  EXPECT_THAT(BellRatios("nx = 5\nscale = 'harmonics'\nceiling_hz = 300"),
              AreRatios({1, 2, 3, 1, 2}));
  EXPECT_THAT(BellRatios("nx = 2\nceiling_hz = 20"), AreRatios({1, 1}));
}

TEST(LatticeTuning, AScalaFileRepeatsAtItsLastPitch) {
  const Assets assets = {
      {"a.scl", MakeAsset("! a.scl\n!\n\n 2 pitches\n!\n 7/4\n\n 3\nwhatever follows\n")}};
  EXPECT_THAT(BellRatios("scale_file = 'a.scl'", assets), AreRatios({1, 7. / 4, 3, 21. / 4}));
}

TEST(LatticeTuning, ReadsEveryFormOfPitch) {
  EXPECT_NEAR(CentsOf("408."), 408, 1e-9);
  EXPECT_NEAR(CentsOf("\t-5.25 cents"), -5.25, 1e-9);
  EXPECT_NEAR(CentsOf("100.0 C#/Db"), 100, 1e-9);
  EXPECT_NEAR(CentsOf("4"), 2400, 1e-9);
  EXPECT_NEAR(CentsOf("10 / 20! falls 1200.0"), -1200, 1e-9);
  EXPECT_NEAR(CentsOf("200000000000000000000000/100000000000000000000000"), 1200, 1e-9);
}

TEST(LatticeTuning, RefusesWhatIsNoPitch) {
  for (const char* line :
       {"701,955", "3/0", "-3/2", "0", "1.5/1", "3/2/1", "3//2", "3/", "fifth", "1.2.3", "nan"}) {
    EXPECT_THAT(Scale::FromScala(absl::StrCat("! a\nname\n1\n", line)), test::FailsWith("line 4: "))
        << line;
  }
}

TEST(LatticeTuning, ABadScaleFileIsRefusedByName) {
  const auto load = [](const std::string& text) {
    return test::TryScene(SceneWith("scale_file = 'a.scl'"), {}, {{"a.scl", MakeAsset(text)}});
  };
  EXPECT_THAT(load(""), test::FailsWith("a.scl"));
  EXPECT_THAT(load("name\n3\n3/2\n2/1\n"), test::FailsWith("promises 3 pitches but has 2"));
  EXPECT_THAT(load("name\n0\n"), test::FailsWith("from 1 to 10000"));
  EXPECT_THAT(load("2\n3/2\n2/1\n"), test::FailsWith("line 2: the line after the description"));
}

TEST(LatticeTuning, WildScalesStayPlayable) {
  for (const char* pitches : {"2\n119999.0\n-119999.0", "1\n1/1", "1\n99999999999999999999"}) {
    PlayedLattice web(
        "nx = 300\ndegree = -200\nadditive_tuning = 'scale'\nfm = true\nscale_file = 'a.scl'", 1,
        {{"a.scl", MakeAsset(absl::StrCat("name\n", pitches))}});
    web.Act("kick");
    web.Run(50);
    EXPECT_TRUE(Engine::Restore(web.engine().shared_scene(), web.engine().Save()).ok()) << pitches;
  }
}

}  // namespace
}  // namespace temblor::lattice
