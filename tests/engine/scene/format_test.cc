#include "engine/scene/format.h"

#include "engine/scene/built_in.h"
#include "engine/text/toml_writer.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor {
namespace {

using test::Must;

constexpr FormatDefault kMadeUpDefaults[] = {{2, "", "", "lead_ms", "50"},
                                             {2, "instrument", "lattice", "damping", "0.5"},
                                             {2, "sensor", "distance", "repeat", "true"},
                                             {3, "", "", "lead_ms", "20"}};

Setting InFormat(int format) {
  Setting document = Must(ParseToml(R"(
    sensor = { name = "door" }
    instrument = [{ model = "lattice" }, { model = "lattice", damping = 2 }, { model = "scratch" }])",
                                    "test.toml"));
  ImplyDefaults(format, kMadeUpDefaults, document);
  return document;
}

TEST(SceneFormat, ADefaultHoldsFromItsFormatOnWhereTheKeyIsLeftOut) {
  EXPECT_EQ(InFormat(1).Find("lead_ms"), nullptr);
  EXPECT_EQ(InFormat(2).Find("lead_ms")->number, 50);
  EXPECT_EQ(InFormat(3).Find("lead_ms")->number, 20);
  Setting document = InFormat(2);
  const std::span<Setting> instruments = document.Tables("instrument");
  EXPECT_EQ(instruments[0].Find("damping")->number, 0.5);
  EXPECT_EQ(instruments[1].Find("damping")->number, 2);
  EXPECT_EQ(instruments[2].Find("damping"), nullptr);
  EXPECT_NE(document.Find("sensor")->Find("repeat"), nullptr);
}

TEST(SceneFormat, DefaultsAreWrittenOutOnlyForFormat1) {
  EXPECT_EQ(WriteToml(InFormat(2)), WriteToml(InFormat(1)));
  EXPECT_THAT(WriteToml(AsFormat1(InFormat(2))), testing::HasSubstr("damping = 0.5"));
}

TEST(SceneFormat, EveryBuiltInSceneHasTheLatestAndSoundsTheSameInFormat1) {
  for (const auto& [name, text] : BuiltInScenes()) {
    const auto scene = test::MakeScene(name);
    const Setting document = Must(ParseDocument(scene->source));
    EXPECT_EQ(Must(ReadFormat(document)), kSceneFormat) << name;
    const auto rewritten = test::MakeScene(WriteToml(AsFormat1(document)));
    EXPECT_TRUE(test::Record(scene, Ticks(50)) == test::Record(rewritten, Ticks(50))) << name;
  }
}

}  // namespace
}  // namespace temblor
