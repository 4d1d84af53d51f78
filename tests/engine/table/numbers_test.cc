#include <absl/strings/str_replace.h>

#include "tests/engine/table/reading.h"

namespace temblor::test {
namespace {

using testing::HasSubstr;

// The cells, divided by bars, as the column of a table.
std::string WithCells(string_view cells) {
  return absl::StrCat("k\tv\nx\t", absl::StrReplaceAll(cells, {{"|", "\nx\t"}}), "\n");
}

std::string ValuesOf(string_view cells, string_view keys = "") {
  const absl::StatusOr<DataTable> table = TryTable(WithCells(cells), keys);
  return table.ok() ? Spaced(table->columns.at(0).values) : table.status().ToString();
}

TEST(TableNumbers, ReadsThemAsTheyAreWritten) {
  for (const char* cells :
       {"1234567.5|-0.25", "1,234,567.5|-.25", "1.234.567,5|−0,25", "1 234 567,5|–0,25",
        "1\u202f234\u202f567,5|-0,25", "1'234'567.5|0.25-", "12,34,567.5|(0.25)",
        "1.2345675E+06|-2,5e-1", "+1.2345675D6|-25e-2", "$1,234,567.50|-$0.25",
        "1.234.567,50 €|-0,25 €", "1234567.5%|-0.25 %", "1234567.5 °C|-0.25°C",
        "'1234567.5|=\"-0.25\"", "１２３４５６７．５|－０．２５", "1234567.5*|-0.25 # late"}) {
    EXPECT_EQ(ValuesOf(cells), "1234567.5 -0.25") << cells;
  }
  EXPECT_EQ(Must(TryTable(WithCells("12%|7%"))).columns[0].unit, "%");
}

TEST(TableNumbers, AMarkInDoubtIsSettledByItsColumnItsTableOrAKey) {
  EXPECT_EQ(ValuesOf("1,250|3,5"), "1.25 3.5");
  EXPECT_EQ(ValuesOf("1,250|3.5"), "1250 3.5");
  EXPECT_EQ(ValuesOf("1.250|2.000.000"), "1250 2000000");
  EXPECT_EQ(ValuesOf("1.250|2.125"), "1.25 2.125");
  EXPECT_EQ(Contents("a;b\n0,5;1.250\n"), "0 | a 0.5 | b 1250");
  EXPECT_THAT(Warnings("a;b\n0,5;1.250\n"), HasSubstr("to part thousands"));
  EXPECT_THAT(ValuesOf("987|1,250"),
              testing::AllOf(HasSubstr("line 3: \"1,250\""), HasSubstr("decimal = \"comma\"")));
  EXPECT_THAT(ValuesOf("987|1.250"), HasSubstr("either decimals or thousands"));
  EXPECT_EQ(ValuesOf("987|1,250", "decimal = 'point'"), "987 1250");
  EXPECT_EQ(ValuesOf("987|1,250", "decimal = 'comma'"), "987 1.25");
}

TEST(TableNumbers, GapsAreQuietAndUnreadableCellsAreCounted) {
  const char* gaps = "1||n/a|NaN|#N/A|#DIV/0!|-|null|unavailable|2";
  EXPECT_EQ(ValuesOf(gaps), "1 _ _ _ _ _ _ _ _ 2");
  EXPECT_EQ(Warnings(WithCells(gaps)), "Left out 1 column of text: \"k\".");
  for (const char* cell : {"<0.5", "inf", "1e999", "1.2k", "1,2,3", "0x10", "3-4"}) {
    const std::string cells = absl::StrCat("1|", cell, "|2");
    EXPECT_EQ(ValuesOf(cells), "1 _ 2") << cell;
    EXPECT_THAT(Warnings(WithCells(cells)), HasSubstr(absl::StrCat("line 3: \"", cell)));
  }
}

TEST(TableNumbers, AColumnHasOneUnit) {
  EXPECT_EQ(ValuesOf("87 cm|3 m|90 cm"), "87 _ 90");
  EXPECT_EQ(Contents("length (cm)\n3 m\n87\n90 cm\n"), "0 1 2 | length _ 87 90");
  for (const char* cells : {"950|1.2 kW|800", "950|1.2 million|800", "950|60%|800"})
    EXPECT_EQ(ValuesOf(cells), "950 _ 800") << cells;
  EXPECT_EQ(Contents("air (°C)\n20\n70 °F\n21 C\n"), "0 1 2 | air 20 _ 21");
  EXPECT_EQ(ValuesOf("$5|6|7"), "5 6 7");
  EXPECT_EQ(ValuesOf("0|0|19.5 mm"), "0 0 19.5");
  EXPECT_EQ(Contents("air (°C)\n18°\n19°\n20\n"), "0 1 2 | air 18 19 20");
  EXPECT_THAT(Warnings(WithCells("5 kW|6 kW|700")), HasSubstr("taken to be in \"kW\""));
}

TEST(TableNumbers, SouthAndWestAreNegative) {
  EXPECT_EQ(Contents("lat,Longitude,power\n12.5 S,100.2°W,3 W\n4 N,8 E,5 W\n"),
            "0 1 | lat -12.5 4 | longitude -100.2 8 | power 3 5");
}

TEST(TableNumbers, AreFoundAfterManyWords) {
  std::string text = "time,v\n";
  for (int row = 0; row < 6000; ++row)
    absl::StrAppend(&text, row, row < 2500 ? ",pending\n" : ",4\n");
  EXPECT_THAT(Contents(text), testing::EndsWith(" 4 4"));
}

TEST(TableNumbers, SwitchesAreOneAndZero) {
  EXPECT_EQ(ValuesOf("on|OFF|True|false|yes|No|unknown"), "1 0 1 0 1 0 _");
}

TEST(TableNumbers, UnmistakableSentinelsAreGapsAndOthersAreMentioned) {
  for (const char* sentinel : {"-99.99", "-999", "-9999.0", "9999", "1e20"}) {
    const std::string cells = absl::StrCat("315.5|", sentinel, "|317");
    EXPECT_EQ(ValuesOf(cells), "315.5 _ 317") << sentinel;
    EXPECT_THAT(Warnings(WithCells(cells)), HasSubstr("missing = \"none\""));
  }
  EXPECT_EQ(ValuesOf("315|-999|317", "missing = 'none'"), "315 -999 317");
  EXPECT_EQ(ValuesOf("-1200|-999|40|9999|8000"), "-1200 -999 40 9999 8000");
  EXPECT_EQ(ValuesOf("12|999|15"), "12 999 15");
  EXPECT_THAT(Warnings(WithCells("12|999|15")), HasSubstr("missing = 999"));
  EXPECT_EQ(ValuesOf("12|-1.0|M|15", "missing = [-1, 'M']"), "12 _ _ 15");
  EXPECT_EQ(ValuesOf("12|-1|-999|15", "missing = '-1,-999'"), "12 _ _ 15");
  EXPECT_THAT(ValuesOf("12|999", "missing = '-999,999'"), HasSubstr("one number or two"));
  EXPECT_EQ(ValuesOf("12|-999|999", "missing = '-999, 999'"), "12 _ _");
  EXPECT_EQ(Contents("time,v\n0,5\n1,0\n", "missing = 0"), "0 1 | v 5 _");
  EXPECT_THAT(Warnings(WithCells("1.2|99.00|1.5")), HasSubstr("missing = 99."));
}

}  // namespace
}  // namespace temblor::test
