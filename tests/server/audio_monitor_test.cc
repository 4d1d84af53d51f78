#include "server/watch/audio_monitor.h"

#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor::server {
namespace {

using test::Must;

TEST(AudioMonitor, ListeningToAWideVoiceLeavesItsMetersAsTheyAre) {
  for (const std::string law : {"ring", "vbap", "dbap"}) {
    const auto scene =
        test::MakeScene("instrument = { model = 'standard-map', spread = 360 }\nroom.ring = 16",
                        {"main.panning=" + law});
    const auto levels = [&](const char* listen) {
      EngineReplica replica(scene);
      replica.Take({.state = Must(Engine::Start(scene)).Save()});
      AudioMonitor monitor = Must(AudioMonitor::Create(scene, true, listen));
      for (int tick = 0; tick < 200; ++tick) {
        replica.Advance();
        monitor.Render(replica);
      }
      return monitor.TakeLevels();
    };
    EXPECT_THAT(levels(""), testing::Each(testing::Gt(0))) << law;
    EXPECT_THAT(levels("*"), testing::Pointwise(testing::FloatEq(), levels(""))) << law;
  }
}

}  // namespace
}  // namespace temblor::server
