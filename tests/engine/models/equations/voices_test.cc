// What a speaker is sent.
#include <cmath>

#include "tests/engine/models/equations/played_equations.h"
#include "tests/engine/voices/recording.h"

namespace temblor::equations {
namespace {

using test::Spectrum;
using voices_test::ClickDb;
using voices_test::kNoClickDb;

// A second of 1 kHz at half of full scale.
Assets ToneFile() {
  std::vector<float> samples(44100);
  for (size_t i = 0; i < samples.size(); ++i)
    samples[i] = 0.5 * std::sin(voices_test::kTurn * i / 44.1);
  const auto bytes = std::make_shared<std::string>(EncodeClip(44100, samples));
  return {{"tone",
           {.size = bytes->size(), .contents = std::make_shared<AssetContents>(bytes, *bytes)}}};
}

std::shared_ptr<const Scene> Voiced(string_view keys, string_view equations = "",
                                    string_view rest = "",
                                    std::vector<std::string> overrides = {}) {
  return test::MakeScene(SceneText(equations, absl::StrCat(rest, "\nvoice = { ", keys, " }")),
                         std::move(overrides), ToneFile());
}

std::vector<float> Hear(const std::shared_ptr<const Scene>& scene, int ms,
                        const std::vector<TimedInput>& inputs = {}) {
  return test::Record(scene, Ticks(ms), inputs)[0];
}

std::span<const float> Span(const std::vector<float>& samples, int from_ms, int to_ms) {
  return std::span(samples).subspan(from_ms * kFramesPerTick, (to_ms - from_ms) * kFramesPerTick);
}

Spectrum Settled(const std::shared_ptr<const Scene>& scene) {
  return Spectrum(Span(Hear(scene, 900), 400, 900));
}

TEST(EquationVoicesTest, ASineIsPureAndAtItsLevel) {
  for (const double hz : {110.0, 997.3, 7040.0, 19000.0}) {
    const Spectrum heard = Settled(Voiced("kind = 'sine', level = 0.5, hz = 'f + 0*t'", "",
                                          absl::StrCat("parameters = { f = ", hz, " }")));
    EXPECT_NEAR(heard.PeakHz(), hz, 0.05);
    EXPECT_NEAR(heard.PeakDb(), -6.02, 0.05);
    EXPECT_LT(heard.SpurDbc(), -100) << hz;
  }
}

TEST(EquationVoicesTest, PartialsAreOvertonesAndNoneAliases) {
  const Spectrum heard = Settled(Voiced(
      "kind = 'sine', hz = 3000, partials = [[2, 0.5], { ratio = 2.5, level = '1/4' }, [9, 1]]"));
  EXPECT_NEAR(heard.PeakDb(2900, 3100), -20, 0.05);
  EXPECT_NEAR(heard.PeakDb(5900, 6100), -26.02, 0.05);
  EXPECT_NEAR(heard.PeakDb(7400, 7600), -32.04, 0.05);
  EXPECT_LT(heard.PeakDb(8000), -120);
}

TEST(EquationVoicesTest, AScaleSnapsToItsNearestPitch) {
  for (const auto& [keys, hz] : std::initializer_list<std::pair<const char*, double>>{
           {"hz = 320, scale = 'pentatonic'", 330},
           {"hz = 430, scale = 'major'", 440},
           {"hz = 140, scale = 'major', root_hz = 400", 400.0 / 3},
           {"hz = 460, scale = 'equal'", 466.16},
           {"hz = 1000, scale = 'harmonics'", 1100},
           {"hz = 900, scale = [1.5, 3]", 990}})
    EXPECT_NEAR(Settled(Voiced(absl::StrCat("kind = 'sine', ", keys))).PeakHz(), hz, 0.05) << keys;
}

TEST(EquationVoicesTest, EveryKindTakesItsPlace) {
  for (const char* kind :
       {"kind = 'sine'", "kind = 'bell', strike = 1", "kind = 'sample', file = 'tone'",
        "kind = 'sample', file = 'tone', strike = 1", "kind = 'wave', signal = 'sin(999*t)'"}) {
    const auto levels = [&](const char* place) {
      std::vector<double> db;
      for (const auto& speaker : test::Record(
               Voiced(absl::StrCat(kind, ", ", place), "", "", {"main.ring=4"}), Ticks(200)))
        db.push_back(test::RmsDb(speaker));
      return db;
    };
    SCOPED_TRACE(kind);
    const std::vector<double> right = levels("angle = '90 + 0*t'");
    EXPECT_GT(right[1], std::max({right[0], right[2], right[3]}) + 15);
    EXPECT_NEAR(levels("angle = -270, distance = 4")[1], right[1] - 12.04, 0.05);
    const double whole = test::RmsDb(Hear(Voiced(kind), 200));
    for (const char* everywhere : {"spread = 360", "elevation = 90"})
      EXPECT_THAT(levels(everywhere), testing::Each(testing::DoubleNear(whole - 6.02, 0.05)));
    const std::vector<double> wide = levels("angle = 90, spread = 180");
    EXPECT_NEAR(wide[1], whole - 3.01, 0.05) << "half of the power is within the middle half";
  }
}

TEST(EquationVoicesTest, ABellIsStruckWithTheValuesOfItsStepAndRingsOn) {
  const std::vector<float> heard =
      Hear(Voiced("kind = 'bell', strike = 'c == 4801 or c == 9601', hz = 'c/10 + 999*(c % 2 == "
                  "0)', decay_s = 2, level = 0.25",
                  "next c = c + 1", "rate_hz = 48000"),
           1400);
  EXPECT_EQ(test::PeakDb(Span(heard, 0, 100)), test::Decibels(0));
  EXPECT_NEAR(test::PeakDb(Span(heard, 100, 200)), -12, 0.5);
  const Spectrum early(Span(heard, 300, 400)), late(Span(heard, 1300, 1400));
  EXPECT_NEAR(early.PeakHz(0, 700), 480.1, 1);
  EXPECT_NEAR(early.PeakHz(700), 960.1, 1);
  EXPECT_NEAR(early.PeakDb(0, 700) - late.PeakDb(0, 700), 30, 0.5);
}

TEST(EquationVoicesTest, ASampleIsPureAtAnySpeed) {
  for (const double speed : {0.25, 0.73, 1.0, -1.5, 4.0}) {
    const Spectrum heard =
        Settled(Voiced(absl::StrCat("kind = 'sample', file = 'tone', level = 1, speed = ", speed)));
    EXPECT_NEAR(heard.PeakHz(), 1000 * std::abs(speed), 0.05);
    EXPECT_NEAR(heard.PeakDb(), -6.02, 0.05);
    EXPECT_LT(heard.SpurDbc(), -80) << speed;
  }
}

TEST(EquationVoicesTest, AWaveIsItsSignalWithoutDcOrImages) {
  for (const int rate : {4000, 48000}) {
    const Spectrum heard =
        Settled(Voiced("kind = 'wave', signal = '500 + 100*sin(2*pi*700*t)', level = 0.005", "",
                       absl::StrCat("rate_hz = ", rate, "\ndt = ", FormatNumber(1.0 / rate))));
    EXPECT_NEAR(heard.PeakHz(), 700, 0.05);
    EXPECT_NEAR(heard.PeakDb(), -6.02, 0.1);
    EXPECT_LT(heard.SpurDbc(), -95) << rate;
  }
}

TEST(EquationVoicesTest, NoStrikeStealOrJumpClicks) {
  constexpr char kBeats[] = "next c = (c + 1) % 37";
  for (const char* keys :
       {"kind = 'bell', strike = 'c == 0', polyphony = 1, level = 0.4",
        "kind = 'sample', file = 'tone', strike = 'c == 0', polyphony = 1, level = 1, offset_s = "
        "'uniform()/2'",
        "kind = 'sine', level = '0.4*(c > 18)', hz = '300 + 200*(c > 9)', angle = '180*(c > 9)'"}) {
    const std::vector<float> heard = Hear(Voiced(keys, kBeats), 400);
    EXPECT_GT(test::PeakDb(heard), -12) << keys;
    EXPECT_LT(ClickDb(heard), kNoClickDb) << keys;
  }
}

TEST(EquationVoicesTest, AFaultFadesTheVoiceAndIsReported) {
  struct Case {
    const char* keys;
    const char* equations;
    const char* report;
  };
  constexpr char kRunaway[] = "x' = 6*(1 + x^2)";  // Infinite after 0.26 s.
  for (const auto& [keys, equations, report] : std::initializer_list<Case>{
           {"kind = 'sine', level = 0.4, hz = '440 + log(bad)'",
            "bad = 1 - 2*(abs(t - 0.3) < 0.05)", "whose hz"},
           {"kind = 'sine', level = '0.4/good'", "good = abs(t - 0.3) > 0.05", "whose level"},
           {"kind = 'sample', file = 'tone', level = 1, speed = '1/good'",
            "good = abs(t - 0.3) > 0.05", "whose speed"},
           {"kind = 'wave', level = 0.4, signal = 'sin(2000*t)/good'", "good = abs(t - 0.3) > 0.05",
            "whose signal"},
           {"kind = 'bell', level = 0.2, strike = 'sin(99*t) > 0', hz = '440/good'",
            "good = abs(t - 0.3) > 0.05", "whose hz"},
           {"kind = 'sine', level = 0.4, hz = '300 + 100*atan(x)'", kRunaway, "started again"},
           {"kind = 'wave', level = 0.4, signal = 'sin(2000*t) + x/100'", kRunaway,
            "started again"}}) {
    SCOPED_TRACE(keys);
    Engine engine = Must(Engine::Start(Voiced(
        keys, equations, absl::StrCat("rate_hz = 48000\ndt = ", FormatNumber(1.0 / 48000)))));
    const std::vector<float> heard = test::Record(engine, Ticks(500))[0];
    EXPECT_LT(ClickDb(heard), kNoClickDb);
    EXPECT_LT(test::PeakDb(heard), 0);
    EXPECT_GT(test::PeakDb(Span(heard, 450, 500)), -15) << "it comes back";
    EXPECT_THAT(engine.part(0).model().LastFault().value_or(Fault()).what,
                testing::HasSubstr(report));
  }
}

TEST(EquationVoicesTest, NoActionClicks) {
  const auto scene = Voiced("kind = 'wave', signal = 'x', level = 0.3", "x'' = -x",
                            "rate_hz = 48000\ndt = 0.05\nstart = { x = 1 }");
  std::vector<TimedInput> inputs;
  for (const auto& [tick, action] : {std::pair(100, "it.set_x"), {200, "it.kick"}})
    inputs.push_back(
        {TickAt(tick), Must(ActionInput(*scene, action, std::array{-1.0 + tick / 100.0}))});
  inputs.push_back({TickAt(300), Must(ActionInput(*scene, "it.restart", {}))});
  const std::vector<float> heard = Hear(scene, 500, inputs);
  EXPECT_LT(ClickDb(heard), kNoClickDb);
  EXPECT_NEAR(test::PeakDb(Span(heard, 450, 500)), -10.5, 0.5);
}

TEST(EquationVoicesTest, AWaveDipsWhenAnotherCopyThatItReadsJumps) {
  for (const char* signal : {"x[1]", "mean(x)"}) {
    const auto scene =
        Voiced(absl::StrCat("kind = 'wave', level = 0.2, signal = '", signal, " + sin(900*t)'"),
               "x' = 4*(i == 1)", "copies = 2\nlimit = 1\nrate_hz = 48000\ndt = 2e-5");
    const std::vector<float> heard = Hear(
        scene, 600, {{TickAt(420), Must(ActionInput(*scene, "it.set_x[1]", std::array{-1.0}))}});
    EXPECT_LT(ClickDb(heard), kNoClickDb) << signal;
    EXPECT_GT(test::PeakDb(Span(heard, 550, 600)), -15) << signal;
  }
}

TEST(EquationVoicesTest, AStruckNoteSeesThePulseThatStruckItAtAnyRate) {
  for (const int rate : {100, 1000, 48000}) {
    const auto scene = test::MakeScene(
        SceneText("", absl::StrCat("voice = { kind = 'bell', strike = 'door.event', level = "
                                   "'0.5*door.event' }\nrate_hz = ",
                                   rate, "\n[[sensor]]\nname = 'door'")));
    for (const int tick : {13, 14}) {
      const Input trigger{.kind = Input::Kind::kTrigger, .target = "door"};
      EXPECT_NEAR(test::PeakDb(Hear(scene, 100, {{TickAt(tick), trigger}})), -6, 0.5) << rate;
    }
  }
}

TEST(EquationVoicesTest, OneThatJoinsLateGetsTheSameSamples) {
  constexpr char kEveryVoice[] = R"toml(
    copies = 3
    rate_hz = 2500
    start = { x = 1 }
    voice = [
      { kind = "sine", hz = "300 + 99*x", partials = [[2, "x"]], angle = "40*x", spread = "99*x" },
      { kind = "bell", strike = "x > 0", hz = "500*i", polyphony = 3, partials = [[2.7, 0.5]] },
      { kind = "sample", file = "tone", speed = "1 + x/2", length_s = 0.0301 },
      { kind = "sample", file = "tone", strike = "x < 0", speed = "3*uniform()", polyphony = 2 },
      { kind = "wave", signal = "x^3" },
    ])toml";
  const auto scene = test::MakeScene(SceneText("x'' = -400*i*x", kEveryVoice),
                                     {"main.ring=3", "it.gain_db=-6"}, ToneFile());
  const test::Recording whole = test::Record(scene, Ticks(1600));
  Engine engine = Must(Engine::Start(scene));
  while (engine.now() < TickAt(437)) engine.Advance();
  Engine joined = Must(Engine::Restore(scene, engine.Save()));
  const test::Recording late = test::Record(joined, Ticks(1600 - 437));
  for (size_t speaker = 0; speaker < whole.size(); ++speaker)
    EXPECT_LT(test::DifferenceDb(Span(whole[speaker], 1437, 1600), Span(late[speaker], 1000, 1163)),
              -120);
  EXPECT_GT(test::RmsDb(late[0]), -30);
}

}  // namespace
}  // namespace temblor::equations
