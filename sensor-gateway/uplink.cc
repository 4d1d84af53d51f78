#include "sensor-gateway/uplink.h"

#include <array>
#include <thread>
#include <utility>

#include "base/watchdog.h"
#include "engine/core/names.h"
#include "proto/connection.h"
#include "proto/convert.h"
#include "temblor/v1/sensors.grpc.pb.h"

namespace temblor::gateway {
namespace {

using namespace std::chrono_literals;

constexpr auto kCallTimeout = 2s;
constexpr auto kCallAgainAfter = 100ms;
constexpr auto kReportEvery = 250ms;
constexpr auto kGatherValuesFor = 4ms;
constexpr auto kAwaitNotesFor = 100ms;
// An event is answered once it is in the log, tens of milliseconds later. The next need not wait.
constexpr size_t kEventsAtOnce = 4;

// A refusal will not mend itself soon.
std::chrono::milliseconds PauseAfter(const grpc::Status& status) {
  const grpc::StatusCode code = status.error_code();
  return code == grpc::UNAUTHENTICATED || code == grpc::PERMISSION_DENIED ? 2s : kCallAgainAfter;
}

v1::GatewayReport ToReport(const GatewayStatus& status, const std::string& name) {
  v1::GatewayReport report;
  report.set_gateway(name);
  report.set_dropped(status.dropped);
  for (const std::string& problem : status.problems) report.add_problems(problem);
  for (const SensorStatus& sensor : status.sensors) {
    v1::SensorHealth& health = *report.add_sensors();
    health.set_sensor(sensor.config.name);
    health.set_state(static_cast<v1::SensorHealth::State>(sensor.health));
    if (sensor.value) health.set_value(*sensor.value);
    health.set_age_ms(sensor.age.count());
    health.set_readings(sensor.readings);
    health.set_events(sensor.events);
    health.set_dropped(sensor.dropped);
    health.set_problem(sensor.problem);
  }
  return report;
}

class GrpcUplink final : public Uplink {
 public:
  GrpcUplink(Endpoint server, const std::shared_ptr<grpc::Channel>& channel, std::string name,
             Hub& hub)
      : server_(std::move(server)),
        stub_(channel),
        name_(std::move(name)),
        hub_(hub),
        scenes_([this](std::stop_token stop) { FollowScenes(stop); }),
        values_([this](std::stop_token stop) { SendValuesAndReports(stop); }),
        repeater_([this](std::stop_token stop) { RepeatEvents(stop); }),
        notes_([this](std::stop_token stop) { SendNotes(stop); }) {
    for (std::jthread& sender : events_) {
      sender = std::jthread([this](std::stop_token stop) { SendEvents(stop); });
    }
  }

 private:
  void FollowScenes(std::stop_token stop) {
    std::optional<std::string> told;
    std::chrono::milliseconds pause{};
    do {
      grpc::ClientContext context;
      const std::stop_callback cancel(stop, [&] { context.TryCancel(); });
      v1::FollowSceneRequest request;
      request.set_protocol(kNodeProtocol);
      const auto stream = stub_.FollowScene(&context, request);
      for (v1::SceneSource source; stream->Read(&source); told.reset())
        ApplyScene(FromProto(source));
      const grpc::Status status = stream->Finish();
      pause = PauseAfter(status);
      hub_.SetConnected(false);
      const std::string why =
          status.ok() ? "" : absl::StrCat(": ", FromGrpc(status, server_).message());
      if (!stop.stop_requested() && std::exchange(told, why) != why) {
        outages_("waiting for the server", why);
      }
    } while (SystemClock().SleepFor(pause, stop));
  }

  void ApplyScene(const SceneSource& source) {
    const auto sensors = ReadSensorConfigs(source);
    hub_.SetConnected(true);
    hub_.SetProblem("this gateway cannot read the scene", sensors.status());
    if (!sensors.ok()) return;
    hub_.Configure(*sensors);
    Log("gateway", "connected to ", server_.address, ", whose scene has ",
        Counted(sensors->size(), "sensor"));
  }

  // On threads of their own, so that no visitor waits behind a value or a report.
  void SendEvents(std::stop_token stop) {
    while (std::optional<PendingEvent> pending = hub_.outbox().Pop(stop)) {
      if (Deliver(*pending)) continue;
      if (stop.stop_requested()) return;
      undelivered_.Push(*std::move(pending));
    }
  }

  // Apart from the first tries, so that no visitor waits behind an event that keeps failing.
  void RepeatEvents(std::stop_token stop) {
    while (const std::optional<PendingEvent> pending = undelivered_.Pop(stop)) {
      while (!Deliver(*pending)) {
        if (!SystemClock().SleepFor(kCallAgainAfter, stop)) return;
      }
    }
  }

  // The server answers a note at once. One that fails is not repeated, since it would be out of
  // time.
  void SendNotes(std::stop_token stop) {
    while (const std::optional<PendingEvent> note = hub_.outbox().PopNote(stop)) {
      if (stop.stop_requested()) return;
      if (!Deliver(*note)) log_("a note of ", note->sensor, " did not reach the server");
    }
  }

  // False if it is to be tried again. A call fails at once while there is no connection, rather
  // than wait for one, so that the age that arrives is true.
  bool Deliver(const PendingEvent& pending) {
    v1::SensorEvent event;
    event.set_id(pending.id);
    event.set_gateway(name_);
    event.set_sensor(pending.sensor);
    event.set_value(pending.value);
    event.set_repeat(pending.repeat);
    if (pending.pitch) event.set_pitch(*pending.pitch);
    event.set_age_ms((SystemClock().Now() - pending.time) / 1ms);
    grpc::ClientContext context;
    SetTimeout(context, kCallTimeout);
    v1::PublishReply reply;
    const grpc::Status status = stub_.PublishEvent(&context, event, &reply);
    if (status.error_code() == grpc::NOT_FOUND || status.error_code() == grpc::INVALID_ARGUMENT) {
      log_("the server refused an event of ", pending.sensor, ": ", status.error_message());
      return true;
    }
    if (reply.outcome() == v1::PublishReply::TOO_OLD) {
      log_("an event of ", pending.sensor, " came too late to be played, and was only logged");
    }
    // A server whose disk has failed has the event, and logs it when it can.
    return status.ok() || status.error_code() == grpc::DATA_LOSS;
  }

  void SendValuesAndReports(std::stop_token stop) {
    Heartbeat heartbeat("the gateway's reports");
    LocalTime report_due;
    for (bool delivered = true;
         SystemClock().SleepFor(delivered ? kGatherValuesFor : kCallAgainAfter, stop);) {
      heartbeat.Beat();
      hub_.AwaitValues(kReportEvery, stop);
      delivered = SendValues(stop);
      if (!delivered) hub_.ResendValues();
      if (SystemClock().Now() < report_due) continue;
      Call(&v1::Sensors::Stub::ReportSensors, ToReport(hub_.Status(), name_), stop);
      report_due = SystemClock().Now() + kReportEvery;
    }
    SendValues({});  // The keys that were down have been let go.
  }

  bool SendValues(std::stop_token stop) {
    v1::SensorReadings readings;
    readings.set_gateway(name_);
    for (const Hub::Value& value : hub_.TakeValues()) {
      v1::SensorReadings::Reading& reading = *readings.add_readings();
      reading.set_sensor(value.sensor);
      reading.set_value(value.value);
    }
    if (readings.readings().empty()) return true;
    // A key's release must not overtake its note, or the key would stay down. If it may, it goes
    // again.
    const bool in_order = hub_.outbox().AwaitNotes(kAwaitNotesFor);
    return Call(&v1::Sensors::Stub::PublishReadings, readings, stop) && in_order;
  }

  template <typename Request, typename Reply>
  bool Call(grpc::Status (v1::Sensors::Stub::*method)(grpc::ClientContext*, const Request&, Reply*),
            const Request& request, std::stop_token stop) {
    grpc::ClientContext context;
    SetTimeout(context, kCallTimeout);
    const std::stop_callback cancel(stop, [&] { context.TryCancel(); });
    Reply reply;
    return (stub_.*method)(&context, request, &reply).ok();
  }

  const Endpoint server_;
  v1::Sensors::Stub stub_;
  const std::string name_;
  Hub& hub_;
  ThrottledLog log_{"gateway"};
  ThrottledLog outages_{"gateway"};
  Outbox undelivered_;
  std::jthread scenes_;
  std::jthread values_;
  std::jthread repeater_;
  std::jthread notes_;
  std::array<std::jthread, kEventsAtOnce> events_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Uplink>> Uplink::Start(const Endpoint& server, std::string name,
                                                      Hub& hub) {
  ASSIGN_OR_RETURN(const auto channel, Connect(server));
  return std::make_unique<GrpcUplink>(server, channel, std::move(name), hub);
}

}  // namespace temblor::gateway
