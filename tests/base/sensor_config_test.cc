#include "base/sensor_config.h"

#include "base/scene_checks.h"
#include "tests/support/checks.h"

namespace temblor {
namespace {

using test::FailsWith;
using ::testing::ElementsAre;

absl::StatusOr<SensorSpec> SpecFrom(const std::string& keys, const std::string& name = "door") {
  const std::vector<std::string> instruments = {"sand", "web"};
  return ReadSensor(test::Must(ParseToml(keys + "\nname = '" + name + "'", "s.toml")), instruments);
}

absl::StatusOr<SensorConfig> SensorFrom(const std::string& keys, const std::string& name = "door") {
  ASSIGN_OR_RETURN(const SensorSpec spec, SpecFrom(keys, name));
  return ReadSensorConfig(spec);
}

TEST(SensorConfig, ANameIsEnough) {
  const SensorConfig sensor = test::Must(SensorFrom(""));
  EXPECT_EQ(sensor.kind, "distance");
  EXPECT_EQ(sensor.threshold_cm, 150);
  EXPECT_EQ(sensor.recover_ms, 2000);
  EXPECT_EQ(sensor.confirm, 2);
  EXPECT_THAT(test::Must(SpecFrom("")).advances, ElementsAre(0, 1));
}

TEST(SensorConfig, TakesAnySpelling) {
  EXPECT_EQ(test::Must(SensorFrom("Unit = 'MM'")).unit_cm, 0.1);
  EXPECT_EQ(test::Must(SensorFrom("sender = '2001:DB8:0:0::1'")).sender, "2001:db8::1");
  const SensorConfig button = test::Must(SensorFrom("kind = 'Joystick_Button'\nbutton = 3"));
  EXPECT_EQ(button.kind, "joystick-button");
  EXPECT_EQ(button.control, 3);
  EXPECT_TRUE(test::Must(SpecFrom("kind = 'joystick-button'")).advances.empty());
}

TEST(SensorConfig, PicksANumberOfALine) {
  const SensorConfig sensor = test::Must(SensorFrom("label = 'Moving target'\nfield = 2"));
  EXPECT_EQ(sensor.label, "Moving target");
  EXPECT_EQ(sensor.field, 2);
  EXPECT_THAT(SensorFrom("field = 0"), FailsWith("field"));
  EXPECT_THAT(SensorFrom("label = ': '"), FailsWith("in front of the number"));
}

TEST(SensorConfig, TakesOnlyALabelThatALineCanHave) {
  for (const std::string label : {"Clear|Visitor", "Distance (mm):", "Sensor #1", "2", "Höhe ="}) {
    EXPECT_EQ(test::Must(SensorFrom("label = '" + label + "'")).label, label);
  }
  EXPECT_THAT(SensorFrom("label = 'A&B'"), FailsWith("cannot hold \"&\""));
  EXPECT_THAT(SensorFrom("label = 'Clear, Visitor'"), FailsWith("cannot hold \",\""));
  EXPECT_THAT(SensorFrom("label = '2nd door'"), FailsWith("reads as a number"));
  EXPECT_THAT(SensorFrom("label = 'Clear|'"), FailsWith("in front of the number"));
}

TEST(SensorConfig, NamesWhatIsWrong) {
  EXPECT_THAT(SensorFrom("treshold_cm = 100"), FailsWith("threshold_cm"));
  EXPECT_THAT(SensorFrom("kind = 'distanse'"), FailsWith("s.toml:1"));
  EXPECT_THAT(SensorFrom("threshold_cm = nan"), FailsWith("threshold_cm"));
  EXPECT_THAT(SensorFrom("axis = 1"), FailsWith("axis"));
  EXPECT_THAT(SensorFrom("unit = 'ft'"), FailsWith("mm"));
  EXPECT_THAT(SensorFrom("osc_address = '/d'"), FailsWith("needs a unit"));
  EXPECT_THAT(SensorFrom("topic = 'tele/+/SENSOR'"), FailsWith("wildcards"));
  EXPECT_THAT(SensorFrom("sender = '192.0.2.1:80'"), FailsWith("no port"));
  EXPECT_THAT(SensorFrom("advances = ['snad']"), FailsWith("sand"));
  EXPECT_THAT(SensorFrom("kind = 'audio-band'\nlow_hz = 500\nhigh_hz = 100"), FailsWith("above"));
  EXPECT_THAT(SensorFrom("", "2nd-door"), FailsWith("begin with a letter"));
}

TEST(SensorConfig, BlamesAMisspeltKeyForWhatFollowsFromIt) {
  EXPECT_THAT(SensorFrom("treshold_cm = 50\nrange_cm = 100"), FailsWith("mean \"threshold_cm\""));
  EXPECT_THAT(SensorFrom("range_cm = 100"), FailsWith("from 150 to"));
  EXPECT_THAT(ReadSensor(test::Must(ParseToml("field = 1\nnmae = 'door'", "s.toml")), {}),
              FailsWith("s.toml:2: unknown key \"nmae\"; did you mean \"name\"?"));
  EXPECT_THAT(ReadSensor(test::Must(ParseToml("field = 1", "s.toml")), {}),
              FailsWith("needs the key \"name\""));
}

TEST(SensorConfig, TheRangeReachesAtLeastToTheThreshold) {
  EXPECT_EQ(test::Must(SpecFrom("")).high, 400);
  EXPECT_EQ(test::Must(SpecFrom("threshold_cm = 600")).high, 600);
  EXPECT_EQ(test::Must(SensorFrom("threshold_cm = 50\nrange_cm = 80")).high, 80);
  EXPECT_EQ(test::Must(SensorFrom("kind = 'joystick-axis'")).low, -1);
}

TEST(SensorConfig, AValueHasARangeAndAnyUnit) {
  const SensorConfig value =
      test::Must(SensorFrom("kind = 'value'\nrange = [-10, 35]\nunit = '°C'\nosc_address = '/t'"));
  EXPECT_EQ(value.low, -10);
  EXPECT_EQ(value.high, 35);
  EXPECT_EQ(value.unit, "°C");
  for (const std::string range : {"[5, 5]", "[35, -10]", "5", "[]", "[1, 2, 3]", "[0, inf]"}) {
    EXPECT_THAT(SensorFrom("kind = 'value'\nrange = " + range), FailsWith("range")) << range;
  }
  EXPECT_THAT(SensorFrom("kind = 'value'\nadvances = []"), FailsWith("advances"));
}

TEST(SensorConfig, ASwitchAdvancesAllAndCountsVisitorsOnlyIfTold) {
  EXPECT_THAT(test::Must(SpecFrom("kind = 'switch'")).advances, ElementsAre(0, 1));
  EXPECT_FALSE(test::Must(SensorFrom("kind = 'switch'")).counts_visitors);
  EXPECT_TRUE(test::Must(SensorFrom("kind = 'switch'\ncounts_visitors = true")).counts_visitors);
  EXPECT_THAT(test::Must(SensorFrom("kind = 'switch'\non = ['auf', 255, true]")).on_words,
              ElementsAre("auf", "255", "true"));
  EXPECT_THAT(SensorFrom("kind = 'switch'\non = 'a'\noff = 'A'"), FailsWith("also under on"));
  EXPECT_THAT(SensorFrom("kind = 'switch'\non = ''"), FailsWith("must be a word"));
}

TEST(SensorConfig, IsCheckedOutsideTheEngine) {
  const auto scene = test::Must(ParseScene(
      {.name = "s.toml",
       .text = "instrument = {model = 'scratch'}\nsensor = {name = 'door', topic = 'a/#'}"}));
  EXPECT_THAT(CheckOutsideEngine(*scene), FailsWith("wildcards"));
}

TEST(SensorConfig, IsReadWithoutTheScenesFiles) {
  const SceneSource source{.name = "s.toml", .text = R"(
    instrument = {name = "web", model = "lattice", scale_file = "absent.scl"}
    sensor = [{name = "door", advances = ["web"], confirm = 5}, {name = "mic", kind = "audio-level"}])"};
  EXPECT_THAT(ParseScene(source), FailsWith("absent.scl"));
  const std::vector<SensorConfig> sensors = test::Must(ReadSensorConfigs(source));
  ASSERT_EQ(sensors.size(), 2);
  EXPECT_EQ(sensors[0].confirm, 5);
  EXPECT_EQ(sensors[1].kind, "audio-level");
}

}  // namespace
}  // namespace temblor
