#include "tests/support/playing.h"

#include <cmath>

#include "engine/math/random.h"
#include "tests/engine/models/table/played_table.h"
#include "tests/support/spectrum.h"

namespace temblor {
namespace {

using test::Must;
using test::PlayedTable;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;

constexpr char kUneven[] = "time,x\n10,1\n11,2\n13,-4\n";

TEST(Table, PlaysTheFirstRowAtZeroAndTheLastAtItsSeconds) {
  PlayedTable table(kUneven, "time = 'time'\nseconds = 3\nloop = false");
  EXPECT_THAT(table.Rows("x", 9000), ElementsAre(Pair(0, 1), Pair(1000, 2), Pair(3000, -4)));
  EXPECT_EQ(table["x"], -4);
  EXPECT_EQ(table["progress"], 1);
}

TEST(Table, SpacesRowsWithoutATimeEvenly) {
  EXPECT_THAT(PlayedTable("x\n5\n7\n6\n", "seconds = 0.1\nloop = false").Rows("x", 200),
              ElementsAre(Pair(0, 5), Pair(50, 7), Pair(100, 6)));
}

TEST(Table, LoopsWithoutDrifting) {
  PlayedTable table(kUneven, "time = 'time'\nseconds = 0.3");
  table.Run(100 * 300);
  EXPECT_THAT(table.Rows("x", 302),
              ElementsAre(Pair(0, -4), Pair(1, 1), Pair(100, 2), Pair(300, -4), Pair(301, 1)));
}

TEST(Table, HoldsOrDrawsALineBetweenRows) {
  EXPECT_EQ(PlayedTable(kUneven, "time = 'time'\nseconds = 3").Run(2500)["x"], 2);
  PlayedTable line(kUneven, "time = 'time'\nseconds = 3\nbetween = 'line'");
  EXPECT_NEAR(line.Run(250)["x"], 1.25, 1e-12);
  EXPECT_NEAR(line.Run(2250)["x"], -2.5, 1e-12);
  EXPECT_NEAR(line["progress"], 2.5 / 3, 1e-12);
}

TEST(Table, HoldsTheLastValueThroughAnEmptyCellAlsoAfterASeek) {
  PlayedTable table("x,y\n1,\n2,20\n3,\n4,\n5,50\n", "seconds = 0.04\nloop = false");
  EXPECT_EQ(table.Item("filled", 0), 1);
  EXPECT_EQ(table.Item("filled", 1), 0);
  EXPECT_THAT(table.Rows("y", 50),
              ElementsAre(Pair(0, 20), Pair(10, 20), Pair(20, 20), Pair(30, 20), Pair(40, 50)));
  EXPECT_EQ(table.Seek(0.8)["y"], 20);
  EXPECT_EQ(table.Seek(0.25).Item("filled", 1), 1);
}

TEST(Table, LetsTheRowsOfOneTickFollowOneAnotherOrGivesTheirMean) {
  const std::string csv = "time,x\n0,9\n1,1\n1,2\n1,6\n2,7\n2,8\n";
  for (const std::string between : {"hold", "line"}) {
    const std::string keys = "time = 'time'\nseconds = 0.02\nbetween = '" + between + "'\n";
    EXPECT_THAT(PlayedTable(csv, keys).Rows("x", 23),
                ElementsAre(Pair(0, 9), Pair(10, 1), Pair(11, 2), Pair(12, 6), Pair(20, 7),
                            Pair(21, 8), Pair(22, 9)));
    EXPECT_THAT(PlayedTable(csv, keys + "same_tick = 'mean'").Rows("x", 22),
                ElementsAre(Pair(0, 9), Pair(10, 3), Pair(20, 7.5), Pair(21, 9)));
  }
}

TEST(Table, WarnsWhenRowsWouldComeLate) {
  std::string csv = "x\n";
  for (int row = 0; row <= 3000; ++row) absl::StrAppend(&csv, row % 7, "\n");
  PlayedTable table(csv, "seconds = 1");
  EXPECT_THAT(table.info().warnings, ElementsAre(HasSubstr("up to 2.0 s late")));
  EXPECT_NEAR(table.Run(1500)["progress"], 0.5, 1e-9);
  EXPECT_THAT(PlayedTable(csv, "seconds = 1\nsame_tick = 'mean'").info().warnings, ElementsAre());
}

TEST(Table, FollowsSpeedPauseAndSeek) {
  PlayedTable table(kUneven, "time = 'time'\nseconds = 3\nloop = false\npaused = true");
  EXPECT_THAT(table.Rows("x", 10), ElementsAre());
  table.Set("speed=4").Set("paused=false");
  EXPECT_THAT(table.Rows("x", 300), ElementsAre(Pair(0, 1), Pair(250, 2)));
  table.Set("paused=true").Seek(0.1).Run(20);
  EXPECT_NEAR(table["progress"], 0.1, 1e-12);
  EXPECT_EQ(table["x"], 1);
  table.Seek(0.5).Set("paused=false");
  EXPECT_THAT(table.Rows("x", 999), ElementsAre(Pair(375, -4)));
  EXPECT_THAT(table.Seek(0).Rows("x", 2), ElementsAre(Pair(0, 1)));
}

TEST(Table, GivesTheFirstToTheNinetyNinthPercentileAsTheUsualRange) {
  std::string csv = "Depth (km),flat,rare\n";
  for (int row = 0; row <= 200; ++row)
    absl::StrAppend(&csv, row * 37 % 201, ",5,", row == 9 ? 1 : 0, "\n");
  const PlayedTable table(csv, "");
  const auto range = [&](int k) {
    return std::pair(table.info().outputs[k].low, table.info().outputs[k].high);
  };
  EXPECT_THAT(NamesOf(table.info().outputs),
              ElementsAre("depth", "flat", "rare", "row", "progress", "filled"));
  EXPECT_THAT(range(0), Pair(2, 198));
  EXPECT_THAT(range(1), Pair(4, 6));
  EXPECT_THAT(range(2), Pair(0, 1));
}

TEST(Table, APitchFollowsAColumnWithinACent) {
  const std::vector<double> pitches = {110, 1234.56, 61.735, 440.25, 3520};
  std::string csv = "hz\n";
  for (const double hz : pitches) absl::StrAppend(&csv, hz, "\n");
  const auto scene = Must(test::TableScene(csv, R"(seconds = 4
    loop = false
    [[instrument]]
    model = "equations"
    voice = { kind = "sine", hz = "it.hz" })"));
  const std::vector<float> heard = test::Record(scene, Ticks(5000))[0];
  for (size_t row = 0; row < pitches.size(); ++row) {
    const test::Spectrum spectrum({&heard[48000 * row + 9600], 38400});
    EXPECT_NEAR(1200 * std::log2(spectrum.PeakHz() / pitches[row]), 0, 1) << pitches[row];
  }
}

TEST(Table, TenThousandEventsGiveTenThousandStrikesEachWithItsOwnRow) {
  Random random(1);
  std::string csv = "time,hz\n";
  double time = 0;
  for (int row = 0; row < 10'000; ++row) {
    // Most come in bursts, and many at the very same time.
    time += random.Below(3) == 0 ? random.Below(100) : random.Below(2) * 0.25;
    absl::StrAppend(&csv, FormatNumber(time), ",", 200 + row, "\n");
  }
  PlayedTable table(csv, R"(time = "time"
    seconds = 20
    loop = false
    [[instrument]]
    model = "equations"
    voice = { kind = "bell", strike = "it.row", hz = "it.hz", decay_s = 0.02 })");
  int strikes = 0;
  for (int tick = 0; tick < 22'000; ++tick) {
    for (const StruckNote& note : table.Run(1).engine().sound().instruments[1].notes)
      ASSERT_EQ(note.hz, 200 + strikes++);
  }
  EXPECT_EQ(strikes, 10'000);
}

TEST(Table, NamesWhatIsWrong) {
  EXPECT_THAT(test::TryScene("instrument.model = 'table'"), test::FailsWith("the key \"file\""));
  EXPECT_THAT(test::TableScene(kUneven, "time = 'when'"), test::FailsWith("\"when\""));
  EXPECT_THAT(test::TableScene("x\n1\n-1e200\n", ""), test::FailsWith("\"x\" holds -1e+200"));
}

}  // namespace
}  // namespace temblor
