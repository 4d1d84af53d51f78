// Lines in the forms that rangefinders' example sketches print.
#include "tests/sensor-gateway/heard.h"

namespace temblor::gateway {
namespace {

const Origin kFromPort{Origin::Via::kSerial, "/dev/ttyACM0", {"gate"}};

std::string OnPort(const std::string& line, SensorConfig sensor = {}) {
  sensor.name = "gate";
  return Heard(line, {sensor, {.name = "other"}}, kFromPort);
}

void ExpectOnPort(const std::string& wanted, std::initializer_list<const char*> lines,
                  const SensorConfig& sensor = {}) {
  for (const char* line : lines) EXPECT_EQ(OnPort(line, sensor), "gate=" + wanted) << line;
}

TEST(Line, HasOneDistanceAmongOtherThings) {
  for (const char* line :
       {"Distance: 60 cm OK", "Distance: 60 cm, Air: 21.5 C", "Sensor 1: 60 cm", ">distance:60",
        "Air: 21.5 C Distance: 60 cm", "Distance: 60 OK", "Distance: 60 cm  Limit: 100 cm",
        "12:30:45.120 -> Distance: 60 cm", "81234 Distance: 60 cm", "Distance - 60 cm",
        "Measured distance: 60", "Sensor 1 distance: 60 cm", "Speed: 3 m/s Distance: 60 cm",
        "entrance: 60 cm, Air: 21.5 C", "Distance: 60 cm, WiFi status: failed",
        "Distance: 60 cm, no obstacle", "60 cm - too far", "Distance\uff1a60 cm",
        "Distance: 60\u00a0cm"}) {
    EXPECT_EQ(Heard(line), "entrance=60") << line;
    if (line[0] != 'e') ExpectOnPort("60", {line});
  }
}

TEST(Line, MayGoOnAboutSomethingElse) {
  ExpectOnPort("60", {"Abstand: 60 cm; Motor aus", "Abstand: 60 cm, LED: an", "Sensor 6e1 cm"});
  ExpectOnPort("none", {"nan mm, Signal: 12", "Out of range\tstrength: 3"});
}

TEST(Line, OfAnHcSr04) {
  ExpectOnPort("60", {"Ping: 60cm", "23in, 60cm", "Distance = 60.00 cm", "60 cm", "Distance: 60",
                      "60.00 cm \t23.62 in", "Inches: 23 cm: 60", "Distance in CM: 60",
                      "Distance: 60 cm | 23 in", "Duration: 3480 us Distance: 60 cm"});
  ExpectOnPort("58.42", {"Distance: 23\"", "Distance (inch): 23"});
  ExpectOnPort("none", {"Ping: 0cm", "Out of range", "Distance = Out of range", "No echo!",
                        "Measuring... out of range", "Too far", "Out of range (>400 cm)",
                        "Distance: 3 cm, out of range"});
  const std::string three = "0=300cm 1=60cm 2=0cm ";
  EXPECT_THAT(OnPort(three), Refused("set the sensor's label to \"0\" or \"1\" or \"2\""));
  EXPECT_EQ(OnPort(three, {.label = "1"}), "gate=60");
  EXPECT_THAT(OnPort("1 60cm"), Refused("set the sensor's field"));
}

TEST(Line, OfAVl53l0x) {
  ExpectOnPort("60", {"Reading a measurement... Distance (mm): 600", "Distance in mm: 600"});
  ExpectOnPort("none", {"Reading a measurement...  out of range ", "Distance in mm: 8190"});
  ExpectOnPort("60", {"600"}, {.unit_cm = 0.1});
  ExpectOnPort("none", {"65535 TIMEOUT", "600 TIMEOUT"}, {.unit_cm = 0.1});
  ExpectOnPort("60", {"1: 1500 2: 600", "1: Out of range 2: 600"}, {.unit_cm = 0.1, .label = "2"});
  ExpectOnPort("none", {"1: 600 2: Out of range"}, {.unit_cm = 0.1, .label = "2"});
  EXPECT_THAT(OnPort("1: 1500 2: 600"), Refused("set the sensor's label to \"1\" or \"2\""));
  EXPECT_THAT(OnPort("1: 1500 2: Out of range"), Refused("set the sensor's label"));
}

TEST(Line, OfAVl53l1x) {
  const char* feet = "Distance(mm): 600\tDistance(ft): 1.97";
  const char* rate =
      "Distance(mm): 600\tavgDistance: 710\tavgDistance(ft): 2.33\tSignal rate: 90\tRange Status: ";
  ExpectOnPort("60", {"Distance: 600 mm", feet});
  ExpectOnPort("60", {feet}, {.label = "Distance"});
  EXPECT_EQ(OnPort(absl::StrCat(rate, "Good\tHz: 9.71")), "gate=60");
  EXPECT_EQ(OnPort(absl::StrCat(rate, "Signal fail\tHz: 9.71")), "gate=none");
  ExpectOnPort("60", {"range: 600\tstatus: range valid\tpeak signal: 14.20\tambient: 0.31"},
               {.unit_cm = 0.1});
  ExpectOnPort("none", {"range: 600\tstatus: wrap target fail\tpeak signal: 0.20\tambient: 0.31"},
               {.unit_cm = 0.1});
  ExpectOnPort("60", {"1500\t600\t", "0 TIMEOUT\t600\t", "1500 600 3"},
               {.unit_cm = 0.1, .field = 2});
  EXPECT_THAT(OnPort("600 90 3"), Refused("set the sensor's field"));
  EXPECT_THAT(OnPort("Couldn't get distance: 13"), Refused("stray"));
}

TEST(Line, OfATfmini) {
  ExpectOnPort("60", {"60 cm      sigstr: 412", "60cm\tstrength: 412", "dist = 60\tstrength = 412",
                      "Dist:0060cm Flux:00412 Temp:41C", "60cm\tstrength1: 412\t100Hz"});
  const std::string two = "300cm\tstrength1: 412\t60cm\tstrength2: 388";
  EXPECT_THAT(OnPort(two), Refused("set the sensor's field"));
  EXPECT_EQ(OnPort(two, {.field = 3}), "gate=60");
  EXPECT_THAT(OnPort("triggered - 60,412"), Refused("field"));
  EXPECT_EQ(OnPort("triggered - 60,412", {.field = 1}), "gate=60");
}

TEST(Line, OfAnLd2410) {
  ExpectOnPort("60", {"Moving target: 60cm energy:55", "Stationary target: 60cm energy:100 ",
                      "Moving only, distance: 60cm"});
  const char* both = "Stationary target: 210cm energy:100 Moving target: 60cm energy:55";
  EXPECT_THAT(OnPort(both), Refused("label to \"Stationary target\" or \"Moving target\""));
  ExpectOnPort("60", {both}, {.label = "Moving target"});
  ExpectOnPort("none", {"No target"});
  ExpectOnPort("none", {"No target"}, {.label = "Moving target"});
  ExpectOnPort("60", {" MOVING    = 55@60cm "}, {.label = "MOVING", .field = 2});
  for (const char* line : {" MOVING    = 55@60cm ", "Data frame #: 87", "Time stamp [ms]: 87"}) {
    EXPECT_THAT(OnPort(line), Refused("")) << line;
  }
}

TEST(Line, OfAMaxBotix) {
  ExpectOnPort("60", {"R0600"}, {.unit_cm = 0.1});
  ExpectOnPort("60.96", {"R024"}, {.unit_cm = 2.54});
  EXPECT_THAT(OnPort("R060"), Refused("no unit"));
  ExpectOnPort("60", {"PW: 60.00cm - 48ms"});
}

TEST(Line, WithTwoDistancesIsReadByLabel) {
  const std::string line = "Door: 60 cm  Stairs: 300 cm";
  EXPECT_EQ(OnPort(line),
            "!any of its numbers could be the distance: set the sensor's label to \"Door\" or "
            "\"Stairs\"");
  EXPECT_EQ(OnPort(line, {.label = "door"}), "gate=60");
  EXPECT_EQ(OnPort(line, {.label = "Stairs"}), "gate=300");
  EXPECT_THAT(OnPort(line, {.label = "Dor"}), Refused("label \"Dor\", only \"Door\" or"));
  const std::vector<SensorConfig> two = {{.name = "gate", .label = "Door"},
                                         {.name = "up", .label = "Stairs"}};
  EXPECT_EQ(Heard(line, two), "gate=60 up=300");
  EXPECT_EQ(Heard(line, two, kFromPort), "gate=60 up=300");
  EXPECT_EQ(Heard("Door: 60 cm\nStairs: 300 cm", two), "gate=60 up=300");
  EXPECT_EQ(OnPort("Gate: 60 cm  Other: 300 cm"), "gate=60 other=300");
}

TEST(Line, WithBareNumbersIsReadByField) {
  for (const char* line : {"60;300", "300,60", "15,95", "60 300", "60 cm;300 cm", "15,95,7"}) {
    EXPECT_THAT(OnPort(line), Refused("set the sensor's field")) << line;
  }
  EXPECT_EQ(OnPort("60;300", {.field = 1}), "gate=60");
  EXPECT_EQ(OnPort("300,60", {.field = 2}), "gate=60");
  EXPECT_EQ(OnPort("15,95", {.field = 2}), "gate=95");
  EXPECT_EQ(OnPort("15,95", {.unit_cm = 1, .field = 2}), "gate=95");
  EXPECT_EQ(OnPort("87,5", {.unit_cm = 1}), "gate=87.5");
  EXPECT_THAT(OnPort("15,120", {.unit_cm = 1}), Refused("set the sensor's field"));
  EXPECT_THAT(OnPort("87,5"), Refused("or its unit"));
  const std::vector<SensorConfig> two = {{.name = "a", .field = 1}, {.name = "b", .field = 2}};
  EXPECT_EQ(Heard("60;300", two), "a=60 b=300");
  EXPECT_EQ(Heard("60;300", two, {Origin::Via::kSerial, "/dev/ttyUSB0", {"a", "b"}}), "a=60 b=300");
  EXPECT_EQ(Heard("60", two), "a=60 !it has 1 number, and the sensor's field is 2");
}

TEST(Line, ThatNamesASensorNeedsNoLabelOrField) {
  const std::vector<SensorConfig> three = {
      {.name = "a", .field = 1}, {.name = "b", .field = 2}, {.name = "c", .label = "Door"}};
  for (const std::string name : {"a", "b", "c"}) {
    EXPECT_EQ(Heard(name + " 600mm", three), name + "=60");
  }
  EXPECT_EQ(Heard("c 23in, 60cm", three), "c=60");
}

TEST(Line, IsNotReadByASensorOfAnotherBoard) {
  const std::vector<SensorConfig> twins = {{.name = "gate", .label = "Door"},
                                           {.name = "back", .label = "Door"},
                                           {.name = "hall", .sender = "192.0.2.9", .field = 2},
                                           {.name = "attic", .field = 2}};
  EXPECT_EQ(Heard("Door: 60 cm  Stairs: 300 cm", twins, kFromPort), "gate=60");
  const std::vector<std::string> on_ports = {"gate", "attic"};
  const std::vector<ParsedReading> results =
      Interpret(twins, kFromUdp, "Door: 60 Stairs: 90", on_ports);
  ASSERT_EQ(results.size(), 1);
  EXPECT_EQ(results[0].sensor, 1);
}

TEST(Line, OfABannerIsNoDistance) {
  for (const char* line :
       {"Limit: 100 cm", "Max distance: 100 cm", "Starting in 3", "3 devices",
        "Mounted 120 cm above the floor", "Timeout: 500", "Temp: nan", "Distance > 100 cm",
        "5 ft 3 in", "Speed: 3 m/s", "HC-SR04 test", "Min range: 2 cm", "100 cm is the limit",
        "Connect TX to GPIO:32", "Firmware version: 1.7.22", "Distance: 23 in range"}) {
    EXPECT_THAT(OnPort(line), Refused("")) << line;
  }
  EXPECT_THAT(OnPort("Limit: 100 cm", {.field = 1}), Refused("marks a setting"));
  EXPECT_EQ(OnPort("Limit: 100 cm", {.label = "Limit"}), "gate=100");
}

const std::vector<SensorConfig> kLeftAndRight = {{.name = "left"}, {.name = "right"}};

TEST(Line, WithAFailedValueDoesNotGiveItsNeighbours) {
  const std::vector<SensorConfig> labelled = {{.name = "door", .label = "Door"}};
  const std::vector<SensorConfig> named = {{.name = "door"}};
  for (const char* line : {"Door: ERR Stairs: 60 cm", "Door: -- Stairs: 60 cm",
                           "Door: n/a, Stairs: 60 cm", "Stairs: 60 cm Door: failed"}) {
    EXPECT_EQ(Heard(line, labelled), "door=none") << line;
    EXPECT_EQ(Heard(line, named), "door=none") << line;
    ExpectOnPort("60", {line}, {.label = "Stairs"});
  }
  for (const char* line :
       {"Door: OOR Stairs: 60 cm", "Door: Stairs: 60 cm", "Door: OOR, Stairs: 60 cm"}) {
    EXPECT_THAT(Heard(line, labelled), OnlyRefused("no number after \"Door\"")) << line;
    EXPECT_THAT(Heard(line, named), OnlyRefused("no number after \"Door\"")) << line;
  }
  EXPECT_THAT(Heard("Door OOR Stairs 60 cm", labelled), OnlyRefused("has the label \"Door\""));
  for (const char* line : {"Distance: OOR Height: 60 cm", "Distance: OOR, Height: 60 cm",
                           "Height: 60 cm, Distance:", "Distance: ?; Height: 60 cm",
                           "Ping: OOR, Height: 60 cm", "Distance: OOR; 60", "Door: --- 60"}) {
    EXPECT_THAT(OnPort(line), OnlyRefused("")) << line;
  }
  EXPECT_EQ(Heard("left: -- right: 60 cm", kLeftAndRight), "left=none right=60");
  EXPECT_THAT(Heard("left OOR right 60 cm", kLeftAndRight), OnlyRefused("the sensor \"right\""));
}

TEST(Line, MayHaveAKeyBeforeItsLabel) {
  EXPECT_EQ(Heard("left: distance: 60", kLeftAndRight), "left=60");
  EXPECT_EQ(Heard("left: Besucher 60 cm", kLeftAndRight), "left=60");
  ExpectOnPort("60",
               {"INFO: Abstand: 60 cm", "Distance:\t60", "Distance: --> 60", "Result: OK; 60"});
  EXPECT_THAT(OnPort("gate: Abstand: 60 cm"), OnlyRefused("If \"gate Abstand\" is all one label"));
  ExpectOnPort("60", {"gate: Abstand: 60 cm"}, {.label = "gate Abstand"});
}

TEST(Line, KeepsThePositionOfEveryCell) {
  for (const char* line : {"15\t\t60", "15||60", "15| |60|", "15 cm, ERR, 60 cm", "15,TIMEOUT,60",
                           "a:15 b:error c:60", "a:15,b:--,c:60"}) {
    ExpectOnPort("none", {line}, {.field = 2});
    ExpectOnPort("60", {line}, {.field = 3});
  }
  for (const char* line : {"15,OOR,60", "15,x,60", "15,E,60", "15\tno reading\t60", "15,OK,60",
                           "a:15,b:,c:60", "a:15 b:OOR c:60"}) {
    EXPECT_THAT(OnPort(line, {.field = 2}), OnlyRefused("no number")) << line;
    ExpectOnPort("60", {line}, {.field = 3});
  }
  ExpectOnPort("none", {"\t60", "|60", ",60"}, {.field = 1});
  ExpectOnPort("60", {"\t60", "OOR,60", "15,\t60", "15,60,ERR", "15,60,?", "a:\t15\tb:\t60"},
               {.field = 2});
  ExpectOnPort("60", {"DIST,15,60", "DIST: 15,60"}, {.label = "DIST", .field = 2});
  for (const char* line : {"15 OOR 60", "OOR 15 60", "15 cm ERR 60 cm", "15 -- 60", "* 15 60"}) {
    EXPECT_THAT(OnPort(line, {.field = 2}), OnlyRefused("may stand in the place")) << line;
  }
  ExpectOnPort("15", {"15 -- 60"}, {.field = 1});
  EXPECT_THAT(OnPort("15 ?,70,60", {.field = 3}), OnlyRefused("stray"));
}

TEST(Line, IsReadClauseByClause) {
  for (const char* line : {"left=12;1234", "left=12;out of range", "left=12;timeout",
                           "left=12;error", "left=12;heap=~4k", "?;left=12"}) {
    EXPECT_EQ(Heard(line, kLeftAndRight), "left=12") << line;
  }
  for (const char* line : {"left=12;right=?", "left=12;right=<2"}) {
    EXPECT_THAT(Heard(line, kLeftAndRight), ::testing::StartsWith("left=12 !")) << line;
  }
  ExpectOnPort("61", {"Distance: 61 cm; 1234", "Distance: 61 cm; SSID: Cafe&Bar", "61; T+5s",
                      "Distance: 61 cm; Range: <400 cm", "Distance: 61 cm, SSID: Cafe&Bar"});
  EXPECT_EQ(OnPort("Distance: 68 cm; Distance: 69 cm"), "gate=68 gate=69");
  for (const char* line :
       {"gate=15;95", "Distance: 61 cm; 300 cm", "Distance: 3 cm; out of range"}) {
    EXPECT_THAT(OnPort(line), OnlyRefused("set the sensor's field")) << line;
  }
  ExpectOnPort("none", {"Distance: 61 cm; status: fail"});
}

TEST(Line, WithAStrayCharacterNamesTheKeyIfOneHelps) {
  const char* line = "SSID: Cafe&Bar, Abstand: 60 cm";
  EXPECT_THAT(OnPort(line), OnlyRefused("set the sensor's label to \"Abstand\""));
  ExpectOnPort("60", {line}, {.label = "Abstand"});
  for (const char* damaged : {"Distance: 6?0", "Distance: 6,?5", "Distance: 60 inc?es", "?,60"}) {
    EXPECT_THAT(OnPort(damaged), OnlyRefused("No label or field can skip")) << damaged;
  }
}

TEST(Line, TakesBackOnlyTheNumberThatTimedOut) {
  const std::vector<SensorConfig> two = {{.name = "a", .field = 1}, {.name = "b", .field = 2}};
  EXPECT_EQ(Heard("64,TIMEOUT", two), "a=64 b=none");
  EXPECT_EQ(Heard("64 TIMEOUT\t300", two), "a=none b=300");
  ExpectOnPort("61", {"Distance: 61 cm, timeout: no", "Distance: 61 cm, out of range: false",
                      "Distance: 61 cm timeout=0", "61 cm Timeout: none"});
  ExpectOnPort("none", {"Distance: 61 cm, timeout: yes", "Distance: 61 cm, out of range: true",
                        "Distance: 61 cm timeout=1", "Distance: 61 cm, timeout"});
}

TEST(Line, OfACountOrAnErrorCodeSaysSo) {
  for (const char* line : {"Ping 3 of 10", "Ping: 3 out of 10", "Range: 2 cm to 400 cm"}) {
    EXPECT_THAT(OnPort(line), OnlyRefused("a count or a span")) << line;
  }
  ExpectOnPort("60", {"Distance: 60 cm, sample 3 of 10", "Ping 3 of 10, Distance: 60 cm"});
  for (const char* line : {"Distance: ERR 5", "gate error 5 cm", "gate error 5", "Error: 5 cm"}) {
    EXPECT_THAT(OnPort(line), OnlyRefused("reports an error")) << line;
  }
}

TEST(Line, IsReadByANumberedLabelWithoutAColon) {
  const char* line = "Sensor 1 61 cm Sensor 2 300 cm";
  ExpectOnPort("61", {line}, {.label = "Sensor 1"});
  ExpectOnPort("300", {line}, {.label = "Sensor 2"});
  EXPECT_EQ(OnPort(line, {.label = "Door"}),
            "!no number in it has the label \"Door\", only \"Sensor\"");
  EXPECT_THAT(OnPort(line, {.label = "Door 1 left"}), Refused("no line can have the label"));
}

}  // namespace
}  // namespace temblor::gateway
