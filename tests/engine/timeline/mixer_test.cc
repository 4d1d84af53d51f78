// Mute and solo, which every instrument that sounds has.
#include "engine/signal/shared_parameters.h"
#include "engine/timeline/engine.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor {
namespace {

using test::MakeScene;
using test::Must;
using test::Record;
using test::SetAt;

constexpr char kTwoTones[] = R"(
  instrument = [{ name = "low", model = "standard-map", k = 0, frequency_hz = 300 },
                { name = "high", model = "standard-map", k = 0, frequency_hz = 900 }]
)";

// The largest difference in the last tick, by when every glide has ended.
float DifferenceAtEnd(const test::Recording& a, const test::Recording& b) {
  float most = 0;
  for (size_t i = a[0].size() - kFramesPerTick; i < a[0].size(); ++i)
    most = std::max(most, std::abs(a[0][i] - b[0][i]));
  return most;
}

TEST(MuteAndSolo, LeaveTheOthersAsTheyWereAndAreLiftedWithoutATrace) {
  const auto both = MakeScene(kTwoTones);
  const Ticks length(900);
  const test::Recording high = Record(
      MakeScene("instrument = { model = 'standard-map', k = 0, frequency_hz = 900 }"), length);
  EXPECT_GT(DifferenceAtEnd(Record(both, length), high), 0.01);
  for (const std::string address : {"low.mute", "high.solo"}) {
    const TimedInput on = SetAt(*both, 10, address + "=true");
    EXPECT_LT(DifferenceAtEnd(Record(both, length, {on}), high), 1e-5) << address;
    Engine touched = Must(Engine::Start(both));
    Engine untouched = Must(Engine::Start(both));
    EXPECT_LT(DifferenceAtEnd(Record(touched, length, {on, SetAt(*both, 99, address + "=default")}),
                              Record(untouched, length)),
              1e-5);
    EXPECT_EQ(touched.Save(), untouched.Save());
  }
}

TEST(MuteAndSolo, AMuteBeatsItsOwnSoloAndStrikesNoNote) {
  const std::string bells = "instrument = { name = 'web', model = 'lattice', displace = [1] }";
  const auto notes = [&](std::vector<std::string> overrides) {
    Engine engine = Must(Engine::Start(MakeScene(bells, std::move(overrides))));
    size_t struck = 0;
    for (int tick = 0; tick < 3000; ++tick) {
      engine.Advance();
      struck += engine.sound().instruments[0].notes.size();
    }
    return struck;
  };
  EXPECT_GT(notes({"web.solo=true"}), 0);
  EXPECT_EQ(notes({"web.solo=true", "web.mute=true"}), 0);
}

TEST(MuteAndSolo, OnlyASceneThatUsesThemNeedsTheirRevision) {
  EXPECT_EQ(MakeScene(kTwoTones)->revision, 1);
  EXPECT_EQ(MakeScene(kTwoTones, {"low.mute=true"})->revision, kMixerSince);
  EXPECT_EQ(MakeScene(std::string(kTwoTones) + "cue.set.low.solo = true")->revision, kMixerSince);
}

TEST(MuteAndSolo, AMuteByHandIsHeldAgainstACue) {
  const auto scene = MakeScene(std::string(kTwoTones) + "cue = { at_s = 0, set.low.mute = false }");
  Input mute = SetAt(*scene, 0, "low.mute=true").input;
  HoldMute(*scene, mute);
  Engine engine = Must(Engine::Start(scene));
  engine.Advance({&mute, 1});
  EXPECT_TRUE(engine.part(0).parameters().Switch("mute"));
}

TEST(MuteAndSolo, EquationsKeepThoseNamesForThemselves) {
  const auto scene = MakeScene(R"(
    instrument = [{ model = "equations", parameters = { mute = 1, solo = 1 }, voice.kind = "sine" },
                  { model = "scratch" }])");
  Engine engine = Must(Engine::Start(scene));
  engine.Advance();
  EXPECT_EQ(scene->revision, 2);
  for (const Sound& sound : engine.sound().instruments) EXPECT_EQ(sound.gain_db, 0);
}

}  // namespace
}  // namespace temblor
