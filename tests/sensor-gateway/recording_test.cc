#include "sensor-gateway/simulator/recording.h"

#include "tests/support/checks.h"

namespace temblor::gateway {
namespace {

using test::FailsWith;

std::string Played(const std::string& csv, string_view keys = "") {
  std::string all;
  for (const Ping& ping : test::Must(ParseRecording(csv, test::Must(ParseToml(keys, "keys"))))) {
    absl::StrAppend(&all, ping.time.count(), ":", ping.echo.value_or(0), " ");
  }
  return all;
}

TEST(Recording, IsTheSameFromAnySpreadsheet) {
  for (const char* csv : {"seconds,cm\n0,87.5\n0.06,\n0.12,300\n",
                          "Saturday\n\nTime (s);Distance (m)\n10;0,875\n10,06;nan\n10,12;3\n;\n",
                          "note\tdistance_mm\tms\nx\t875\t0\n\t0\t60\n\t3000\t120",
                          "\"s\",\"cm\"\n\"0\",\"87,5\"\n\"0,06\",\"0\"\n 0.12 , 300 ,\n",
                          "cm\n87,5\n0\n# A comment\n3 m\n"}) {
    EXPECT_EQ(Played(csv), "0:87.5 0.06:0 0.12:300 ") << csv;
  }
}

TEST(Recording, KeepsThePaceOfAnyKindOfTime) {
  for (const char* csv : {"When,Range (cm)\n2030-02-01 23:59:58,200\n2030-02-02 00:00:01.5,40\n",
                          "Elapsed (min),cm\n1,200\n1.0583333333333,40\n",
                          "Timestamp,Distance_cm\n23:59:58.000,200\n00:00:01.500,40\n",
                          "time;distance\ns;m\n0;2\n3,500;0,4\n",
                          "17:00:00.000 -> ms,cm\n17:00:00.100 -> 0,200\n17:00:03.700 -> 3500,40\n",
                          "17:00:00.000 -> cm\n17:00:00.100 -> 200\n17:00:03.600 -> 40\n"}) {
    EXPECT_EQ(Played(csv), "0:200 3.5:40 ") << csv;
  }
}

TEST(Recording, PlaysOnAfterARestart) {
  EXPECT_EQ(Played("ms,cm\n0,200\n500,40\nms,cm\n0,90\n"), "0:200 0.5:40 1:90 ");
}

TEST(Recording, ReadsWhatABoardPrints) {
  EXPECT_EQ(Played("cm\nOut of range\nOut of range\n40\n"), "0:0 0.06:0 0.12:40 ");
  EXPECT_EQ(Played("cm\nOut of range\n"), "0:0 ");
  EXPECT_EQ(Played("note,cm\nx,Out of range\ny,40\n"), "0:0 0.06:40 ");
  EXPECT_EQ(Played("cm,note\n40,a\nout of range,b\n41,c\n"), "0:40 0.06:0 0.12:41 ");
}

TEST(Recording, TakesOneEntityOfHomeAssistantGivenItsUnit) {
  const std::string csv =
      "entity_id,state,last_changed\nsensor.gate,2.0,2030-02-01T10:00:00Z\n"
      "sensor.gate,unavailable,2030-02-01T10:00:01Z\nsensor.gate,0.4,2030-02-01T10:00:04Z\n";
  EXPECT_THAT(ParseRecording(csv), FailsWith("unit = \"cm\""));
  EXPECT_EQ(Played(csv, "unit = 'm'"), "0:200 4:40 ");
  EXPECT_EQ(Played(csv, "unit = 'm'\ncolumn = 'sensor.gate'"), "0:200 4:40 ");
  const std::string two = csv + "sensor.air,21,2030-02-01T10:00:02Z\n";
  EXPECT_THAT(ParseRecording(two, test::Must(ParseToml("unit = 'm'", "keys"))),
              FailsWith("5: the table has 2 series"));
  EXPECT_EQ(Played(two, "unit = 'm'\ncolumn = 'sensor.gate'"), "0:200 4:40 ");
}

TEST(Recording, TellsThousandsFromDecimalsAsAnyTableDoes) {
  const std::string csv = "seconds;mm\n0;1.250\n1;980\n";
  EXPECT_THAT(ParseRecording(csv), FailsWith("2: \"1.250\" in the column"));
  EXPECT_EQ(Played(csv, "decimal = 'comma'"), "0:125 1:98 ");
  EXPECT_EQ(Played("s,mm\n0,\"1,250\"\n", "decimal = 'point'"), "0:125 ");
  EXPECT_EQ(Played("s;cm\n0;87,5\n1;1.250\n"), "0:87.5 1:1250 ");
  EXPECT_EQ(Played("s;m\n0;1.250\n1;2\n"), "0:125 1:200 ");
  std::vector<std::string> warnings;
  EXPECT_EQ(test::Must(ParseRecording("s;cm\n0;5.125\n1;90\n", {}, &warnings))[0].echo, 5.125);
  EXPECT_THAT(warnings, testing::ElementsAre(testing::HasSubstr("decimal point is assumed")));
}

TEST(Recording, SendsNothingForWhatIsMissing) {
  EXPECT_EQ(Played("s,cm\n0,40\n1,999.0\n2,err\n3,50\n", "missing = [999, 'err']"), "0:40 3:50 ");
}

TEST(Recording, IsPacedByNeitherOneDateNorYears) {
  for (const char* csv : {"date,cm\n2030-01-02,50\n2030-01-02,40\n", "year,cm\n2030,50\n2030,40\n",
                          "year,cm\n2030,50\n2031,40\n"})
    EXPECT_EQ(Played(csv), "0:50 0.06:40 ") << csv;
}

TEST(Recording, SaysWhatItLeavesOut) {
  std::vector<std::string> warnings;
  EXPECT_EQ(test::Must(ParseRecording("s,cm\n0,40\n1,50\nMean,45\n", {}, &warnings)).size(), 2);
  EXPECT_THAT(warnings, testing::ElementsAre(testing::HasSubstr("line 4")));
}

TEST(Recording, SaysWhichLineIsWrong) {
  EXPECT_THAT(ParseRecording("0,87\n"), FailsWith("1: there must be a header that gives the unit"));
  EXPECT_THAT(ParseRecording("time,cm\n0,87\n"), FailsWith("1: name the column of times"));
  EXPECT_THAT(ParseRecording("cm,in\n87,34\n"), FailsWith("1: there must be one column"));
  EXPECT_THAT(ParseRecording("s,cm\n0,87,5\n"), FailsWith("2: it has 3 cells"));
  EXPECT_THAT(ParseRecording("s,cm\n1,87\n0,87\n2,87\n"), FailsWith("3: its time goes backwards"));
  EXPECT_THAT(ParseRecording("s,cm\nsoon,87\n"), FailsWith("2: \"soon\" is not a time"));
  EXPECT_THAT(ParseRecording("s;mm\n0;1,234\n"), FailsWith("decimals or thousands"));
  EXPECT_THAT(ParseRecording("s,cm\n0,near\n"), FailsWith("2: \"near\""));
  EXPECT_THAT(ParseRecording("s,cm\n"), FailsWith("1: there is no row"));
  EXPECT_THAT(ParseRecording("s,cm\n#DIV/0!,87\n"), FailsWith("is not a time"));
}

}  // namespace
}  // namespace temblor::gateway
