#include "tests/engine/models/lattice/played_lattice.h"

namespace temblor::lattice {
namespace {

TEST(LatticeSteering, AHeldParticleStaysPutAndPullsTheOthers) {
  PlayedLattice web("nx = 3\naxes = 'xz'\ndamping = 5");
  web.Act("drag[2]", {0.5, 0.7, -1});
  web.Act("kick");
  web.Run(10000);
  EXPECT_EQ(web.Read("displacement_x", 2), 0.5);
  EXPECT_EQ(web.Read("displacement_y", 2), 0);
  EXPECT_EQ(web.Read("velocity_x", 2), 0);
  EXPECT_EQ(web.Read("held", 2), 1);
  EXPECT_NEAR(web.Read("displacement_z", 3), -0.5, 1e-9);

  web.Act("release[2]");
  EXPECT_LT(web.Read("velocity_x", 2), 0);
  EXPECT_EQ(web.Read("held", 2), 0);
}

TEST(LatticeSteering, GrabbingStopsAParticleWhereItIsEvenIfItsMassChanges) {
  PlayedLattice web("displace = [1]");
  web.Run(100);
  const double index = web.Read("displacement_x");
  web.Act("grab[1]");
  web.Set("mass=2");
  web.Run(100);
  EXPECT_EQ(web.Read("displacement_x"), index);
}

TEST(LatticeSteering, PauseKeepsVelocitiesAndAllowsDragging) {
  PlayedLattice web("displace = [1]\ndrive = 1");
  PlayedLattice unpaused("displace = [1]\ndrive = 1");
  web.Run(100);
  web.Set("paused=true");
  web.Run(333);
  web.Set("paused=false");
  unpaused.Run(101);
  EXPECT_EQ(web.Read("velocity_x", 2), unpaused.Read("velocity_x", 2));

  web.Set("paused=true");
  web.Act("drag[1]", {-1});
  EXPECT_EQ(web.Read("displacement_x"), -1);
  EXPECT_EQ(web.Read("crossing_x"), 1);
}

TEST(LatticeSteering, AKickMovesEachParticleDifferentlyAndAPushOnlyOne) {
  PlayedLattice web("paused = true");
  web.Act("push[2]", {3});
  EXPECT_EQ(web.Read("velocity_x", 1), 0);
  EXPECT_DOUBLE_EQ(web.Read("total_energy"), 0.5 * 3 * 3 / 60);
  web.Act("kick", {0.1});
  EXPECT_NEAR(web.Read("velocity_x", 2), 3, 0.1);
  EXPECT_NE(web.Read("velocity_x", 3), web.Read("velocity_x", 4));
}

TEST(LatticeSteering, ResizingKeepsEachParticleAtItsCoordinates) {
  PlayedLattice web("nx = 2\nny = 2\npaused = true\ndisplace = [0.1, 0.2, 0.3, 0.4]");
  web.Act("grab[4]");
  web.Set("nx=3");
  EXPECT_EQ(web.Read("displacement_x", 3), 0);
  EXPECT_EQ(web.Read("displacement_x", 4), 0.3);
  EXPECT_EQ(web.Read("held", 5), 1);
  web.Set("nx=1");
  EXPECT_EQ(web.Read("displacement_x", 2), 0.3);
  web.Act("drag[9]", {1});  // There is no such particle now.
  EXPECT_EQ(web.Read("displacement_x", 1), 0.1);
}

TEST(LatticeSteering, LeavingRestIsNoCrossingAndADampedLatticeStopsCrossing) {
  PlayedLattice web("nx = 1\ndamping = 5");
  web.Act("push[1]", {-5});
  const auto crossings_in = [&web](int ticks) {
    double count = web.Read("crossing_x");
    for (; ticks > 0; --ticks, web.Run(1)) count += web.Read("crossing_x");
    return count;
  };
  EXPECT_EQ(crossings_in(1000), 3);
  web.Run(5000);
  EXPECT_EQ(crossings_in(2000), 0);
}

TEST(LatticeSteering, RefusesMoreThanTenThousandParticles) {
  EXPECT_THAT(test::TryScene(SceneWith("nx = 100\nny = 101")),
              test::FailsWith("ny: 100 × 101 × 1"));
}

TEST(LatticeSteering, RoutesThatAskForTooManyParticlesGetAsManyAsFit) {
  PlayedLattice web(
      "nx = 5000\ndisplace = [1]\n[[route]]\nfrom = 'web.total_energy'\nto = 'web.ny'\n");
  web.Run(3);
  EXPECT_EQ(web.engine().part(0).model().OutputSize(0), 10000);
}

TEST(LatticeSteering, ARestoredStateCarriesOnAlikeInTheMiddleOfAnyChange) {
  PlayedLattice web("nx = 20\naxes = 'xy'\ncubic = 3\nfm = true\nam = true\ndrive = [0, 2]");
  web.Act("kick", {9});
  web.Act("drag[3]", {0.2, 0.1});
  for (const char* change : {"nx=3", "ny=9", "fm=false", "bells=false", "axes=yz", "sigma=0.5"}) {
    web.Set(change);
    Engine copy = test::Must(Engine::Restore(web.engine().shared_scene(), web.engine().Save()));
    for (int tick = 0; tick < 200; ++tick) copy.Advance();
    web.Run(200);
    EXPECT_EQ(HashState(copy.Save()), HashState(web.engine().Save())) << change;
  }
}

TEST(LatticeSteering, UnusedAxesAndSynthsLeaveTheState) {
  PlayedLattice web("nx = 1000\naxes = 'xyz'\nfm = true\ndisplace = 0.1");
  web.Run(10);
  const size_t whole = web.engine().Save().size();
  for (const char* change : {"axes=x", "fm=false", "bells=false"}) web.Set(change);
  web.Run(200);
  EXPECT_LT(whole, 113 * 1000);
  EXPECT_LT(web.engine().Save().size(), 41 * 1000);
}

}  // namespace
}  // namespace temblor::lattice
