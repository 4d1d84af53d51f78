#include "server/status/server_status.h"

#include "proto/convert.h"
#include "proto/describe.h"
#include "server/status/alarm.h"

namespace temblor::server {
namespace {

constexpr std::chrono::minutes kFaultAlarmLasts{1};

}  // namespace

v1::SessionRef ToSessionRef(const FeedInfo& info) {
  v1::SessionRef session;
  session.set_id(info.session);
  session.set_timeline(info.timeline);
  session.set_replay(info.replay);
  return session;
}

int64_t SoundingTick(const Broadcast& broadcast) {
  return std::max<int64_t>(0, Count(std::chrono::floor<Ticks>(broadcast.clock().Now())));
}

v1::Event DescribeEvent(const Event& event, const TimelineClock& clock) {
  v1::Event described = ToProto(event);
  described.set_unix_ms(absl::ToUnixMillis(clock.WallTimeOf(event.tick)));
  return described;
}

void DescribeRunner(const TimelineRunner& runner, v1::Status& status) {
  const Broadcast& broadcast = *runner.broadcast();
  *status.mutable_session() = ToSessionRef(broadcast.info());
  status.set_title(broadcast.scene()->title);
  status.set_tick(SoundingTick(broadcast));
  runner.Inspect([&](const Engine& engine) {
    *status.mutable_cues() = DescribeCues(engine);
    const int instruments = static_cast<int>(engine.scene().instruments.size());
    for (int part = 0; part < engine.scene().parts(); ++part) {
      *(part < instruments ? status.add_instruments() : status.add_rooms()) =
          temblor::Describe(engine.part(part));
      const std::string& name = engine.scene().part(part).name;
      const std::optional<Fault> fault = engine.part(part).model().LastFault();
      if (fault && fault->ago < kFaultAlarmLasts)
        RaiseAlarm(status, "instrument_fault", name, name, " ", fault->what);
    }
  });
  for (const Event& event : runner.RecentEvents()) {
    *status.add_recent_events() = DescribeEvent(event, broadcast.clock());
  }
  for (const auto& [kind, subject, message] : runner.Alarms())
    RaiseAlarm(status, kind, subject, message);
}

void DescribeLog(const LogHealth& health, v1::Status& status) {
  status.mutable_log()->set_writing(health.writing);
  status.mutable_log()->set_size_bytes(health.size_bytes);
  status.mutable_log()->set_free_bytes(health.free_bytes);
  for (const LogHealth::Alarm& alarm : health.alarms) {
    RaiseAlarm(status, alarm.kind, "", alarm.message);
  }
}

}  // namespace temblor::server
