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
  const auto fire_and_then_read = [&](double cm) {
    EXPECT_EQ(admission.Fire(options_.scene->sensors[0], {80}, /*replaying=*/false).outcome,
              SensorAdmission::Outcome::kPlayed);
    Play(Ticks(1000));
    const Input reading{Input::Kind::kReading, "door", "", {}, {cm}};
    test::Must(admission.Read({&reading, 1}, "gateway"));
    Play(Ticks(1100));
    return test::Must(Reader().Session(1)).visitors;
  };
  Play(Ticks(300));
  EXPECT_EQ(fire_and_then_read(82), 1);
  EXPECT_EQ(fire_and_then_read(400), 1);
  EXPECT_EQ(fire_and_then_read(79), 2);
}

}  // namespace
}  // namespace temblor::server
