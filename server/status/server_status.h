// The server's own parts of a Status, each with its alarms.
#pragma once

#include "server/log/writer.h"
#include "server/timeline/timeline_runner.h"
#include "temblor/v1/control.pb.h"

namespace temblor::server {

v1::SessionRef ToSessionRef(const FeedInfo& info);
// Zero until the timeline has begun.
int64_t SoundingTick(const Broadcast& broadcast);
v1::Event DescribeEvent(const Event& event, const TimelineClock& clock);

void DescribeRunner(const TimelineRunner& runner, v1::Status& status);
void DescribeLog(const LogHealth& health, v1::Status& status);

}  // namespace temblor::server
