#include "server/installation/sensor_admission.h"

#include "tests/server/live_runner_fixture.h"

namespace temblor::server {
namespace {

using Outcome = SensorAdmission::Outcome;

class SensorAdmissionTest : public LiveRunnerFixture {
 protected:
  void OpenDoor(const std::string& keys = "") {
    Open(absl::StrCat("format = 2\ninstrument = [{ model = 'standard-map' }]\n",
                      "[[sensor]]\nname = 'door'\nkind = 'distance'\n", keys));
    admission_.emplace(*runner_, *log_, clock_);
  }

  // Gives the session's visitors, when `ms` have passed since.
  int64_t Fire(const std::string& gateway, std::optional<bool> repeat, int ms,
               Outcome outcome = Outcome::kPlayed) {
    const SensorAdmission::Firing firing{.gateway = gateway, .repeat = repeat};
    EXPECT_EQ(admission_->Fire(options_.scene->sensors[0], firing, /*replaying=*/false).outcome,
              outcome);
    Play(Ticks(ms));
    return test::Must(Reader().Session(1)).visitors;
  }

  std::optional<SensorAdmission> admission_;
};

TEST_F(SensorAdmissionTest, PlaysEachFiringOfSomeoneWhoStaysAndCountsThemOnce) {
  OpenDoor();
  EXPECT_EQ(Fire("main", false, 2100), 1);
  EXPECT_EQ(Fire("main", true, 2100), 1);
  EXPECT_EQ(Fire("main", false, 2100), 2);
}

TEST_F(SensorAdmissionTest, AGatewayThatJoinsDuringAStayAddsNobodyAndHidesNobody) {
  OpenDoor();
  Fire("main", false, 2100);
  Fire("main", true, 500);
  Fire("spare", false, 1600, Outcome::kRecovering);
  Fire("main", true, 500);
  EXPECT_EQ(Fire("spare", true, 1600, Outcome::kRecovering), 1);
  EXPECT_EQ(Fire("main", false, 500), 2);
  EXPECT_EQ(Fire("spare", false, 1600, Outcome::kRecovering), 2);
  Fire("main", true, 2500);
  EXPECT_EQ(Fire("third", false, 20), 2) << "just ahead of a slow board's next repeat";
}

TEST_F(SensorAdmissionTest, TheTimingTellsWhoStaysWhenTheGatewayCannot) {
  OpenDoor();
  for (const int ms : {2050, 3000, 2050, 3400}) EXPECT_EQ(Fire("old", std::nullopt, ms), 1);
  EXPECT_EQ(Fire("old", std::nullopt, 2100), 2);
}

TEST_F(SensorAdmissionTest, ASensorThatDoesNotRepeatCountsEachFiring) {
  OpenDoor("repeat = false");
  Fire("old", std::nullopt, 2100);
  EXPECT_EQ(Fire("old", std::nullopt, 2100), 2);
}

}  // namespace
}  // namespace temblor::server
