#include "server/installation/sensor_admission.h"

#include "tests/server/live_runner_fixture.h"

namespace temblor::server {
namespace {

class SensorAdmissionTest : public LiveRunnerFixture {};

TEST_F(SensorAdmissionTest, PlaysEachFiringOfSomeoneWhoStaysAndCountsThemOnce) {
  Open(R"(format = 2
          instrument = [{ model = "standard-map" }]
          sensor = [{ name = "door", kind = "distance" }])");
  SensorAdmission admission(*runner_, *log_, clock_);
  const auto fire = [&](bool repeat) {
    EXPECT_EQ(
        admission.Fire(options_.scene->sensors[0], {.repeat = repeat}, /*replaying=*/false).outcome,
        SensorAdmission::Outcome::kPlayed);
    Play(Ticks(2100));
    return test::Must(Reader().Session(1)).visitors;
  };
  Play(Ticks(300));
  EXPECT_EQ(fire(false), 1);
  EXPECT_EQ(fire(true), 1);
  EXPECT_EQ(fire(false), 2);
}

}  // namespace
}  // namespace temblor::server
