// Values of any sign and a switch's events take the same way through a server as notes do.
#include "server/installation/sensor_admission.h"
#include "tests/server/live_runner_fixture.h"

namespace temblor::server {
namespace {

using AdmittedValues = LiveRunnerFixture;

TEST_F(AdmittedValues, NegativeAndZeroReadingsAndASwitchPlayAndReplay) {
  Open(R"(
    sensor = [{ name = "air", kind = "value", range = [-10, 30] },
              { name = "motion", kind = "switch", advances = ["sand"] }]
    route = { from = "air", to = "sand.f_offset", out = [100, 500] }
    [[instrument]]
    name = "sand"
    model = "frenkel-kontorova"
    theta_high = 1
    combinations = [{ parameter = "h", values = [1, 2, 4] }])");
  SensorAdmission sensors(*runner_, *log_, clock_);
  for (const double celsius : {-5.0, 0.0, 20.0, -0.0}) {
    const Input reading{.kind = Input::Kind::kReading, .target = "air", .values = {celsius}};
    test::Must(sensors.Read({&reading, 1}, "gateway"));
    Play(Ticks(150));
    EXPECT_EQ(ValueOf("sand", "f_offset"), 200 + 10 * celsius);
  }
  sensors.Fire(options_.scene->sensors[1], {.value = 1}, /*replaying=*/false);
  Play(Ticks(150));
  EXPECT_EQ(ValueOf("sand", "h"), 2);
  EXPECT_TRUE(LoggedState() == State());
}

}  // namespace
}  // namespace temblor::server
