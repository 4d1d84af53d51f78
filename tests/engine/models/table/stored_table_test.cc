#include "engine/models/table/stored_table.h"

#include <cmath>

#include <absl/strings/escaping.h>

#include "engine/math/random.h"
#include "engine/models/table/playhead.h"
#include "tests/engine/models/table/played_table.h"

namespace temblor::table {
namespace {

using test::Must;
using testing::ElementsAre;

absl::StatusOr<StoredTable> Opened(std::string bytes) {
  const auto owner = std::make_shared<std::string>(std::move(bytes));
  return StoredTable::Open(std::make_shared<AssetContents>(owner, *owner));
}

DataTable SmallTable() {
  return {.columns = {{"A (m)", "a", "m", {1.5, NAN, -2}}, {"b", "b", "", {0.1 + 0.2, 7e-20, 9}}},
          .times = {10, 11, 14},
          .time_kind = DataTable::TimeKind::kSeconds,
          .time_header = "t",
          .notes = {"n"},
          .warnings = {"w"}};
}

TEST(StoredTable, KeepsEveryNumberExactlyInAsFewBytesAsItsDigitsNeed) {
  Random random(1);
  for (const auto& [most, width] : {std::pair(127, 1), {32767, 2}, {2'000'000'000, 4}, {0, 8}}) {
    for (const double divisor : {1.0, 100.0, 1e9}) {
      std::vector<double> values(1000);
      for (double& value : values) {
        value =
            most == 0 ? random.Between(-1, 1) : std::round(random.Between(-most, most)) / divisor;
      }
      std::string bytes;
      PackedColumn column = PackedColumn::Pack(values, bytes);
      EXPECT_EQ(bytes.size(), values.size() * width);
      string_view left = bytes;
      ASSERT_TRUE(column.Attach(values.size(), left));
      for (size_t row = 0; row < values.size(); ++row) ASSERT_EQ(column[row], values[row]);
    }
  }
}

// Logged sessions hold such bytes, under such a name.
TEST(StoredTable, OpensTheBytesOfItsFirstVersion) {
  const StoredTable table = Must(Opened(absl::HexStringToBytes(
      "54424c31d2000000030000000201000000740000000000000000000024400000000000002c40030000000100"
      "00000100000001000000000000000000803e0000803f020000000100000061050000004120286d2901000000"
      "6d00000000000000c0000000000000f83fe803ffff0000e803ffff00000100000062010000006200000000df"
      "f9ffea0ca9f43b000000000000224021000000e80321000000e803010200010101713d0ad7a370ffbf703d0a"
      "d7a370f73f080000fb7e6abc7493783ff4fdd478e9a6214001000000010000006e0100000001000000770019"
      "640f0fec02343333333333d33fdff9ffea0ca9f43b0000000000002240")));
  ASSERT_EQ(table.rows(), 3);
  EXPECT_EQ(table.positions[1], 0.25);
  EXPECT_EQ(table.columns[0].values[1], 1.5);
  EXPECT_TRUE(table.columns[0].values.IsGap(1));
  EXPECT_EQ(table.columns[1].values[0], 0.1 + 0.2);
  EXPECT_EQ(table.chart.columns[0].unit, "m");
  EXPECT_THAT(table.chart.columns[0].highs, ElementsAre(1000, -1, 0));
  EXPECT_THAT(table.warnings, ElementsAre("w"));
  EXPECT_THAT(Must(test::TableScene("t,x\n1,2\n", "TIME = 't'"))->source.assets,
              ElementsAre(testing::Key("a.csv\ttable;time = \"t\";")));
}

TEST(StoredTable, RefusesOrSurvivesDamage) {
  const std::string bytes = Must(StoredTable::Encode(SmallTable()));
  for (size_t size = 0; size < bytes.size(); ++size)
    ASSERT_THAT(Opened(bytes.substr(0, size)), test::FailsWith("damaged"));
  Random random(2);
  for (int trial = 0; trial < 3000; ++trial) {
    std::string damaged = bytes;
    damaged[random.Below(static_cast<int>(bytes.size()))] = static_cast<char>(random.Next());
    const absl::StatusOr<StoredTable> table = Opened(damaged);
    if (!table.ok()) continue;
    Playhead playhead(*table, {.seconds = 0.01, .line = true, .mean = true});
    for (int tick = 0; tick < 12; ++tick) {
      playhead.Advance(1, true);
      for (int k = 0; k < std::ssize(table->columns); ++k)
        ASSERT_TRUE(std::isfinite(playhead.Value(k)));
    }
  }
}

TEST(StoredTable, ChartsEveryPeakOfALongSeries) {
  DataTable data{.columns = {{"x", "x", "", std::vector<double>(100'000, 1)}}};
  for (int row = 0; row < 100'000; ++row) data.times.push_back(row);
  data.columns[0].values[50'001] = 9;
  const Chart chart = Must(Opened(Must(StoredTable::Encode(data)))).chart;
  ASSERT_EQ(chart.counts.size(), 1001);
  EXPECT_EQ(std::ranges::count(chart.columns[0].highs, 0), 1000);
  EXPECT_EQ(chart.columns[0].highs[500], Chart::kTop);
  EXPECT_EQ(chart.columns[0].lows[500], 0);
}

}  // namespace
}  // namespace temblor::table
