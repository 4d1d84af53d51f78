#include "engine/scene/sensor.h"
#include "tests/support/checks.h"

namespace temblor {
namespace {

using test::FailsWith;
using ::testing::ElementsAre;

absl::StatusOr<SensorSpec> SensorFrom(const std::string& keys, const std::string& name = "door") {
  const std::vector<std::string> instruments = {"sand", "web"};
  return ReadSensor(test::Must(ParseToml(keys + "\nname = '" + name + "'", "s.toml")), instruments);
}

TEST(SensorSpec, ANameIsEnough) {
  const SensorSpec sensor = test::Must(SensorFrom(""));
  EXPECT_EQ(sensor.kind, "distance");
  EXPECT_EQ(sensor.threshold_cm, 150);
  EXPECT_EQ(sensor.recover_ms, 2000);
  EXPECT_EQ(sensor.confirm, 2);
  EXPECT_THAT(sensor.advances, ElementsAre(0, 1));
}

TEST(SensorSpec, TakesAnySpelling) {
  EXPECT_EQ(test::Must(SensorFrom("Unit = 'MM'")).unit_cm, 0.1);
  EXPECT_EQ(test::Must(SensorFrom("sender = '2001:DB8:0:0::1'")).sender, "2001:db8::1");
  const SensorSpec button = test::Must(SensorFrom("kind = 'Joystick_Button'\nbutton = 3"));
  EXPECT_EQ(button.kind, "joystick-button");
  EXPECT_EQ(button.control, 3);
  EXPECT_TRUE(button.advances.empty());
}

TEST(SensorSpec, PicksANumberOfALine) {
  const SensorSpec sensor = test::Must(SensorFrom("label = 'Moving target'\nfield = 2"));
  EXPECT_EQ(sensor.label, "Moving target");
  EXPECT_EQ(sensor.field, 2);
  EXPECT_THAT(SensorFrom("field = 0"), FailsWith("field"));
  EXPECT_THAT(SensorFrom("label = ': '"), FailsWith("in front of the number"));
}

TEST(SensorSpec, TakesOnlyALabelThatALineCanHave) {
  for (const std::string label : {"Clear|Visitor", "Distance (mm):", "Sensor #1", "2", "Höhe ="}) {
    EXPECT_EQ(test::Must(SensorFrom("label = '" + label + "'")).label, label);
  }
  EXPECT_THAT(SensorFrom("label = 'A&B'"), FailsWith("cannot hold \"&\""));
  EXPECT_THAT(SensorFrom("label = 'Clear, Visitor'"), FailsWith("cannot hold \",\""));
  EXPECT_THAT(SensorFrom("label = '2nd door'"), FailsWith("reads as a number"));
  EXPECT_THAT(SensorFrom("label = 'Clear|'"), FailsWith("in front of the number"));
}

TEST(SensorSpec, NamesWhatIsWrong) {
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

}  // namespace
}  // namespace temblor
