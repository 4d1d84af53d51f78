// Where a lattice of several layers is heard.
#include <algorithm>

#include "tests/engine/models/lattice/played_lattice.h"

namespace temblor::lattice {
namespace {

struct Direction {
  float angle;
  float elevation;
};

// Of the voices that sound, in the order of their particles.
std::vector<Direction> DirectionsOf(const Engine& engine) {
  const Placement& placement = engine.sound().instruments[0].tones.placement;
  std::vector<Direction> directions;
  for (size_t i = 0; i < placement.size(); ++i) {
    if (placement.level[i] == 0) continue;
    directions.push_back(
        {360 * placement.position[i], placement.in_3d() ? placement.elevation[i] : 0});
  }
  return directions;
}

Engine InFormat(int format, const std::string& lines) {
  const std::string scene = absl::StrCat("format = ", format, "\n", SceneWith(lines, 4));
  Engine engine = test::Must(Engine::Start(test::MakeScene(scene)));
  engine.Advance();
  return engine;
}

TEST(LatticeHeight, ABlockFillsTheDomeEvenlyInFormat2) {
  const std::string block = "nx = 3\nny = 2\nnz = 4\npan_width = 1";
  const std::vector<Direction> directions = DirectionsOf(InFormat(2, block));
  ASSERT_EQ(directions.size(), 24);
  for (int i = 0; i < 24; ++i) {
    const int x = i % 3;
    const int y = i / 3 % 2;
    const int z = i / 6;
    EXPECT_NEAR(directions[i].angle, -150 + 120 * x + 60 * y, 1e-3) << i;
    EXPECT_NEAR(directions[i].elevation, 22.5 * z, 1e-3) << i;
  }
  for (const Direction& flat : DirectionsOf(InFormat(1, block))) EXPECT_EQ(flat.elevation, 0);
}

TEST(LatticeHeight, OneLayerIsAsInFormat1AndNeedsNoLaterNode) {
  const std::string sheet = "nx = 3\nny = 2\naxes = 'xyz'\ndisplace_z = [0.5]\ndisplace = [0.3]";
  Engine old = InFormat(1, sheet);
  Engine now = InFormat(2, sheet);
  for (int tick = 0; tick < 100; ++tick) {
    old.Advance();
    now.Advance();
  }
  EXPECT_FALSE(now.sound().instruments[0].tones.placement.in_3d());
  EXPECT_EQ(now.SavePositional(), old.SavePositional().value());

  const Input taller = test::Must(SetInput(now.scene(), "web.nz=2"));
  now.Advance({&taller, 1});
  EXPECT_EQ(DirectionsOf(now).back().elevation, 45);
  EXPECT_EQ(now.SavePositional(), std::nullopt);
  EXPECT_EQ(InFormat(2, "nz = 2").revision(), 3);
}

TEST(LatticeHeight, AVoiceGlidesWithItsParticleWithinTheHeight) {
  PlayedLattice web("nx = 1\nnz = 3\naxes = 'z'\npaused = true\nbells = false\npan_height = 60");
  const auto elevation = [&] { return DirectionsOf(web.engine())[1].elevation; };
  web.Run(1);
  EXPECT_NEAR(elevation(), 20, 1e-3);
  web.Act("drag[2]", {0, 0, 0.5});
  EXPECT_NEAR(elevation(), 20.5, 1e-3);
  for (const auto& [displacement, degrees] : {std::pair{0.5, 30}, {9, 60}, {-9, 0}}) {
    web.Act("drag[2]", {0, 0, displacement});
    web.Run(300);
    EXPECT_NEAR(elevation(), degrees, 1e-3);
  }
}

TEST(LatticeHeight, SinksToTheHorizonAndThenLeavesTheState) {
  PlayedLattice web("nz = 2\npan_height = 80");
  web.Run(10);
  web.Set("pan_height=0");
  EXPECT_NEAR(DirectionsOf(web.engine()).back().elevation, 38, 1e-3);
  EXPECT_THAT(web.engine().Save(), testing::HasSubstr("elevations"));
  web.Run(400);
  EXPECT_FALSE(web.engine().sound().instruments[0].tones.placement.in_3d());
  EXPECT_THAT(web.engine().Save(), testing::Not(testing::HasSubstr("elevations")));
}

TEST(LatticeHeight, ANodeCanJoinInTheMiddleOfEveryChange) {
  PlayedLattice web("nx = 7\nnz = 3\naxes = 'xz'\ndisplace_z = [0.7, -0.2]\npan_height = 90");
  for (const char* change : {"nz=5", "pan_height=20", "bells=false", "additive=false", "nz=1",
                             "additive=true", "nz=2", "pan_height=0"}) {
    web.Set(change);
    Engine joined = test::Must(Engine::Restore(web.engine().shared_scene(), web.engine().Save()));
    web.Run(8);
    for (int tick = 0; tick < 8; ++tick) joined.Advance();
    EXPECT_TRUE(joined.Save() == web.engine().Save()) << change;
  }
}

}  // namespace
}  // namespace temblor::lattice
