// What is heard of an edit.
#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>

#include "engine/scene/built_in.h"
#include "tests/support/edited_play.h"
#include "tests/support/random_inputs.h"
#include "tests/support/spectrum.h"

namespace temblor {
namespace {

std::string Replaced(const std::string& text, const std::string& from, const std::string& to) {
  EXPECT_THAT(text, testing::HasSubstr(from));
  return absl::StrReplaceAll(text, {{from, to}});
}

// The loudest 20 ms above 4 kHz, where low sines have nothing and a click has much.
double LoudestClickDb(std::span<const float> samples) {
  constexpr size_t kWindow = 960;
  double loudest = -300;
  for (size_t at = 4800; at + kWindow <= samples.size(); at += kWindow / 4)
    loudest = std::max(loudest, test::Spectrum(samples.subspan(at, kWindow)).BandDb(4000, 24000));
  return loudest;
}

constexpr char kSteadyPair[] = R"(format = 2
    room = { name = "hall", align = true, layout = [{ angle = -30, distance = 2 }, { angle = 30, distance = 3 }] }
    [[instrument]]
    name = "storm"
    model = "equations"
    reverb_mix = 0.3
    parameters = { rho = 28 }
    start = { x = 1, y = 1, z = 20 }
    equations = """
      x' = 10*(y - x)
      y' = x*(rho - z) - y
      z' = x*y - 2.667*z
    """
    voice = [{ kind = "sine", hz = "200 + 4*z", level = 0.3 }]
    [[instrument]]
    name = "drone"
    model = "standard-map"
    k = 0
    frequency_hz = 130
    )";

TEST(Crossfade, NotOneSampleOfAnUnchangedInstrumentDiffers) {
  for (const ModelInfo* model : test::SoundingModels()) {
    const std::string text =
        "format = 2\n" +
        Replaced(Replaced(test::SceneOfModel(model->name), "{ ring = 5, subwoofers = 1 }",
                          "[{ name = 'hall', ring = 5, subwoofers = 1 }, { name = 'court' }]"),
                 "name = \"it\"", "name = 'it'\nrooms = 'hall'\nreverb_mix = 0.4");
    const std::string other = "[[instrument]]\nmodel = 'scratch'\nrooms = 'court'\n[[instrument]]";
    const std::vector<std::string> edits = {
        "# A comment.\n" + text,
        Replaced(text, "{ name = \"door\" }", "[{ name = 'stairs' }, { name = 'door' }]"),
        Replaced(text, "[[instrument]]", other),
        Replaced(text, "{ name = 'court' }", "{ name = 'court', ring = 7 }"), text};
    test::EditedPlay untouched(test::MakeScene(text));
    test::EditedPlay edited(test::MakeScene(text));
    Random random(5);
    for (const std::string& edit : edits) {
      for (int round = 0; round < 6; ++round) {
        const Input input = test::AnyInput(untouched.engine(), random);
        untouched.Play(25, {input});
        edited.Play(25, {input});
      }
      edited.Edit(test::MakeScene(edit));
    }
    for (int speaker = 0; speaker < 6; ++speaker)
      EXPECT_TRUE(edited.recording()[speaker] == untouched.recording()[speaker]) << model->name;
    EXPECT_GT(test::PeakDb(edited.recording()[0]), -90) << model->name;
    EXPECT_GT(test::PeakDb(edited.recording()[6]), -60) << "the other instrument sounds";
    EXPECT_EQ(edited.replica().mismatches(), 0);
  }
}

TEST(Crossfade, ACommentChangesNoSampleOfAnySceneThatComesWithTemblor) {
  std::vector<BuiltInScene> scenes = BuiltInScenes();
  std::ranges::copy(StartingPoints(), std::back_inserter(scenes));
  int compared = 0;
  for (const auto& [name, text] : scenes) {
    if (absl::StrContains(text, "built-in:")) continue;  // The engine alone cannot make those.
    const auto scene = test::MakeScene(text);
    Channels stereo = test::Must(ChannelsOf(*scene, ""));
    stereo.fold_to = 2;
    test::EditedPlay untouched(scene, stereo);
    test::EditedPlay edited(scene, stereo);
    untouched.Play(400);
    edited.Play(250);
    edited.Edit(test::MakeScene(
        absl::StrReplaceAll(text, {{"equations = \"\"\"", "equations = \"\"\"\n# New."}}) +
        "\n# New."));
    edited.Play(150);
    EXPECT_TRUE(edited.recording() == untouched.recording()) << name;
    ++compared;
  }
  EXPECT_GT(compared, 10);
}

TEST(Crossfade, NoKindOfEditClicks) {
  const std::pair<const char*, const char*> edits[] = {
      {"10*(y - x)", "16*(y - x)"},
      {"rho = 28", "rho = 60"},
      {"200 + 4*z", "700 - x"},
      {"level = 0.3", "level = \"0.1 + z/100\", angle = \"9*x\""},
      {"name = \"storm\"", "name = \"gale\""},
      {"format = 2", "format = 2\nseed = 3"},
      {"model = \"standard-map\"\n    k = 0\n    frequency_hz = 130",
       "model = 'equations'\nvoice = { kind = 'sine', hz = 500 }"},
      {"[[instrument]]\n    name = \"drone\"\n    model = \"standard-map\"\n    k = 0\n    "
       "frequency_hz = 130",
       ""},
      {"reverb_mix = 0.3", ""},
      {"angle = 30, distance = 3", "angle = 80, distance = 9"},
      {"distance = 3 }]", "distance = 3 }, { angle = 180, distance = 3 }]"},
      {"align = true", "align = true, volume_db = -12, ceiling_db = -20"},
  };
  for (const auto& [from, to] : edits) {
    test::EditedPlay play(test::MakeScene(kSteadyPair));
    play.Play(600);
    play.Edit(test::MakeScene(Replaced(kSteadyPair, from, to)));
    play.Play(400);
    for (const std::vector<float>& speaker : play.recording()) {
      const std::span<const float> heard = std::span(speaker).subspan(400 * kFramesPerTick);
      // A reverb's send is the root of its mix, and so ends steeply, when set by hand too.
      const double limit = absl::StartsWith(from, "reverb_mix") ? -70 : -80;
      EXPECT_LT(LoudestClickDb(heard), limit) << from << " to " << to;
      for (size_t at = 0; at + 960 <= heard.size(); at += 480)
        ASSERT_GT(test::RmsDb(heard.subspan(at, 960)), -50) << "a gap after " << to;
    }
  }
}

TEST(Crossfade, TheMeasureOfClicksHearsACut) {
  std::vector<float> cut = test::Record(test::MakeScene(kSteadyPair), Ticks(600))[0];
  cut.erase(cut.begin() + 20000, cut.begin() + 20100);
  EXPECT_GT(LoudestClickDb(cut), -65);
}

TEST(Crossfade, ANodeThatCoastedThroughAnEditCatchesUpWithoutAClick) {
  test::EditedPlay connected(test::MakeScene(kSteadyPair));
  test::EditedPlay coasting(test::MakeScene(kSteadyPair));
  for (test::EditedPlay* play : {&connected, &coasting}) {
    play->Play(300);
    play->SetConnected(play == &connected);
    play->Edit(test::MakeScene(Replaced(kSteadyPair, "200 + 4*z", "700 - x")));
    play->Play(340);
    play->SetConnected(true);
    play->Play(3000);
  }
  EXPECT_LT(LoudestClickDb(std::span(coasting.recording()[0]).subspan(9600, 48000)), -80);
  EXPECT_LT(test::DifferenceDb(std::span(coasting.recording()[0]).last(4800),
                               std::span(connected.recording()[0]).last(4800)),
            -120);
  EXPECT_EQ(coasting.replica().mismatches(), 0);
}

// As when a server is killed after an edit, and starts again with another.
TEST(Crossfade, AnEditWithinTheCrossfadeOfAnotherWaitsForItsEnd) {
  for (const int apart : {1, 30, 60, 99, 100}) {
    test::EditedPlay play(test::MakeScene(kSteadyPair));
    play.Play(300);
    play.Edit(test::MakeScene(Replaced(kSteadyPair, "200 + 4*z", "700 - x")));
    play.Play(apart);
    play.Edit(test::MakeScene(Replaced(kSteadyPair, "10*(y - x)", "16*(y - x)")));
    play.Set("storm.rho=40");
    play.Play(600);
    EXPECT_LT(LoudestClickDb(play.recording()[0]), -80) << apart;
    EXPECT_TRUE(play.replica().engine().Save() == play.engine().Save()) << apart;
    EXPECT_EQ(play.replica().mismatches(), 0) << apart;
  }
}

TEST(Crossfade, ALocalReverbRingsOnWhenAnEarlierRoomGainsASpeaker) {
  const std::string text =
      "instrument = { model = 'standard-map', rooms = 'court', reverb_mix = 1, reverb_tail = 1 }\n"
      "room = [{ name = 'hall', ring = 2 }, { name = 'court', ring = 1 }]";
  std::vector<test::Recording> heard;
  for (const char* ring : {"ring = 2", "ring = 3"}) {
    test::EditedPlay play(test::MakeScene(text));
    play.Play(500);
    play.Set("standard-map.gain_db=-120");
    play.Play(500);
    play.Edit(test::MakeScene(Replaced(text, "ring = 2", ring)));
    play.Play(500);
    heard.push_back(play.recording());
  }
  EXPECT_GT(test::PeakDb(std::span(heard[1][2]).last(4800)), -50);
  EXPECT_LT(test::DifferenceDb(heard[0][2], heard[1][2]), -100);
}

TEST(Crossfade, ChannelsKeepTheirSpeakersWhenOthersComeAndGo) {
  const std::string text =
      "instrument = { model = 'standard-map', k = 0, rooms = 'court' }\n"
      "room = [{ name = 'hall', ring = 2 }, { name = 'court', ring = 1 }]";
  test::EditedPlay play(test::MakeScene(text));
  const auto levels = [&] {
    play.Play(200);
    std::vector<bool> sounding;
    for (const auto& speaker : play.recording())
      sounding.push_back(test::PeakDb(std::span(speaker).last(480)) > -60);
    return sounding;
  };
  EXPECT_THAT(levels(), testing::ElementsAre(false, false, true));
  for (const std::string& edited :
       {Replaced(text, "ring = 2", "ring = 1"),
        Replaced(Replaced(text, "ring = 1", "ring = 1 }, { name = 'hall', ring = 2"),
                 "{ name = 'hall', ring = 2 }, ", ""),
        Replaced(Replaced(text, "court", "yard"), "ring = 2", "ring = 5"),
        Replaced(Replaced(text, "court", "yard"), "ring = 2", "ring = 2 }, { name = 'annex'")}) {
    play.Edit(test::MakeScene(edited));
    EXPECT_THAT(levels(), testing::ElementsAre(false, false, true));
  }
  EXPECT_TRUE(play.renderer().leaves_out_speakers());

  const auto edit = [&](const std::string& rooms, const std::string& heard_in) {
    play.Edit(test::MakeScene(
        absl::StrCat("instrument = { model = 'standard-map', k = 0, rooms = '", heard_in,
                     "' }\nroom = [{ name = 'hall', ring = 2 }", rooms, "]")));
    return levels();
  };
  edit("", "hall");
  EXPECT_THAT(edit(", { name = 'annex' }", "annex"), testing::Each(false));
  EXPECT_THAT(edit(", { name = 'annex' }, { name = 'yard', ring = 1 }", "yard"),
              testing::ElementsAre(false, false, true));
}

}  // namespace
}  // namespace temblor
