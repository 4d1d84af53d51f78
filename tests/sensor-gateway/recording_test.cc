#include "sensor-gateway/simulator/recording.h"

#include "tests/support/checks.h"

namespace temblor::gateway {
namespace {

using test::FailsWith;

std::string Played(const std::string& csv) {
  std::string all;
  for (const Ping& ping : test::Must(ParseRecording(csv))) {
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

TEST(Recording, SaysWhichLineIsWrong) {
  EXPECT_THAT(ParseRecording("0,87\n"), FailsWith("1: there must be a header that gives the unit"));
  EXPECT_THAT(ParseRecording("time,cm\n0,87\n"), FailsWith("1: name the column of times"));
  EXPECT_THAT(ParseRecording("cm,in\n87,34\n"), FailsWith("1: there must be one column"));
  EXPECT_THAT(ParseRecording("s,cm\n0,87,5\n"), FailsWith("2: it has 3 cells"));
  EXPECT_THAT(ParseRecording("s,cm\n1,87\n0,87\n"), FailsWith("3: its time goes backwards"));
  EXPECT_THAT(ParseRecording("s,cm\n10:30,87\n"), FailsWith("2: \"10:30\" is not a time"));
  EXPECT_THAT(ParseRecording("s;mm\n0;1,234\n"), FailsWith("decimals or thousands"));
  EXPECT_THAT(ParseRecording("s,cm\n0,near\n"), FailsWith("2: \"near\""));
  EXPECT_THAT(ParseRecording("s,cm\n"), FailsWith("no readings"));
  EXPECT_THAT(ParseRecording("s,cm\n#DIV/0!,87\n"), FailsWith("is not a time"));
}

}  // namespace
}  // namespace temblor::gateway
