#include "engine/models/fracwave/score.h"

#include <set>

#include "tests/engine/signal/listening.h"

namespace temblor::fracwave {
namespace {

using test::FailsWith;
using testing::ElementsAre;

constexpr const char* kThreeCells = "cell = [{name = 'p', a = 10}, {name = 'q'}, {name = 'r'}]\n";

absl::StatusOr<Score> ScoreOf(const std::string& text, uint64_t seed = 0) {
  return ReadScore(test::Must(ParseToml(kThreeCells + text, "score.toml")), seed);
}

Stream LastStream(const std::string& text) { return test::Must(ScoreOf(text)).streams.back(); }

TEST(FracWaveScore, CellsAloneAreSequencedAsWritten) {
  EXPECT_THAT(LastStream(""), ElementsAre(0, 1, 2));
}

TEST(FracWaveScore, AStreamIsOneCellOfTheNextStep) {
  EXPECT_THAT(LastStream("stream = [{name = 'pq', sequence = ['p', 'Q']},"
                         "{name = 'all', sequence = ['pq', 'r'], permutations = 2, repeat = 2}]"),
              ElementsAre(0, 1, 2, 2, 0, 1, 0, 1, 2, 2, 0, 1));
}

TEST(FracWaveScore, PermutationsVisitEveryOrder) {
  const Stream stream =
      LastStream("stream = {name = 's', sequence = ['p', 'q', 'r'], permutations = 6}");
  std::set<Stream> orders;
  for (auto at = stream.begin(); at != stream.end(); at += 3) orders.emplace(at, at + 3);
  EXPECT_EQ(orders.size(), 6);
}

TEST(FracWaveScore, MutationMovesOneParameterAtATimeByItsShareAndStaysInRange) {
  const std::string text =
      "stream = {name = 's', mutate = 'p', cells = 500, percent = {a = 20, x0 = 10, alpha = 900}}";
  const Score score = test::Must(ScoreOf(text));
  const auto scene = test::MakeScene(test::SoloText("fracwave", ""));
  const CellSpec instrument = CellSpec::OfInstrument(scene->instruments[0].parameters);
  const Stream& stream = score.streams.back();
  ASSERT_EQ(stream.size(), 500);

  Cell before(score.cells[stream[0]], instrument, 0);
  EXPECT_EQ(before[kA], 10);
  double widest_a = 0;
  double widest_x0 = 0;
  for (const int index : stream) {
    const Cell cell(score.cells[index], instrument, 0);
    int moved = 0;
    for (int field = 0; field < kFields; ++field)
      moved += cell.values[field] != before.values[field];
    EXPECT_LE(moved, 1);
    EXPECT_THAT(cell[kAlpha], testing::AllOf(testing::Ge(0), testing::Le(1)));
    widest_a = std::max(widest_a, std::abs(cell[kA] - before[kA]));
    widest_x0 = std::max(widest_x0, std::abs(cell[kX0] - before[kX0]));
    before = cell;
  }
  EXPECT_NEAR(widest_a, 0.95, 0.05);       // Half of 20% of 10.
  EXPECT_NEAR(widest_x0, 0.0475, 0.0025);  // A value of 0 counts as 1.
  EXPECT_NE(test::Must(ScoreOf(text, 7)).cells.back().mutation, score.cells.back().mutation);
}

TEST(FracWaveScore, ALayerGoesRoundItsSoundsAndItsTranspositions) {
  const Score score = test::Must(
      ScoreOf("palette = [{name = 'low', stream = 'p', duration_ms = 1000, transpose = -12},"
              "{name = 'short', stream = 'q', duration_ms = 200}]\n"
              "layer = {sequence = ['low', 'short'], transpose = [0, 1, 2], rest_ms = 7}"));
  std::vector<double> semitones;
  for (const Segment& segment : score.layers[0].segments) semitones.push_back(segment.semitones);
  EXPECT_THAT(semitones, ElementsAre(-12, 1, -10, 0, -11, 2));
  EXPECT_EQ(score.layers[0].segments[0].until_next_ms, 1000 - 100 + 7);
  EXPECT_EQ(score.layers[0].segments[1].until_next_ms, 200 - 100 + 7);
}

TEST(FracWaveScore, LayersSoundTogetherInTriangularWindows) {
  test::Solo solo("fracwave",
                  "table_size = 16\noversampling = 4\nf_osc = 500\nf_ref = 0\n"
                  "cell = {name = 'c', duration_ms = 5000}\n"
                  "palette = {name = 's', stream = 'c', duration_ms = 1000}\n"
                  "layer = [{sequence = 's', rest_ms = 2000},"
                  "{sequence = 's', rest_ms = 2000, transpose = 7, start_ms = 500}]");
  solo.Play(230);
  const test::Spectrum quarter(solo.Play(40));
  solo.Play(460);
  const test::Spectrum three_quarters(solo.Play(40));
  solo.Play(210);
  const test::Spectrum end(solo.Play(40));
  EXPECT_GT(quarter.PeakDb(450, 550), -50);
  EXPECT_NEAR(three_quarters.PeakDb(450, 550), quarter.PeakDb(450, 550), 0.2);
  EXPECT_NEAR(three_quarters.PeakDb(740, 760), quarter.PeakDb(450, 550), 0.5);
  EXPECT_NEAR(end.PeakDb(740, 760), three_quarters.PeakDb(740, 760) + 6, 0.3);
  EXPECT_EQ(solo.Output("cell", 0), 0);
  EXPECT_EQ(solo.Output("cell", 1), 1);
}

TEST(FracWaveScore, CellsLastTheirDurationsAndTakeTheRestFromTheInstrument) {
  test::Solo solo("fracwave", "cell = [{name = 'p', duration_ms = 30}, {name = 'q'}]");
  solo.Set("duration_ms=50");
  for (const auto& [ms, cell] : {std::pair{30, 1}, {1, 2}, {49, 2}, {1, 1}}) {
    solo.Play(ms);
    EXPECT_EQ(solo.Output("cell"), cell);
    EXPECT_EQ(solo.Output("new_cell"), ms == 1 ? 1 : 0);
  }
}

TEST(FracWaveScore, RefusesAScoreThatWouldGrowTooLarge) {
  std::string doubling = "[[stream]]\nname = 's0'\nsequence = 'p'\n";
  for (int step = 1; step < 100; ++step) {
    absl::StrAppend(&doubling, "[[stream]]\nname = 's", step, "'\nsequence = 's", step - 1,
                    "'\nrepeat = 2\n");
  }
  EXPECT_THAT(ScoreOf(doubling), FailsWith("would grow to 16383 cells, and the limit is 10000"));
  EXPECT_THAT(ScoreOf("stream = {name = 's', sequence = 'p', repeat = 9999, permutations = 9999}"),
              FailsWith("99980001 cells"));
  EXPECT_THAT(ScoreOf("palette = {name = 's', stream = 'p'}\n"
                      "layer = {sequence = 's', repeat = 9999, transpose = [0, 1]}"),
              FailsWith("19998 segments"));
}

TEST(FracWaveScore, RefusesMistakesByLineAndName) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"stream = {name = 's', sequence = ['s']}", "score.toml:2: sequence"},
           {"stream = {name = 's', sequence = []}", "needs at least one cell"},
           {"stream = {name = 's', sequense = ['p']}", "sequence"},
           {"stream = {name = 'P', sequence = ['q']}", "already taken"},
           {"stream = {sequence = ['q']}", "name"},
           {"stream = {name = 's', mutate = 'p'}", "needs what mutates"},
           {"stream = {name = 's', mutate = 'p', percent = {alfa = 1}}", "alpha"},
           {"stream = {name = 's', percent = {a = 1}}", "mutate"},
           {"stream = [{name = 's', sequence = ['p', 'q']},"
            "{name = 't', mutate = 's', percent = {a = 1}}]",
            "needs a cell"},
           {"stream = 3", "table"},
           {"palette = {name = 's', stream = 'nothing'}", "nothing"},
           {"layer = {sequence = ['p']}", "palette sound"},
       }) {
    EXPECT_THAT(ScoreOf(text), FailsWith(message)) << text;
  }
  EXPECT_THAT(test::TryScene(test::SoloText("fracwave", "cell = {name = 'c', alpha = 2}")),
              FailsWith(":4: alpha"));
}

}  // namespace
}  // namespace temblor::fracwave
