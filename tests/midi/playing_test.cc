// What the engine makes of faders and notes.
#include "tests/support/playing.h"

#include <absl/strings/str_replace.h>

#include "engine/scene/address.h"
#include "engine/timeline/pending_settings.h"
#include "tests/support/checks.h"

namespace temblor {
namespace {

using test::FailsWith;
using test::Must;

constexpr char kKeyboardScene[] = R"toml(
  sensor = [{ name = "fader", kind = "midi-control", control = 7 },
            { name = "keys", kind = "midi-note" }, { name = "door" }]
  [[instrument]]
  name = "sand"
  model = "frenkel-kontorova"
  f_offset = 500
  [[instrument]]
  name = "piano"
  model = "equations"
  voice = [{ kind = "bell", strike = "keys.event", hz = "midi(keys.pitch)", level = "0.2*keys" }]
)toml";
constexpr char kFaderRoute[] = "[[route]]\nfrom = 'fader'\nto = 'sand.f_offset'\nout = [0, 1000]\n";

class MidiPlaying : public testing::Test {
 protected:
  void Start(const std::string& more = "") {
    engine_.emplace(Must(Engine::Start(test::MakeScene(kKeyboardScene + more))));
  }
  // The engine is restored before each tick, so all that matters must be in its state.
  void Do(const std::vector<Input>& inputs = {}) {
    engine_.emplace(Must(Engine::Restore(engine_->shared_scene(), engine_->Save())));
    Must(CheckInputs(*engine_, inputs));
    engine_->Advance(inputs);
  }
  void Set(const std::string& assignment) { Do({Must(SetInput(engine_->scene(), assignment))}); }
  double Offset() const { return engine_->part(0).parameters().Number("f_offset"); }
  double Move(double position) {
    Do({Reading("fader", position)});
    return Offset();
  }

  static Input Reading(const char* sensor, double value) {
    return {.kind = Input::Kind::kReading, .target = sensor, .values = {value}};
  }
  static Input Note(double velocity, double pitch, const char* sensor = "keys") {
    return {.kind = Input::Kind::kTrigger, .target = sensor, .values = {velocity, pitch}};
  }

  std::optional<Engine> engine_;
};

TEST_F(MidiPlaying, AFaderMovesNothingUntilItMeetsTheValue) {
  Start(kFaderRoute);
  EXPECT_EQ(Move(0.125), 500);
  EXPECT_EQ(Move(0.375), 500);
  EXPECT_DOUBLE_EQ(Move(0.495), 495);
  EXPECT_EQ(Move(0.25), 250);
}

TEST_F(MidiPlaying, APedalOrTheWheelWorksAtOnce) {
  for (const char* control : {"control = 64", "control = 'bend'"}) {
    const std::string scene = absl::StrReplaceAll(kKeyboardScene, {{"control = 7", control}});
    engine_.emplace(Must(Engine::Start(test::MakeScene(scene + kFaderRoute))));
    EXPECT_EQ(Move(1), 1000) << control;
  }
}

TEST_F(MidiPlaying, AFastSweepPicksUpWhatItSkips) {
  Start(kFaderRoute);
  EXPECT_EQ(Move(0.875), 500);
  EXPECT_EQ(Move(0.125), 125);
}

TEST_F(MidiPlaying, AFaderPicksUpAgainAfterAHandAPresetOrARoute) {
  Start(std::string(kFaderRoute) + R"([[route]]
    from = "door"
    to = "sand.f_offset"
    out = [800, 801]
    [[preset]]
    name = "high"
    set = { sand.f_offset = 800 })");
  const std::vector<Input> by_hand = {Must(SetInput(engine_->scene(), "sand.f_offset=800"))};
  for (const auto& inputs : {by_hand, engine_->scene().presets[0].inputs, {Reading("door", 0)}}) {
    Move(1);
    ASSERT_EQ(Move(0.25), 250);
    Do(inputs);
    EXPECT_EQ(Move(0.5), 800);
    EXPECT_EQ(Move(0.875), 875);
  }
}

TEST_F(MidiPlaying, AnUnsetParameterIsTheScenesAndNotTheFaders) {
  Start(kFaderRoute);
  Move(0);
  ASSERT_EQ(Move(1), 1000);
  Set("sand.f_offset=default");
  EXPECT_EQ(Offset(), 500);
}

TEST_F(MidiPlaying, AValueOutOfReachIsPickedUpAtTheEnd) {
  Start("[[route]]\nfrom = 'fader'\nto = 'sand.f_offset'\nout = [400, 100]\ncurve = 'exponential'");
  EXPECT_EQ(Move(0.5), 500);
  EXPECT_NEAR(Move(0), 400, 1e-9);
  EXPECT_NEAR(Move(0.5), 200, 1e-9);
}

TEST_F(MidiPlaying, AScalingFaderAnswersAtOnceAndMeetsTheValueAtTheEnd) {
  Start(std::string(kFaderRoute) + "takeover = 'scale'");
  EXPECT_EQ(Move(0.25), 500);
  EXPECT_EQ(Move(0.625), 750);
  EXPECT_EQ(Move(0.3125), 375);
  EXPECT_EQ(Move(0), 0);
  EXPECT_EQ(Move(0.25), 250);
}

TEST_F(MidiPlaying, AJumpAndASwitchAnswerTheFirstMessage) {
  Start(std::string(kFaderRoute) +
        "takeover = 'jump'\n[[route]]\nfrom = 'fader'\nto = 'main.mute'");
  EXPECT_EQ(Move(1), 1000);
  EXPECT_TRUE(engine_->part(2).parameters().Switch("mute"));
}

TEST_F(MidiPlaying, EachNoteOfAChordHasItsOwnTickPitchAndVelocity) {
  Start("[[route]]\nfrom = 'keys'\nto = 'sand.f_offset'\nout = [0, 1000]");
  Do({Note(1, 69), Note(0.5, 81), Reading("keys", 0.5), Note(0.25, 57), Reading("keys", 0)});
  std::vector<std::pair<double, double>> struck;
  for (int tick = 0; tick < 9; ++tick, Do()) {
    for (const StruckNote& note : engine_->sound().instruments[1].notes)
      struck.emplace_back(std::round(note.hz), note.level);
  }
  using testing::Pair;
  EXPECT_THAT(struck, testing::ElementsAre(Pair(440, 0.2), Pair(880, 0.1), Pair(220, 0.05)));
  EXPECT_EQ(Offset(), 0) << "the release comes after them";
}

TEST_F(MidiPlaying, ARouteReadsThePitchAlsoThroughAFlood) {
  Start("[[route]]\nfrom = 'keys.pitch'\nto = 'sand.f_offset'\nout = [0, 127]");
  Do();
  EXPECT_EQ(Offset(), 500);
  std::vector<Input> flood(1000, Note(1, 20));
  flood.push_back(Note(1, 127));
  Do(flood);
  for (int tick = 0; tick < 256; ++tick) Do();
  EXPECT_EQ(Offset(), 127);
}

TEST_F(MidiPlaying, WhatCannotBeMeantIsRefused) {
  Start();
  const auto check = [&](const Input& input) { return CheckInputs(*engine_, {&input, 1}); };
  EXPECT_THAT(check(Note(1, 60, "door")), FailsWith("only a midi-note sensor"));
  EXPECT_THAT(check(Note(100, 60)), FailsWith("from 0 to 1"));
  EXPECT_THAT(check(Note(1, NAN)), FailsWith("from 0 to 127"));
  const auto route = [](const std::string& keys) {
    return test::TryScene(kKeyboardScene + ("[[route]]\n" + keys));
  };
  EXPECT_THAT(route("from = 'fader.pitch'\nto = 'sand.h'"), FailsWith("gives its reading as"));
  EXPECT_THAT(route("from = 'keys.note'\nto = 'sand.h'"), FailsWith("\"keys.pitch\""));
  EXPECT_THAT(route("from = 'keys'\nto = 'piano.kick'\ntakeover = 'scale'"),
              FailsWith("only for a route to a parameter"));
}

TEST(LatticeNotes, ALoneBellIsHeardAsItsNoteSays) {
  const auto scene = test::MakeScene(R"([[instrument]]
    model = "lattice"
    nx = 1
    mass = 100
    displace = 1
    additive = false
    bell_root_hz = 330
    bell_decay_s = 0.8)");
  Engine engine = Must(Engine::Start(scene));
  const Sound& sound = engine.sound().instruments[0];
  while (sound.notes.empty() && engine.now() < TickAt(5000)) engine.Advance();
  ASSERT_EQ(sound.notes.size(), 1);
  const StruckNote note = sound.notes[0];
  EXPECT_NEAR(note.hz, 330, 0.01);
  float loudest = 0;
  int ticks = 0;
  for (float level = 1; level > 1e-6; ++ticks, engine.Advance()) {
    level = std::ranges::max(sound.tones.placement.level);
    loudest = std::max(loudest, level);
  }
  EXPECT_NEAR(loudest, note.level, 0.1 * note.level);
  EXPECT_NEAR(ticks, 1000 * note.decay_s, 25);
}

}  // namespace
}  // namespace temblor
