#include <cmath>
#include <numbers>

#include <absl/strings/str_join.h>
#include <hwy/targets.h>
#include <nlohmann/json.hpp>

#include "engine/models/lattice/info.h"
#include "engine/models/lattice/network.h"
#include "tests/engine/models/lattice/played_lattice.h"
#include "tests/support/files.h"

namespace temblor::lattice {
namespace {

using std::numbers::pi;

// Starts the lattice in its standing wave with so many half-waves along each side.
std::string StandingWave(const Shape& shape, const std::array<int, kAxes>& half_waves) {
  std::vector<std::string> start;
  for (int particle = 0; particle < shape.count(); ++particle) {
    double u = 0.5;
    for (int axis = 0; axis < kAxes; ++axis) {
      u *= std::sin(pi * half_waves[axis] * (shape.Coordinate(particle, axis) + 1) /
                    (shape.size[axis] + 1));
    }
    start.push_back(FormatNumber(u));
  }
  return absl::StrCat("nx = ", shape.size[0], "\nny = ", shape.size[1], "\nnz = ", shape.size[2],
                      "\ndisplace = [", absl::StrJoin(start, ","), "]\n");
}

// Of the first particle, from the times of 21 crossings.
double SwingHz(const std::string& lines) {
  PlayedLattice web(lines);
  std::vector<double> times;
  for (int tick = 0; times.size() < 21 && tick < 100000; ++tick) {
    const double before = web.Read("displacement_x");
    web.Run(1);
    if (web.Read("crossing_x") == 0) continue;
    times.push_back((tick + before / (before - web.Read("displacement_x"))) / kTickRate);
  }
  return times.size() < 21 ? 0 : 10 / (times.back() - times.front());
}

// The furthest that the energy strays, as a share of what it was at first.
double EnergyDrift(const std::string& lines, Ticks length) {
  const auto scene = test::MakeScene(SceneWith(lines));
  Network network(scene->instruments[0].parameters, 0);
  network.Kick(2);
  const auto energy = [&network] {
    double sum = 0;
    for (int i = 0; i < network.shape().count(); ++i) sum += network.Energy(i);
    return sum;
  };
  const double first = energy();
  double drift = 0;
  for (int64_t tick = 0; tick < length.count(); ++tick) {
    network.Advance();
    if (tick % 997 == 0) drift = std::max(drift, std::abs(energy() / first - 1));
  }
  return drift;
}

TEST(LatticeMotion, ModesOfChainsHaveTheReferenceFrequencies) {
  const auto& chains = test::Reference().at("lattice_modes_hz");
  ASSERT_FALSE(chains.empty());
  for (const auto& chain : chains) {
    int mode = 0;
    for (const double hz : chain.at("expect")) {
      const Shape shape = {{chain.at("particles").get<int>(), 1, 1}};
      EXPECT_NEAR(SwingHz(StandingWave(shape, {++mode, 1, 1})), hz, 1e-4 * hz) << chain;
    }
  }
}

TEST(LatticeMotion, ModesOfSheetsAndBlocksFollowTheoryEvenAtTheStiffest) {
  for (const Shape& shape :
       {Shape{{5, 3, 1}}, Shape{{1, 6, 1}}, Shape{{3, 1, 4}}, Shape{{4, 5, 3}}}) {
    for (const auto& half_waves : {std::array{1, 1, 1}, shape.size}) {
      double sum = 0;
      for (int axis = 0; axis < kAxes; ++axis) {
        if (axis > 0 && shape.size[axis] == 1) continue;
        sum += 2 - 2 * std::cos(pi * half_waves[axis] / (shape.size[axis] + 1));
      }
      const double hz = std::sqrt(60 * 50 * sum) / (2 * pi);
      EXPECT_NEAR(SwingHz(StandingWave(shape, half_waves) + "stiffness = 50"), hz, 1e-3 * hz);
    }
  }
}

TEST(LatticeMotion, KeepsItsEnergyForAnHour) {
  using namespace std::chrono_literals;
  EXPECT_LT(EnergyDrift("displace = [0.5]", 1h), 1e-3);
  EXPECT_LT(EnergyDrift("nx = 2\nny = 2\nnz = 2\nstiffness = 50\ndisplace = [1]", 1h), 1e-3);
  EXPECT_LT(EnergyDrift("cubic = 2\nmass = [1, 3, 9]\nstiffness = [2, 1, 5]\ndisplace = [0.5]", 1h),
            1e-3);
}

TEST(LatticeMotion, EnergyCountsSpringsThatHaveStoppedHardening) {
  EXPECT_LT(EnergyDrift("nx = 1\nmass = 20\ncubic = 10\ndisplace = 3", Ticks(60000)), 1e-3);
}

TEST(LatticeMotion, MassIsPerParticleAndStiffnessPerGap) {
  const double lone_hz = std::sqrt(120) / (2 * pi);
  EXPECT_NEAR(SwingHz("nx = 1\nmass = [4]\ndisplace = 1"), lone_hz / 2, 1e-4);
  EXPECT_NEAR(SwingHz("nx = 1\nstiffness = [3, 15]\ndisplace = 1"), lone_hz * 3, 2e-3);

  // A column of two has two gaps along x, and then three along y.
  PlayedLattice web("nx = 1\nny = 2\nstiffness = [1, 2, 3, 4, 5]\ndamping = 5");
  web.Act("drag[1]", {1.2});
  web.Run(10000);
  EXPECT_NEAR(web.Read("displacement_x", 2), 1.2 * 4 / (1 + 2 + 4 + 5), 1e-9);
}

TEST(LatticeMotion, DampingFollowsTheExactSolution) {
  const auto scene = test::MakeScene(SceneWith("nx = 1\ndamping = 2\ndisplace = [0.5]"));
  const double omega = std::sqrt(120 - 1);
  const auto trace = test::TraceAt(*scene, 1000);
  EXPECT_NEAR(trace.at("ux1"), 0.5 * std::exp(-1) * (std::cos(omega) + std::sin(omega) / omega),
              2e-5);
  EXPECT_EQ(trace.at("uz1"), 0);
}

TEST(LatticeMotion, AForceStretchesCubicSpringsAsFarAsItShould) {
  PlayedLattice web("nx = 1\naxes = 'xy'\nforce_axis = 'y'\ndamping = 5\ncubic = 4\nforce = 2");
  web.Run(10000);
  EXPECT_NEAR(web.Read("displacement_y"), 0.5, 1e-9);  // 2·(0.5 + 4·0.5³) = 2
  EXPECT_EQ(web.Read("displacement_x"), 0);
}

TEST(LatticeMotion, ADriveGivesTheTextbookSwing) {
  PlayedLattice web("nx = 1\ndamping = 3\ndrive = 0.5\ndrive_hz = 2");
  web.Run(10000);
  double swing = 0;
  for (int tick = 0; tick < 500; ++tick, web.Run(1))
    swing = std::max(swing, web.Read("displacement_x"));
  const double omega = 4 * pi;
  EXPECT_NEAR(swing, 60 * 0.5 / std::hypot(120 - omega * omega, 3 * omega), 1e-4);
}

TEST(LatticeMotion, StaysBoundedWhenDrivenAsHardAsCanBe) {
  for (const char* lines :
       {"nx = 1\ndrive_hz = 1.7434", "nx = 200\nforce = 50",
        "nx = 2\nny = 2\nnz = 2\nstiffness = 50\ncubic = 10\ndisplace = [10, -10]"}) {
    PlayedLattice web(absl::StrCat("drive = 50\n", lines));
    web.Act("kick", {50});
    web.Run(20000);
    EXPECT_LE(std::abs(web.Read("displacement_x")), kMaxDisplacement);
    EXPECT_TRUE(Engine::Restore(web.engine().shared_scene(), web.engine().Save()).ok()) << lines;
  }
}

TEST(LatticeMotion, LinearSpringsMoveAsCubicOnesTooWeakToHarden) {
  for (const std::string shape : {"nx = 11", "nx = 5\nny = 3", "nx = 3\nny = 2\nnz = 3"}) {
    PlayedLattice linear(shape + "\ncubic = 0");
    PlayedLattice cubic(shape + "\ncubic = 1e-100");
    for (PlayedLattice* web : {&linear, &cubic}) {
      web->Act("kick", {5});
      web->Run(200);
    }
    for (int particle = 1; particle <= 11; ++particle)
      EXPECT_EQ(linear.Read("displacement_x", particle), cubic.Read("displacement_x", particle));
  }
}

TEST(LatticeMotion, TheTotalEnergyIsTheParticlesAddedInOrder) {
  PlayedLattice web("nx = 7\nny = 3\naxes = 'xz'\ncubic = 10");
  web.Act("kick", {50});
  web.Run(100);
  double total = 0;
  for (int particle = 1; particle <= 21; ++particle) total += web.Read("energy", particle);
  EXPECT_EQ(web.Read("total_energy"), total);
}

TEST(LatticeMotion, EveryInstructionSetGivesTheSameBits) {
  std::vector<std::string> states;
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    PlayedLattice web(
        "nx = 7\nny = 3\nnz = 2\naxes = 'xz'\ncubic = 5\nstiffness = 30\ndrive = [9]\nfm = true");
    web.Act("kick", {40});
    web.Run(1000);
    states.push_back(web.engine().Save());
  }
  hwy::SetSupportedTargetsForTest(0);
  for (const std::string& state : states) EXPECT_EQ(HashState(state), HashState(states[0]));
}

}  // namespace
}  // namespace temblor::lattice
