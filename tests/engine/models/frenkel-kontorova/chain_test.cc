#include "engine/models/frenkel-kontorova/chain.h"

#include <nlohmann/json.hpp>

#include "engine/math/portable.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/playing.h"

namespace temblor::frenkel_kontorova {
namespace {

struct Statistics {
  int events = 0;
  double zero_time_share = 0;
  double seconds = 0;
};

Statistics MillionSteps(Part& part) {
  constexpr int kSteps = 1'000'000;
  Statistics statistics;
  for (int step = 0; step < kSteps; ++step) {
    const int before = part.combination();
    part.model().TraceStep(part);
    const double hold_ms = std::floor(200 * part.model().ReadOutput(0, 0));
    statistics.events += part.combination() != before ? 1 : 0;
    statistics.zero_time_share += hold_ms == 0 ? 1.0 / kSteps : 0;
    statistics.seconds += hold_ms / 1000;
  }
  return statistics;
}

TEST(Chain, MatchesTheReference) {
  for (const nlohmann::json& example : test::Reference()["frenkel_kontorova"]) {
    std::vector<std::string> overrides;
    for (const auto& [name, value] : example["set"].items())
      overrides.push_back("sand." + name + "=" + value.dump());
    const auto row = test::TraceAt(*test::MakeScene("quicksand", overrides), example["steps"]);
    for (const auto& [name, expected] : example["expect"].items()) {
      if (!expected.is_array()) {
        EXPECT_NEAR(row.at(name), expected, 1e-9) << name;
      }
      for (size_t i = 0; expected.is_array() && i < expected.size(); ++i) {
        const std::string column = name + std::to_string(name == "x" ? i : i + 1);
        EXPECT_NEAR(row.at(column), expected[i], 1e-9) << column;
      }
    }
  }
}

TEST(Chain, HasThePapersAvalanches) {
  const auto scene = test::MakeScene("quicksand");
  Part part(PartSettings(scene->instruments[0]), scene->revision);
  const Statistics statistics = MillionSteps(part);
  EXPECT_THAT(statistics.events, testing::AllOf(testing::Ge(55), testing::Le(80)));
  EXPECT_NEAR(statistics.zero_time_share, 0.62, 0.06);
  EXPECT_NEAR(statistics.seconds, 810, 100);
}

TEST(Chain, KeepsItsPositionsSmallHoweverFarItIsDragged) {
  const Physics physics{.a = 0.5, .b = 3, .g = 0.5, .v = 2, .dt = 0.1};
  Chain chain(8, physics, 0);
  constexpr int kSteps = 200'000;
  for (int step = 0; step < kSteps; ++step) chain.Step();
  EXPECT_NEAR(chain.particles().x[0] + static_cast<double>(chain.laps()) * Chain::kLap,
              kSteps * 0.2, 1e-7);
  for (int i = 0; i <= 8; ++i) EXPECT_LT(std::abs(chain.particles().x[i]), 2 * Chain::kLap);
}

TEST(Chain, PansOnSmoothlyAcrossALap) {
  const auto scene = test::MakeScene("quicksand", {"sand.v=1", "sand.g=1", "sand.b=0",
                                                   "sand.rho_ms=0", "sand.max_steps_per_tick=1"});
  Engine engine = test::Must(Engine::Start(scene));
  for (int tick = 0; tick < 3000; ++tick) engine.Advance();
  const double x1 = test::TraceAt(*scene, 3000).at("x1");
  ASSERT_GT(x1, 2 * Chain::kLap);
  const double expected = 0.1 * (x1 / (0.5 * 34) + 1);  // Eq. 12.
  EXPECT_NEAR(engine.sound().instruments[0].tones.placement.position[0],
              expected - std::floor(expected), 0.005);
}

TEST(Chain, AtRestCannotHangATick) {
  Engine engine = test::Must(Engine::Start(test::MakeScene("quicksand", {"sand.b=0", "sand.v=0"})));
  for (int tick = 0; tick < 20; ++tick) engine.Advance();
  EXPECT_EQ(engine.part(0).model().ReadOutput(0, 0), 0);
}

TEST(Chain, AnotherSeedIsAnotherPiece) {
  const auto position = [](const char* seed) {
    return test::TraceAt(*test::MakeScene("quicksand", {seed}), 500).at("x20");
  };
  EXPECT_EQ(position("seed=1"), position("seed=1"));
  EXPECT_NE(position("seed=1"), position("seed=2"));
  EXPECT_NE(position("seed=1"), position("seed=0"));
}

}  // namespace
}  // namespace temblor::frenkel_kontorova
