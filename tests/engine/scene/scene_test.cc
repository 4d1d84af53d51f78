#include "engine/scene/scene.h"

#include "base/text_decoding.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor {
namespace {

using test::FailsWith;
using test::Must;

constexpr const char* kChain = "[[instrument]]\nmodel = 'frenkel-kontorova'\nname = 'sand'\n";

absl::Status Read(const std::string& text, std::vector<std::string> overrides = {}) {
  return ParseScene({.name = "s.toml", .text = text, .overrides = std::move(overrides)}).status();
}

std::string StateAfterAMoment(const std::string& bytes) {
  Engine engine =
      Must(Engine::Start(Must(ParseScene({.name = "s.toml", .text = Must(DecodeText(bytes))}))));
  for (int tick = 0; tick < 50; ++tick) engine.Advance();
  return engine.Save();
}

TEST(Scene, TheSmallestIsOneModelOnAStereoPair) {
  const auto scene = test::MakeScene("[[instrument]]\nmodel = 'frenkel-kontorova'");
  EXPECT_EQ(scene->instruments[0].name, "frenkel-kontorova");
  EXPECT_THAT(scene->rooms[0].angles, testing::ElementsAre(0.75, 0.25));
  EXPECT_THAT(scene->groups[0].speakers, testing::ElementsAre(0, 1));
}

TEST(Scene, AMistakeIsShownWithItsLineItsKeyAndTheCure) {
  const std::pair<const char*, const char*> mistakes[] = {
      {"particels = 3", "s.toml:4: unknown key \"particels\"; did you mean \"particles\"?"},
      {"b = nan", "s.toml:4: b: must be a number from 0 to 100"},
      {"b = '3'", "s.toml:4: b: must be a number"},
      {"particles = 3.5", "s.toml:4: particles: must be a whole number from 1 to 16384"},
      {"particles = 1e9", "from 1 to 16384"},
      {"dt = 0.9", "s.toml:4: dt: 0.9 is unstable"},
      {"x_index = 35", "s.toml:4: x_index: must be from 0 to 34"},
      {"combinations = [{ parameter = 'x_index', values = [0, 35] }]",
       "x_index: must be from 0 to 34"},
      {"combinations = [{ parameter = 'particles', values = [3] }]", "cannot change while playing"},
      {"rooms = ['mian']", "did you mean \"main\"?"},
      {"b = 1\nB = 2", "s.toml:5: B: already given"},
      {"b = 1,5", "decimal point"},
      {"b = “1”", "straight quotes"},
      {"[[room]]\nring = 3\ngroups = { a = [1, 2] }", "s.toml:6: groups: speaker 3 is in no group"},
      {"[[room]]\nring = 2\ngroups = { a = [1, 2], b = [2] }", "already in group \"a\""},
      {"[[room]]\nring = 257", "from 1 to 256"},
      {"[[room]]\nname = 'sand'", "sand"},
      {"[[route]]\nfrom = 'sand.loudnes'\nto = 'sand.b'", "s.toml:5: from: unknown output"},
      {"[[route]]\nfrom = 'sand.loudness'\nto = 'sand.b'\nout = [0, 101]",
       "s.toml:7: out: must be a number from 0 to 100"},
      {"[[preset]]\nname = 'p'\nset = { sand.b = -1 }", "s.toml:6"},
      {"[[instrument]]\nmodel = 'latice'", "did you mean \"lattice\"?"},
  };
  for (const auto& [lines, message] : mistakes) {
    const absl::Status status = Read(kChain + std::string(lines));
    EXPECT_THAT(status, FailsWith(message)) << lines;
    EXPECT_TRUE(absl::IsInvalidArgument(status));
  }
}

TEST(Scene, AWrongOverrideIsBlamedItself) {
  EXPECT_THAT(Read(kChain, {"sand.b=-1"}), FailsWith("--set sand.b=-1: b: must be"));
  EXPECT_THAT(Read(kChain, {"snad.b=1"}), FailsWith("did you mean \"sand\"?"));
  EXPECT_THAT(Read(kChain, {"sand.b"}), FailsWith("--set sand.b"));
}

TEST(Scene, LimitsAreRefusedAtOnce) {
  EXPECT_THAT(Read(""), FailsWith("at least one [[instrument]]"));
  EXPECT_THAT(Read(std::string(kMaxSceneBytes + 1, '\n')), FailsWith("1 MiB"));
  EXPECT_THAT(Read("a = " + std::string(100000, '[')), FailsWith("nested more than 16"));
  std::string dotted;
  for (int i = 0; i < 100000; ++i) dotted += "a.";
  EXPECT_THAT(Read(dotted + "a = 1"), FailsWith("nested more than 16"));
  EXPECT_THAT(Read("format = 3\nnew_key = 1"), FailsWith("upgrade Temblor"));
}

TEST(Scene, SoundsTheSameFromAnyEditor) {
  const std::string clean = kChain + std::string("b = 2.0\n");
  std::string little = "\xff\xfe";
  std::string big;
  std::string dos = "\xef\xbb\xbf";
  for (const char c : clean) {
    little += {c, '\0'};
    big += {'\0', c};
    dos += c == '\n' ? "\r\n" : std::string(1, c);
  }
  const std::string shouted = "[[Instrument]]\nMODEL = 'Frenkel_Kontorova'\nName = 'Sand'\nB = 2";
  for (const std::string& bytes : {little, big, dos, shouted, "title = 'Caf\xe9'\n" + clean}) {
    EXPECT_TRUE(StateAfterAMoment(bytes) == StateAfterAMoment(clean)) << bytes;
  }
  EXPECT_FALSE(StateAfterAMoment(kChain) == StateAfterAMoment(clean));
}

}  // namespace
}  // namespace temblor
