#include "engine/scene/review.h"

#include "engine/scene/built_in.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor {
namespace {

using test::FailsWith;
using test::MakeScene;
using testing::ElementsAre;
using testing::HasSubstr;

std::string Lattices(int count, const std::string& keys) {
  std::string text = "sensor = { name = 'door' }\n";
  for (int i = 0; i < count; ++i) {
    absl::StrAppend(&text, "[[instrument]]\nmodel = 'lattice'\nname = 'web", i, "'\n", keys, "\n");
  }
  return text;
}

std::string RouteTo(const std::string& address) {
  return "[[route]]\nfrom = 'door'\nto = '" + address + "'\n";
}

TEST(SceneReview, ARouteToAMissingSpeakerIsRefusedAtItsLine) {
  for (const char* name : {"speaker_gain_db", "speaker_delay_ms", "identify_speaker"}) {
    const auto scene = [&](int speaker) {
      return MakeScene(Lattices(1, "") + RouteTo(absl::StrCat("main.", name, "[", speaker, "]")));
    };
    test::Must(CheckRoutedSpeakers(*scene(2)));
    EXPECT_THAT(CheckRoutedSpeakers(*scene(3)), FailsWith("test.toml:6: to: main."));
    EXPECT_THAT(CheckRoutedSpeakers(*scene(3)), FailsWith("main has 2 speakers"));
  }
}

TEST(SceneReview, ARouteThatCanTurnALevelAllTheWayUpIsWarnedOf) {
  const std::string scene = Lattices(1, "") + RouteTo("web0.gain_db");
  EXPECT_THAT(FindWarnings(*MakeScene(scene)), ElementsAre(HasSubstr("up to +24 dB")));
  EXPECT_THAT(FindWarnings(*MakeScene(scene + "out = [-60, 6]")), ElementsAre());
}

TEST(SceneReview, AStateIsTooLargeByListsSizesCombinationsOrRoutes) {
  test::Must(CheckCanBeServed(*MakeScene(Lattices(64, ""))));
  test::Must(
      CheckCanBeServed(*MakeScene(Lattices(2, "nx = 100\nny = 100\naxes = 'xyz'\nfm = true"))));
  std::string routes;
  for (int i = 0; i < 12; ++i) routes += RouteTo(absl::StrCat("web", i, ".nx"));
  for (const std::string& text :
       {Lattices(64, "'mass[10000]' = 1"), Lattices(12, "nx = 10000"),
        Lattices(12, "combinations = { parameter = 'nx', values = [1, 10000] }"),
        Lattices(12, "") + routes}) {
    EXPECT_THAT(CheckCanBeServed(*MakeScene(text)), FailsWith("4 MiB at most"));
  }
}

TEST(SceneReview, AnItemPastTheLastIsNamedUnlessItCanComeIntoUse) {
  EXPECT_THAT(FindIdleItems(*MakeScene(Lattices(1, "'mass[5]' = 2\n'stiffness[5]' = 2"))),
              ElementsAre("web0.mass[5] has no effect: web0 has 4 particles"));
  EXPECT_THAT(FindIdleItems(*MakeScene(Lattices(1, "") + RouteTo("web0.grab[9]"))),
              ElementsAre(HasSubstr("web0.grab[9]")));
  EXPECT_THAT(FindIdleItems(*MakeScene(Lattices(1, "'mass[5]' = 2") + RouteTo("web0.nx"))),
              ElementsAre());
  for (const auto& [name, text] : BuiltInScenes())
    EXPECT_THAT(FindIdleItems(*MakeScene(name)), ElementsAre()) << name;
}

TEST(SceneReview, ACombinationThatIsTooHeavyIsNamed) {
  const std::string chain =
      "[[instrument]]\nmodel = 'frenkel-kontorova'\nrho_ms = 0\ncombinations = { parameter = "
      "'max_steps_per_tick', values = ";
  EXPECT_FALSE(FindOverload(*MakeScene(chain + "[10, 1000] }")));
  EXPECT_THAT(FindOverload(*MakeScene(chain + "[10, 100000] }")),
              testing::Optional(HasSubstr("too heavy")));
  for (const auto& [name, text] : BuiltInScenes())
    EXPECT_FALSE(FindOverload(*MakeScene(name))) << name;
}

}  // namespace
}  // namespace temblor
