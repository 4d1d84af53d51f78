#include "sensor-gateway/transports/serial.h"

#include "sensor-gateway/transports/line_splitter.h"
#include "tests/support/checks.h"

namespace temblor::gateway {
namespace {

using ::testing::ElementsAre;

TEST(LineSplitter, LeavesOutAPartialFirstLine) {
  EXPECT_THAT(LineSplitter().Add("2\r\n142\r\n14"), ElementsAre("142"));
  EXPECT_THAT(LineSplitter().Add(": 42 cm\nDistance: 43 cm\n"), ElementsAre("Distance: 43 cm"));
  EXPECT_THAT(LineSplitter().Add("cm, 60 cm\n\t60\n"), ElementsAre("\t60"));
  EXPECT_THAT(LineSplitter().Add("\n42\n"), ElementsAre("42"));
}

TEST(LineSplitter, TrustsAFirstLineThatBeginsWithAWordAfterASilence) {
  LineSplitter quiet;
  quiet.Pause();
  EXPECT_THAT(quiet.Add("entrance 87\r"), ElementsAre("entrance 87"));
  LineSplitter busy;
  busy.Add("distance: ");
  busy.Pause();
  EXPECT_THAT(busy.Add("100\n"), ElementsAre());
}

TEST(LineSplitter, JoinsWhatArrivesByteByByte) {
  LineSplitter splitter;
  std::vector<std::string> lines;
  for (const char byte : std::string("\r\n142.5\r\n\r\n87\n")) {
    for (const std::string& line : splitter.Add({&byte, 1})) lines.push_back(line);
  }
  EXPECT_THAT(lines, ElementsAre("142.5", "87"));
}

TEST(LineSplitter, DoesNotTrustTheLineAfterNoise) {
  EXPECT_THAT(LineSplitter().Add("\n\xf8\x80\x01\n2\n142\n"), ElementsAre("\xf8\x80\x01", "142"));
}

TEST(SerialPort, IsNamedWithASensorAndASpeed) {
  const SerialPort port = test::Must(ParseSerialPort("entrance=/dev/ttyACM0@115200"));
  EXPECT_THAT(port.sensors, ElementsAre("entrance"));
  EXPECT_THAT(test::Must(ParseSerialPort("a,b=/dev/c")).sensors, ElementsAre("a", "b"));
  EXPECT_EQ(port.path, "/dev/ttyACM0");
  EXPECT_EQ(port.baud, 115200);
  EXPECT_EQ(test::Must(ParseSerialPort("/dev/a=b")).path, "/dev/a=b");
  EXPECT_THAT(ParseSerialPort("/dev/ttyACM0@11520"), test::FailsWith("115200"));
  EXPECT_THAT(ParseSerialPort("entrance="), test::FailsWith("PATH"));
}

}  // namespace
}  // namespace temblor::gateway
