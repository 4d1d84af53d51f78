#include "server/services/sensors_service.h"

#include <cmath>
#include <thread>

#include <absl/strings/match.h>

#include "base/concurrency_limit.h"
#include "engine/core/names.h"
#include "proto/convert.h"
#include "server/log/commit_wait.h"
#include "server/services/caller.h"
#include "server/services/legacy_scene.h"
#include "server/services/respond.h"
#include "server/status/untrusted_text.h"
#include "temblor/v1/sensors.grpc.pb.h"

namespace temblor::server {
namespace {

constexpr int kMaxReadings = 1000;
constexpr std::chrono::milliseconds kSceneCheck{100};

v1::PublishReply::Outcome OutcomeToProto(SensorAdmission::Outcome outcome) {
  switch (outcome) {
    case SensorAdmission::Outcome::kPlayed:
      return v1::PublishReply::PLAYED;
    case SensorAdmission::Outcome::kDuplicate:
      return v1::PublishReply::DUPLICATE;
    case SensorAdmission::Outcome::kTooOld:
      return v1::PublishReply::TOO_OLD;
    case SensorAdmission::Outcome::kRecovering:
      return v1::PublishReply::RECOVERING;
    case SensorAdmission::Outcome::kReplaying:
      break;
  }
  return v1::PublishReply::REPLAYING;
}

absl::StatusOr<const SensorSpec*> FindReadSensor(const Scene& scene, const std::string& name,
                                                 double value) {
  const absl::StatusOr<int> sensor = scene.FindSensor(name);
  if (!sensor.ok()) return absl::NotFoundError(sensor.status().message());
  if (!std::isfinite(value)) return Invalid(Quoted(name), " must read a number, not ", value);
  RETURN_IF_ERROR(Resolve(scene, {Input::Kind::kReading, name, "", {}, {value}}).status());
  return &scene.sensors[*sensor];
}

absl::StatusOr<std::optional<double>> PitchOf(const Scene& scene, const v1::SensorEvent& event) {
  if (!event.has_pitch()) return std::nullopt;
  const Input note{Input::Kind::kTrigger, event.sensor(), "", {}, {event.value(), event.pitch()}};
  RETURN_IF_ERROR(Resolve(scene, note).status());
  return event.pitch();
}

absl::StatusOr<std::string> SenderOf(const std::string& gateway,
                                     const grpc::ServerContext& context) {
  RETURN_IF_ERROR(CheckLabel("the gateway's name", gateway));
  const std::string caller = CallerOf(context);
  // A gateway may call itself anything, so its name never stands in for that of a token.
  return gateway.empty() || absl::StrContains(caller, '@') ? caller : gateway;
}

absl::StatusOr<v1::SceneSource> SourceFor(const v1::FollowSceneRequest& request,
                                          const Scene& scene) {
  if (request.protocol() >= kNodeProtocol) return ToProtoListingFiles(scene.source);
  ASSIGN_OR_RETURN(const SceneSource source, LegacySource(scene, LegacyReader::kGateway));
  return ToProtoWithFiles(source);
}

// Nothing, for a gateway that does not say. An event with no gateway, or one from the Python
// client, was made on purpose, and is an arrival.
std::optional<bool> RepeatOf(const v1::SensorEvent& event) {
  const bool on_purpose = event.gateway().empty() || event.gateway() == "python";
  return event.has_repeat() || on_purpose ? std::optional(event.repeat()) : std::nullopt;
}

class SensorsService final : public v1::Sensors::Service {
 public:
  explicit SensorsService(Installation& installation) : installation_(installation) {}

 private:
  using Context = grpc::ServerContext;

  // A replay in the rooms does not count as another scene: the sensors stay as they are.
  grpc::Status FollowScene(Context* context, const v1::FollowSceneRequest* request,
                           grpc::ServerWriter<v1::SceneSource>* writer) override {
    return ToGrpc(followers_.While([&]() -> absl::Status {
      std::shared_ptr<const Scene> sent;
      while (!context->IsCancelled() && !installation_.timelines().closed()) {
        const std::shared_ptr<const Scene> scene = installation_.scene();
        if (std::exchange(sent, scene) != scene) {
          ASSIGN_OR_RETURN(const v1::SceneSource source, SourceFor(*request, *scene));
          if (!writer->Write(source)) break;
        }
        std::this_thread::sleep_for(kSceneCheck);
      }
      return absl::UnavailableError("the server has stopped");
    }));
  }

  grpc::Status PublishEvent(Context* context, const v1::SensorEvent* event,
                            v1::PublishReply* reply) override {
    return Respond(Fire(*context, *event), reply);
  }

  grpc::Status PublishReadings(Context* context, const v1::SensorReadings* readings,
                               v1::PublishReadingsReply* reply) override {
    return Respond(Read(*context, *readings), reply);
  }

  grpc::Status ReportSensors(Context*, const v1::GatewayReport* report,
                             v1::GatewayReportReply*) override {
    const absl::Status named = CheckLabel("the gateway's name", report->gateway());
    if (named.ok()) installation_.sensors().Report(*installation_.scene(), *report);
    return ToGrpc(named);
  }

  absl::StatusOr<v1::PublishReply> Fire(const Context& context, const v1::SensorEvent& event) {
    const std::shared_ptr<const Scene> scene = installation_.scene();
    ASSIGN_OR_RETURN(const SensorSpec* sensor,
                     FindReadSensor(*scene, event.sensor(), event.value()));
    ASSIGN_OR_RETURN(const std::string sender, SenderOf(event.gateway(), context));
    RETURN_IF_ERROR(CheckLabel("the event's id", event.id()));
    if (event.age_ms() < 0) return Invalid("an event's age cannot be negative");
    ASSIGN_OR_RETURN(const std::optional<double> pitch, PitchOf(*scene, event));

    v1::PublishReply reply;
    reply.set_outcome(v1::PublishReply::REPLAYING);
    const absl::StatusOr<std::shared_ptr<LiveSession>> live = installation_.live();
    if (!live.ok()) return reply;
    const std::chrono::milliseconds age(std::min<int64_t>(event.age_ms(), INT32_MAX));
    const SensorAdmission::Verdict verdict = (*live)->sensors().Fire(
        *sensor, {event.value(), event.id(), age, sender, pitch, RepeatOf(event)},
        installation_.replaying());
    reply.set_outcome(OutcomeToProto(verdict.outcome));
    if (verdict.new_visit) installation_.sensors().CountVisit(sensor->name);
    if (!verdict.answer) return reply;
    const bool played = verdict.outcome == SensorAdmission::Outcome::kPlayed;
    // The next note of a chord waits for this answer.
    if (pitch) {
      RETURN_IF_ERROR(RefusalOf(*verdict.answer));
      if (played) installation_.sensors().Show(sensor->name, event.value(), /*fired=*/true);
      return reply;
    }
    const absl::StatusOr<Receipt> receipt = AwaitCommit(*verdict.answer);
    // The disk that failed the first try may work by now.
    const bool repeated = verdict.outcome == SensorAdmission::Outcome::kDuplicate;
    if (repeated && absl::IsDataLoss(receipt.status()) && CommitWithin((*live)->log()).ok()) {
      return reply;
    }
    RETURN_IF_ERROR(receipt.status());
    if (!played) return reply;
    installation_.sensors().Show(sensor->name, event.value(), /*fired=*/true);
    reply.set_tick(Count(receipt->tick));
    return reply;
  }

  absl::StatusOr<v1::PublishReadingsReply> Read(const Context& context,
                                                const v1::SensorReadings& readings) {
    ASSIGN_OR_RETURN(const std::string sender, SenderOf(readings.gateway(), context));
    if (readings.readings_size() > kMaxReadings) {
      return Invalid("a call holds at most ", kMaxReadings, " readings");
    }
    const std::shared_ptr<const Scene> scene = installation_.scene();
    std::vector<Input> checked;
    for (const v1::SensorReadings::Reading& reading : readings.readings()) {
      ASSIGN_OR_RETURN(const SensorSpec* sensor,
                       FindReadSensor(*scene, reading.sensor(), reading.value()));
      checked.push_back({Input::Kind::kReading, sensor->name, "", {}, {reading.value()}});
    }
    // The live timeline follows its sensors also while it is unheard, to return with them in place.
    const absl::StatusOr<std::shared_ptr<LiveSession>> live = installation_.live();
    if (live.ok()) RETURN_IF_ERROR((*live)->sensors().Read(checked, sender));
    for (const Input& reading : checked)
      installation_.sensors().Show(reading.target, reading.values[0], /*fired=*/false);
    v1::PublishReadingsReply reply;
    reply.set_logging(live.ok() && (*live)->log().health().writing);
    return reply;
  }

  Installation& installation_;
  ConcurrencyLimit followers_{kMaxGateways, "gateways"};
};

}  // namespace

std::unique_ptr<grpc::Service> MakeSensorsService(Installation& installation) {
  return std::make_unique<SensorsService>(installation);
}

}  // namespace temblor::server
