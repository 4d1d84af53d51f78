// Holds the built-in pieces to what docs/reference/pieces.md says of them, and prints their
// figures.
#include <algorithm>
#include <chrono>
#include <iostream>

#include <absl/strings/match.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include "engine/scene/built_in.h"
#include "tests/pieces/audition.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor::test {
namespace {

using namespace std::chrono_literals;

constexpr double kAlike = 0.15;    // A Difference.
constexpr double kRepeats = 0.78;  // A likeness.
constexpr size_t kFiveMinutes = 5min / kColumnTime;

// Every built-in scene is a piece, but for the plain ones and the papers' figures.
std::vector<std::string> Pieces() {
  std::vector<std::string> names;
  for (const auto& [name, text] : BuiltInScenes()) {
    if (!absl::EndsWith(name, "-plain") && !name.starts_with("scratch-6") &&
        !name.starts_with("fracwave-"))
      names.push_back(name);
  }
  return names;
}

// How far the next three seconds would differ, if a visitor came now.
double Answer(const Audition& audition) {
  Audition visited = audition.Fork();
  visited.Visit();
  return Difference(visited.Play(3s).spectrogram(), audition.Fork().Play(3s).spectrogram());
}

double NoveltyOfSecondHalf(std::span<const Column> sound) {
  return Novelty(sound.first(kFiveMinutes), sound.subspan(kFiveMinutes));
}

// Somebody stays in the doorway for half a minute.
void ExpectBearsACrowd(Audition audition) {
  for (int visit = 0; visit < 15; ++visit) {
    audition.Visit();
    audition.Play(2s);
  }
  EXPECT_GT(audition.loudness().integrated_lufs, -36);
  EXPECT_LT(audition.loudness().integrated_lufs, -14);
  EXPECT_EQ(audition.limited().count(), 0);
  EXPECT_EQ(audition.faults(), 0);
}

class Piece : public testing::TestWithParam<std::string> {};

// One test, since ten minutes of a piece take seconds to play.
TEST_P(Piece, MeetsItsFigures) {
  Audition audition(MakeScene(GetParam()));
  Loudness first_five;
  std::vector<double> answers;
  for (int minute = 1; minute <= 10; ++minute) {
    audition.Play(1min);
    if (minute == 5) first_five = audition.loudness();
    if (minute % 2 == 1) answers.push_back(Answer(audition));
    if (minute == 8) ExpectBearsACrowd(audition.Fork());
  }
  EXPECT_GE(first_five.range_lu, 8);
  EXPECT_GE(first_five.integrated_lufs, -26);
  EXPECT_LE(first_five.integrated_lufs, -18);
  EXPECT_EQ(audition.limited().count(), 0);
  EXPECT_EQ(audition.faults(), 0);

  const Repeat repeat = ClosestRepeat(audition.spectrogram());
  EXPECT_LT(repeat.likeness, kRepeats) << repeat.at_s << " s returns after " << repeat.after_s;
  const double novelty = NoveltyOfSecondHalf(audition.spectrogram());
  EXPECT_GT(novelty, kAlike) << "the second five minutes bring nothing new";
  EXPECT_THAT(answers, testing::Each(testing::Gt(kAlike)));

  std::cout << absl::StrFormat(
      "%s: %.1f LUFS, %.1f LU, closest repeat %.2f, novelty %.2f, weakest answer %.2f\n",
      GetParam(), first_five.integrated_lufs.value_or(0), first_five.range_lu.value_or(0),
      repeat.likeness, novelty, std::ranges::min(answers));
}

TEST_P(Piece, ComesRoundNoSoonerThanInTenMinutesIfAtAll) {
  const auto scene = MakeScene(GetParam());
  EXPECT_EQ(scene->loop.has_value(), !scene->cues.empty()) << "its cues would run out";
  EXPECT_GE(scene->loop.value_or(10min), 10min);
  for (const InstrumentSpec& instrument : scene->instruments) {
    if (instrument.model->name != "table") continue;
    EXPECT_GE(instrument.parameters.Number("seconds"), 600);
    EXPECT_TRUE(instrument.parameters.Switch("loop"));
  }
}

INSTANTIATE_TEST_SUITE_P(BuiltIn, Piece, testing::ValuesIn(Pieces()), [](const auto& piece) {
  return absl::StrReplaceAll(piece.param, {{"-", "_"}});
});

// Two steady drives, at 0.3 and 0.41 Hz, bring it back to the same place every 100 s.
TEST(PieceMeasures, FindThatThePlainLatticeIsNoPiece) {
  Audition audition(MakeScene("lattice-plain"));
  EXPECT_LT(audition.Play(5min).loudness().range_lu.value(), 4);
  const Repeat repeat = ClosestRepeat(audition.Play(5min).spectrogram());
  EXPECT_GT(repeat.likeness, kRepeats);
  EXPECT_EQ(repeat.after_s, 100);
  EXPECT_LT(NoveltyOfSecondHalf(audition.spectrogram()), kAlike / 2);
  EXPECT_EQ(Answer(audition), 0);
  std::cout << absl::StrFormat("lattice-plain: closest repeat %.2f\n", repeat.likeness);
}

TEST(PieceMeasures, NoticeTheLimiter) {
  EXPECT_GT(Audition(MakeScene("scratch-plain", {"scratch.gain_db=24"})).Play(1s).limited(), 500ms);
}

}  // namespace
}  // namespace temblor::test
