// Another seed is another piece, in every model and every built-in scene.
#include <algorithm>

#include "engine/model/registry.h"
#include "engine/scene/built_in.h"
#include "tests/engine/signal/listening.h"
#include "tests/support/random_inputs.h"

namespace temblor {
namespace {

test::Recording Seeded(const std::string& scene, int seed) {
  return test::Record(test::MakeScene(scene, {absl::StrCat("seed=", seed)}), Ticks(600));
}

// The largest difference in any speaker, relative to the peak of the loudest.
double ApartDb(const test::Recording& a, const test::Recording& b) {
  double apart = -300;
  double peak = -300;
  for (size_t i = 0; i < a.size(); ++i) {
    apart = std::max(apart, test::DifferenceDb(a[i], b[i]));
    peak = std::max(peak, test::PeakDb(a[i]));
  }
  return apart - peak;
}

std::string AtItsDefaults(const std::string& model, int format) {
  // Equations have no sound of their own.
  return absl::StrCat("format = ", format, "\n",
                      model == "equations" ? test::SceneOfModel(model) : test::SoloText(model, ""));
}

TEST(Seed, GivesAnotherPieceAndAlwaysTheSameOne) {
  std::vector<std::string> scenes = NamesOf(BuiltInScenes());
  for (const ModelInfo* model : test::SoundingModels())
    scenes.push_back(AtItsDefaults(model->name, 2));
  for (const std::string& scene : scenes) {
    const test::Recording first = Seeded(scene, 1);
    EXPECT_GT(ApartDb(first, Seeded(scene, 0)), -12) << scene;
    EXPECT_GT(ApartDb(first, Seeded(scene, 2)), -12) << scene;
    EXPECT_TRUE(first == Seeded(scene, 1)) << scene;
  }
}

TEST(Seed, MovesNoStartInFormat1OrIfItIs0) {
  for (const char* model : {"fracwave", "lattice", "scratch", "standard-map"}) {
    const std::string old = AtItsDefaults(model, 1);
    const test::Recording as_written = Seeded(old, 0);
    EXPECT_TRUE(Seeded(old, 5) == as_written) << model;
    EXPECT_TRUE(Seeded(old + "random_start = true", 0) == as_written) << model;
    EXPECT_FALSE(Seeded(old + "random_start = true", 5) == as_written) << model;
  }
}

TEST(Seed, LeavesTheStandardMapItsPitch) {
  for (const char* k : {"0", "0.002"}) {
    const auto pitch = [&](const char* seed) {
      const std::string scene = absl::StrCat(AtItsDefaults("standard-map", 2), "k = ", k);
      return test::Solo(test::MakeScene(scene, {seed})).Settled().PeakHz();
    };
    EXPECT_NEAR(pitch("seed=8"), pitch("seed=0"), 0.01) << k;
  }
}

// The times of a silent, chaotic voice decide when the chords change.
TEST(Seed, GivesTheStandardMapSceneAnotherRhythm) {
  const auto gaps = [](const char* seed) {
    const auto scene = test::MakeScene("standard-map-plain", {seed, "standard-map.voices=1"});
    Engine engine = test::Must(Engine::Start(scene));
    std::vector<int> ms = {0};
    for (int before = 0; ms.size() < 6; ++ms.back()) {
      engine.Advance();
      if (engine.part(0).combination() != before) ms.push_back(0);
      before = engine.part(0).combination();
    }
    return std::vector(ms.begin() + 1, ms.end());
  };
  EXPECT_NE(gaps("seed=1"), gaps("seed=2"));
}

TEST(Seed, RaisesTheRevisionOnlyWhereItMovesAStart) {
  for (const char* model : {"fracwave", "lattice", "scratch"}) {
    EXPECT_EQ(test::MakeScene(AtItsDefaults(model, 2))->revision, 1) << model;
    EXPECT_EQ(test::MakeScene(AtItsDefaults(model, 2), {"seed=1"})->revision, 3) << model;
  }
}

}  // namespace
}  // namespace temblor
