#include <filesystem>
#include <random>

#include "base/files.h"
#include "tests/sensor-gateway/fuzz/exercise.h"
#include "tests/sensor-gateway/heard.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

namespace temblor::gateway {
namespace {

using namespace std::string_literals;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::StartsWith;

std::string HeardOnTopic(const std::string& topic, const std::string& message,
                         SensorConfig sensor = {}) {
  sensor.name = "entrance";
  sensor.topic = topic;
  return Heard(message, {sensor, {.name = "other"}}, {Origin::Via::kMqtt, topic});
}

TEST(Formats, TakesOneDistanceHoweverItIsWritten) {
  for (const char* text : {"entrance 42",
                           "Ping: 42cm",
                           "16in, 42cm",
                           "Distance: 42 cm\r\n",
                           "42",
                           "42.0\r\n",
                           "ENTRANCE\t42\n",
                           "  entrance = 42 CM ",
                           "entrance,42",
                           "entrance:420mm",
                           "0.42 m",
                           "0,42m",
                           "Distance (cm): 42",
                           "Distance in mm: 420",
                           "distance_mm=420",
                           "entrance distance 42",
                           "42 centimetres",
                           "4.2e1",
                           "+42",
                           "\uFEFFentrance 42",
                           "{\"entrance\": 42}",
                           "{\"distance\": \"42 cm\"}",
                           "0,420 m",
                           "Distance: 42 cm."}) {
    EXPECT_EQ(Heard(text), "entrance=42") << text;
  }
  EXPECT_EQ(Heard("entrance 42\0"s), "entrance=42");
  EXPECT_EQ(Heard("42.5"), "entrance=42.5");
  EXPECT_EQ(Heard("entrance 42,5"), "entrance=42.5");
  EXPECT_EQ(Heard("10 in"), "entrance=25.4");
}

TEST(Formats, TakesNoFalseEchoForADistance) {
  for (const char* text : {"Ping: 0cm", "0", "0in, 0cm", "-1", "655", "655.17 cm", "1 cm", "401",
                           "nan", "None", "Distance: Out of range", "entrance 0mm"}) {
    EXPECT_EQ(Heard(text), "entrance=none") << text;
  }
}

TEST(Formats, TakesEveryDistanceWithinTheRange) {
  const std::vector<SensorConfig> radar = {{.name = "radar", .high = 900}};
  for (const char* text : {"6.5 m", "650", "Distance: 650 cm"}) {
    EXPECT_EQ(Heard(text, radar), "radar=650") << text;
  }
  EXPECT_EQ(Heard("9.1 m", radar), "radar=none");
}

TEST(Formats, TakesSeveralReadingsAtOnce) {
  const std::vector<SensorConfig> two = {{.name = "left"}, {.name = "right"}};
  for (const char* text :
       {"left 10 right 20", "left 10\nright 20", "left=10;right=20\r\n", "left: 10cm, right: 0.2m",
        "left:10,right:20", "{\"left\": 10, \"right\": 20}"}) {
    EXPECT_EQ(Heard(text, two), "left=10 right=20") << text;
  }
  EXPECT_EQ(Heard("left 10\nleft 11", two), "left=10 left=11");
  EXPECT_THAT(Heard("left 10\nrihgt 20", two), AllOf(StartsWith("left=10 !"), HasSubstr("right")));
}

TEST(Formats, NeverGuesses) {
  EXPECT_THAT(Heard("entrance 0.42"), Refused("unlikely to be centimetres"));
  EXPECT_THAT(Heard("entrance 1,234"), Refused("decimals or thousands"));
  EXPECT_THAT(Heard("entrance 42 87"), Refused("any of its numbers"));
  EXPECT_THAT(Heard("entrance 1.2.3"), Refused("any of its numbers"));
  EXPECT_THAT(Heard("16in, 90cm"), Refused("differ"));
  EXPECT_THAT(Heard("entrance 3 ft"), Refused("\"ft\" is not mm"));
  EXPECT_THAT(Heard("Ping: 2400us"), Refused("is not mm"));
  EXPECT_THAT(Heard("Distance (cm): 42 mm"), Refused("two units"));
  EXPECT_THAT(Heard("entrance -5"), Refused("negative"));
  EXPECT_THAT(Heard("entrance 1e999"), Refused("not a number"));
  EXPECT_THAT(Heard("entrance battery 87"), Refused("may not be a distance"));
  EXPECT_THAT(Heard("Temperature: 21"), Refused("unknown sensor"));
  EXPECT_THAT(Heard("{\"distance\": 42}"), Refused("no unit"));
  EXPECT_THAT(Heard("42", {{.name = "left"}, {.name = "right"}}), Refused("names no sensor"));
}

TEST(Formats, RefusesGarbage) {
  EXPECT_THAT(Heard(""), Refused("empty"));
  EXPECT_THAT(Heard("\x01\x02 42"), Refused("not text"));
  EXPECT_THAT(Heard("{\"entrance\": 42"), Refused("not valid JSON"));
  EXPECT_THAT(Heard("entrance 42" + std::string(kMaxMessageBytes, ' ')), Refused("longer than"));
  EXPECT_THAT(Heard("{\"a\":" + std::string(900, '[') + std::string(900, ']') + "}"),
              Refused("nested"));
  EXPECT_THAT(Heard("stick 1", {{.name = "stick", .kind = SensorSpec::kJoystickAxis}}),
              Refused("not distance"));
}

TEST(Formats, TheScenesUnitYieldsToTheMessages) {
  const std::vector<SensorConfig> metres = {{.name = "entrance", .unit_cm = 100}};
  EXPECT_EQ(Heard("0.42", metres), "entrance=42");
  EXPECT_EQ(Heard("420mm", metres), "entrance=42");
}

TEST(Formats, TellsBoardsApartBySenderOrPort) {
  const std::vector<SensorConfig> two = {{.name = "left", .sender = "192.0.2.9"},
                                         {.name = "right", .sender = kFromUdp.from}};
  EXPECT_EQ(Heard("Ping: 42cm", two), "right=42");
  EXPECT_EQ(Heard("Entfernung: 42 cm", two), "right=42");
  EXPECT_THAT(Heard("left 42", two), Refused("the sender of left is 192.0.2.9"));
  EXPECT_EQ(Heard("left 42", two, {Origin::Via::kUdp, "127.0.0.1"}), "left=42");
  EXPECT_EQ(Heard("42", two, {Origin::Via::kSerial, "/dev/ttyACM0", {"LEFT"}}), "left=42");
}

TEST(Formats, TakesEsphome) {
  const std::string topic = "door/sensor/ultrasonic/state";
  EXPECT_EQ(HeardOnTopic(topic, "0.42"), "entrance=42");
  EXPECT_EQ(HeardOnTopic(topic, "nan"), "entrance=none");
  EXPECT_EQ(HeardOnTopic(topic, "None"), "entrance=none");
  EXPECT_THAT(HeardOnTopic(topic, "42"), Refused("unlikely to be metres"));
  EXPECT_EQ(HeardOnTopic(topic, "42", {.unit_cm = 1}), "entrance=42");
  EXPECT_THAT(HeardOnTopic("door/distance", "42"), Refused("no unit"));
}

TEST(Formats, TakesTasmota) {
  const std::string topic = "tele/door/SENSOR";
  EXPECT_EQ(HeardOnTopic(topic, R"({"SR04":{"Distance":16.754}})"), "entrance=16.754");
  EXPECT_EQ(HeardOnTopic(topic, R"({"Time":"2026-01-01T10:00:00","SR04-1":{"Distance":20}})"),
            "entrance=20");
  const std::string both = R"({"SR04-1":{"Distance":20},"SR04-2":{"Distance":30}})";
  EXPECT_THAT(HeardOnTopic(topic, both), Refused("set json_path"));
  EXPECT_EQ(HeardOnTopic(topic, both, {.json_path = "sr04-2.distance"}), "entrance=30");
  EXPECT_EQ(HeardOnTopic(topic, R"({"tof":[5,420]})", {.unit_cm = 0.1, .json_path = "tof.1"}),
            "entrance=42");
  EXPECT_THAT(HeardOnTopic(topic, R"({"AM2301":{"Temperature":21}})"), Refused("json_path"));
}

TEST(Formats, TakesTheUnitThatJsonGives) {
  const std::vector<SensorConfig> in_cm = {{.name = "entrance", .unit_cm = 1}};
  for (const char* text :
       {R"({"distance":300,"unit":"mm"})", R"({"entrance":0.3,"Units":"m"})",
        R"({"distance":300,"unit":" mm"})", R"({"distance_cm":30})", R"({"entrance_mm":300})",
        R"({"distanceMm":300})", R"({"distance_in":11,"distance_mm":300})",
        R"({"entrance":30,"air":21,"unit":"C"})", R"({"entrance":30,"shelf":{"unit":"mm"}})"}) {
    EXPECT_EQ(Heard(text), "entrance=30") << text;
    EXPECT_EQ(Heard(text, in_cm), "entrance=30") << text;
  }
  EXPECT_EQ(Heard(R"({"distance_cm":87})"), "entrance=87");
  EXPECT_EQ(HeardOnTopic("t", R"({"tof":{"value":600,"unit":"mm"}})", {.json_path = "tof.value"}),
            "entrance=60");
  EXPECT_THAT(Heard(R"({"distance":3,"unit":"ft"})", in_cm), Refused("\"ft\" is not mm"));
}

TEST(Formats, TakesNoJsonUnitThatMayBeAnotherNumbers) {
  for (const char* text : {R"({"entrance":61,"duration":3500,"unit":"us"})",
                           R"({"entrance":61,"height":180,"unit":"cm"})"}) {
    EXPECT_EQ(Heard(text), "entrance=61") << text;
  }
  for (const char* text :
       {R"({"entrance":61,"height":1.8,"unit":"m"})", R"({"entrance":61,"height":null,"unit":"m"})",
        R"({"entrance":61,"id":2,"unit":"ft"})"}) {
    EXPECT_THAT(Heard(text), Refused("set the sensor's unit")) << text;
    EXPECT_EQ(Heard(text, {{.name = "entrance", .unit_cm = 1}}), "entrance=61") << text;
  }
  EXPECT_THAT(Heard(R"({"entrance":3500,"unit":"us"})"), Refused("\"us\" is not mm"));
}

TEST(Formats, AdvisesNoFieldWhereNoneWouldHelp) {
  EXPECT_EQ(Heard(R"({"entrance":"3 000"})"), "!any of its numbers could be the distance");
  EXPECT_EQ(Heard(R"({"entrance":"3,000"})"),
            "!the comma in \"3,000\" may mark decimals or thousands");
}

TEST(Formats, NamesTheJsonPathToSet) {
  const std::string tof = R"({"Time":"2026-01-01T10:00:00","Up":5,"VL53L1X":{"Distance":60.0}})";
  EXPECT_THAT(HeardOnTopic("t", tof),
              Refused("json_path: set it to \"VL53L1X.Distance\", with the sensor's unit"));
  EXPECT_EQ(HeardOnTopic("t", tof, {.unit_cm = 1, .json_path = "VL53L1X.Distance"}), "entrance=60");
  EXPECT_THAT(HeardOnTopic("t", R"({"a":1,"b":[2]})"), Refused("set it to \"a\" or \"b.0\""));
}

TEST(Formats, TakesOsc) {
  const std::vector<SensorConfig> sensors = {{.name = "door", .unit_cm = 0.1, .osc_address = "/d"}};
  const std::string integer = "/d\0\0,i\0\0\0\0\x01\xa4"s;
  const std::string real = "/d\0\0,f\0\0\x43\xd2\0\0"s;
  const std::string bundle = "#bundle\0\0\0\0\0\0\0\0\1"s;
  EXPECT_EQ(Heard(integer, sensors), "door=42");
  EXPECT_EQ(Heard(real, sensors), "door=42");
  EXPECT_EQ(Heard(bundle + "\0\0\0\x0c"s + integer + "\0\0\0\x0c"s + real, sensors),
            "door=42 door=42");
  EXPECT_THAT(Heard("/d\0\0\0\0\x01\xa4"s, sensors), Refused("no type tags"));
  EXPECT_THAT(Heard("/d\0\0,ii\0\0\0\0\1\0\0\0\2"s, sensors), Refused("exactly one argument"));
  EXPECT_THAT(Heard("/e\0\0,i\0\0\0\0\0\1"s, sensors), Refused("no sensor has the osc_address"));
  EXPECT_THAT(Heard(bundle + "\0\0\0\x7f"s + integer, sensors), Refused("cut short"));
  EXPECT_THAT(Heard(bundle, sensors), Refused("empty"));
  EXPECT_EQ(Heard("/d\0\0,N\0\0"s, sensors), "door=none");
  EXPECT_EQ(Heard("/d\0\0,f\0\0\x7f\xc0\0\0"s, sensors), "door=none");
  EXPECT_EQ(Heard("/d\0\0,s\0\0"s + "1 m\0"s, sensors), "door=100");
  EXPECT_THAT(Heard("/d\0\0,T\0\0"s, sensors), Refused("not a number"));
  EXPECT_THAT(Heard(bundle + "\0\0\0\x08/d\0\0,i\0\0\0\0\0\x0c"s + integer, sensors),
              ::testing::AllOf(Refused("damaged"), ::testing::EndsWith(" door=42")));
}

TEST(Formats, SurviveWhatTheFuzzerFoundAndMutationsOfIt) {
  std::mt19937 random(1);
  int inputs = 0;
  for (const auto& file :
       std::filesystem::directory_iterator(test::SourcePath("tests/sensor-gateway/fuzz/inputs"))) {
    const std::string bytes = test::Must(ReadFile(file, 1 << 16));
    EXPECT_TRUE(ExerciseParsers(bytes)) << file;
    for (int i = 0; i < 200; ++i) {
      std::string mutant = bytes.substr(0, 1 + random() % (2 * bytes.size()));
      mutant[random() % mutant.size()] = static_cast<char>(random());
      EXPECT_TRUE(ExerciseParsers(mutant)) << ::testing::PrintToString(mutant);
    }
    ++inputs;
  }
  EXPECT_GE(inputs, 6);
}

}  // namespace
}  // namespace temblor::gateway
