#include "tests/engine/table/reading.h"

namespace temblor::test {
namespace {

using testing::HasSubstr;

constexpr char kTwoColumns[] = "0 2 5 | a 1.5 -3 1250.25 | b 10 20 30";

TEST(TableGrid, IsTheSameWithAnySeparator) {
  for (const char* text : {
           "time,a,b\n0,1.5,10\n2,-3,20\n5,1250.25,30",
           "time;a;b\n0;1,5;10\n2;−3;20\n5;1.250,25;30\n",
           "time\ta\tb\n0\t1,5\t10\n2\t-3\t20\n5\t1\u00a0250,25\t30\n",
           "sep=:\ntime:a:b\n0:1.5:10\n2:-3:20\n5:1'250.25:30\n",
           "| time | a | b |\n|---|--:|---|\n| 0 | 1.5 | 10 |\n| 2 | -3 | 20 |\n|5|1250.25|30|\n",
           "time  a (m)   b\n----  ----- ---\n 0    1.5 10\n 2 \t-3 20 \n 5 1250.25 30\n",
           "time a b\n0 1,5 10\n2 -3 20\n5 1250,25 30\n",
           "\"time\", \"a\", \"b\",\n0, \"1.5\", 10,\n2, -3, 20,\n5, \"1,250.25\", 30,\n",
       }) {
    EXPECT_EQ(Contents(text), kTwoColumns) << text;
    EXPECT_EQ(Warnings(text), "") << text;
  }
}

TEST(TableGrid, FindsTheHeaderAmongTitlesCommentsAndUnits) {
  for (const char* top : {
           "Survey of 2031, \"east wing\n\ntime,a,b\n",
           "Survey,,\nHeight,25,\n,,\ntime,a,b\n",
           "lat,lon\n52.5,13.4\n\ntime,a,b\n",
           "# Made by hand\n# time,a,b\n",
           "#time,a,b\n#s,m,kg\n",
           "Logger,Mark 3,north\ntime,a,b\n[s],[m],-\n,Avg,\n",
           "time,a,b\n# A remark\n\n",
           "time,a,b\ntime,a,b\n",
       }) {
    EXPECT_EQ(Contents(absl::StrCat(top, "0,1.5,10\n\n2,-3,20\n,,\n5,1250.25,30\n")), kTwoColumns)
        << top;
  }
  const DataTable table =
      Must(TryTable("time   wind  rain\n              mm\n   1    2.5   0.5\n"));
  EXPECT_EQ(table.columns[0].unit, "");
  EXPECT_EQ(table.columns[1].unit, "mm");
}

TEST(TableGrid, TakesHeadingsThatAreNumbersOrHaveSpaces) {
  EXPECT_EQ(Contents("time,400,410\n0,1,2\n1,3,4\n2,5,6\n"), "0 1 2 | _400 1 3 5 | _410 2 4 6");
  EXPECT_EQ(Contents("wind speed  air temp\n         3       4.5\n"),
            "0 | wind_speed 3 | air_temp 4.5");
  EXPECT_EQ(Contents("1,2\n7,3\n5,4\n", "header_line = 1"), "0 1 | _1 7 5 | _2 3 4");
}

TEST(TableGrid, YearsAsHeadingsAreNoData) {
  const char* text = "country,1990,2000,2010\nNorway,4.2,4.5,4.9\nMalta,0.3,0.4,0.5\n";
  EXPECT_EQ(Contents(text), "0 1 | _1990 4.2 0.3 | _2000 4.5 0.4 | _2010 4.9 0.5");
  EXPECT_THAT(Warnings(text), HasSubstr("Transpose"));
}

TEST(TableGrid, ARowThatRepeatsOneWordIsNoHeaderBesideAnother) {
  EXPECT_EQ(Contents("Price,Close,High,Low\nTicker,X,X,X\nDate,,,\n1970-01-01,2,3,1\n"),
            "0 | close 2 | high 3 | low 1");
}

TEST(TableGrid, ASlipInTheFirstRowDoesNotMakeItTheHeader) {
  EXPECT_EQ(Contents("a,b\nabout 1,2\n3,4\n5,6\n"), "0 1 2 | a _ 3 5 | b 2 4 6");
}

TEST(TableGrid, ReadsATableWithNoHeaderAndSaysSo) {
  EXPECT_EQ(Contents("7,1.5\n3,2.5\n9,0\n"), "0 1 2 | column_1 7 3 9 | column_2 1.5 2.5 0");
  EXPECT_EQ(Contents("0.5 12\n0.75 11\n2 14\n"), "0.5 0.75 2 | column_2 12 11 14");
  EXPECT_THAT(Warnings("4\n2\n"), HasSubstr("No line is a header"));
}

TEST(TableGrid, OneColumnMayHaveDecimalCommas) {
  EXPECT_EQ(Contents("level\n87,5\n90\n"), "0 1 | level 87.5 90");
  EXPECT_THAT(TryTable("\"a,b\"\n\"1,2\"\n"), FailsWith("line 1: the whole row is in quotes"));
  EXPECT_THAT(Warnings("level\n87\n\n90\n"), HasSubstr("empty lines before 1 row (line 4"));
  EXPECT_THAT(Warnings("level\n87,5\n90\n"), HasSubstr("separator = \"comma\""));
}

TEST(TableGrid, CountsLinesThroughQuotedBreaks) {
  const char* text = "note,\"a\nb\"\n\"one\n\"\"two\"\"\",1\nx,oops\ny,3\n";
  EXPECT_EQ(Contents(text), "0 1 2 | a_b 1 _ 3");
  EXPECT_THAT(Warnings(text), HasSubstr("1 unreadable cell (line 5: \"oops\")"));
  EXPECT_THAT(TryTable("a,b\n1,2\n3,\"4\n5,6\n"), FailsWith("line 3: a quote is never closed"));
  EXPECT_THAT(Warnings("a,b\n1,\"x\n2,y\n3,z\"\n4,w\n"), HasSubstr("A quote may hide"));
}

TEST(TableGrid, CountsEachRowThatItLeavesOut) {
  for (const auto& [row, warning] : {std::pair{"Total,3,7", "of totals"},
                                     {"Source: the survey", "of text"},
                                     {",3,7", "without a time"},
                                     {"#9,3,7", "behind a #"}}) {
    const std::string text = absl::StrCat("time,a,b\n0,1,3\n1,2,4\n", row);
    EXPECT_EQ(Contents(text), "0 1 | a 1 2 | b 3 4") << row;
    EXPECT_THAT(Warnings(text), testing::AllOf(HasSubstr(warning), HasSubstr("line 4")));
  }
  EXPECT_EQ(Contents("name,a\nTotal recall,9\nEve,1\nMax,2\n"), "0 1 2 | a 9 1 2");
  EXPECT_EQ(Contents("name,a\nEve,1\nMax,2\nTotal,3\n"), "0 1 | a 1 2");
}

TEST(TableGrid, RaggedRowsAreRefusedOrCounted) {
  EXPECT_THAT(TryTable("a,b\n1,2\n3,4,5\n6,7\n"), FailsWith("line 3: \"3,4,5\" has more cells"));
  EXPECT_THAT(TryTable("a,b\n1,2,5\n3,4,5\n"), FailsWith("line 2: it has 3 cells"));
  EXPECT_THAT(TryTable("a,b\n0.5,1,200\n1.5,2,300\n"), FailsWith("needs quotes"));
  EXPECT_EQ(Contents("a,b\n1,2\n3\n6,7\n"), "0 1 2 | a 1 3 6 | b 2 _ 7");
  EXPECT_THAT(Warnings("a,b\n1,2\n3\n6,7\n"), HasSubstr("Cells are missing at the end of 1 row"));
  EXPECT_THAT(Warnings("a b c\n1 2 3\n4 6\n7 8 9\n"), HasSubstr("too few cells"));
  EXPECT_THAT(Warnings("a,b\n1.5,2.5,3.5\n"), HasSubstr("names 2 columns, and the rows have 3"));
  EXPECT_EQ(Contents("\"a\",\"b\"\n\"x\",5,6\n\"y\",7,8\n"), "0 1 | a 5 7 | b 6 8");
}

TEST(TableGrid, RefusesASecondTable) {
  EXPECT_THAT(TryTable("a,b\n1,2\n3,4\nb,a\n5,6\n"), FailsWith("line 4: \"b,a\" begins another"));
}

TEST(TableGrid, NamesColumnsForExpressions) {
  const DataTable table = Must(
      TryTable("Depth (km),depth [m],Row,CO₂,2nd try,Größe,%,depth_2,(dB)\n1,2,3,4,5,6,7,8,9\n"));
  EXPECT_THAT(NamesOf(table.columns),
              testing::ElementsAre("depth", "depth_3", "row_2", "co2", "_2nd_try", "größe",
                                   "column_7", "depth_2", "db"));
  EXPECT_EQ(table.columns[0].unit, "km");
  EXPECT_THAT(table.notes, testing::Contains("The column \"Row\" is named row_2."));
}

TEST(TableGrid, SaysWhatAFileIsInstead) {
  EXPECT_THAT(TryTable("[{\"a\": 1}]"), FailsWith("this is JSON"));
  EXPECT_THAT(TryTable("<!DOCTYPE html>\n<p>1,2"), FailsWith("this is a web page"));
  EXPECT_THAT(TryTable("\n\n"), FailsWith("empty"));
  EXPECT_THAT(TryTable("a,b\n"), FailsWith("no row with a number"));
}

TEST(TableGrid, RefusesWhatIsPastItsLimits) {
  const auto row = [](size_t columns) {
    return absl::StrJoin(std::vector<int>(columns, 1), ",") + "\n";
  };
  EXPECT_EQ(Must(TryTable(row(kMaxTableColumns))).columns.size(), kMaxTableColumns);
  EXPECT_THAT(TryTable(row(kMaxTableColumns + 1)), FailsWith("may have 1024 columns"));
  std::string text;
  for (int i = 0; i < 40; ++i) text += row(kMaxTableColumns);
  for (size_t i = 0; i < kMaxTableCells / kMaxTableColumns; ++i) text += "1\n";
  EXPECT_THAT(TryTable(text), FailsWith("a table of 1024 columns may have 262144 rows"));
}

TEST(TableKeys, AreCheckedAndNamedAsTheyWereGiven) {
  EXPECT_THAT(TryTable("a\n1\n", "date_order = 'dym'"), FailsWith("scene.toml:1: date_order"));
  EXPECT_THAT(TryTable("hour,a\n1,2\n", "time = 'huor'"), FailsWith("did you mean \"hour\"?"));
  EXPECT_THAT(ReadDataTable("date,a\n1/2/2031,5\n", {.location = "--"}),
              FailsWith("--date-order dmy or --date-order mdy"));
}

}  // namespace
}  // namespace temblor::test
