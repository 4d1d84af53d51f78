#include "server/services/control_service.h"

#include "proto/describe.h"
#include "server/installation/node_trims.h"
#include "server/installation/replay_start.h"
#include "server/services/caller.h"
#include "server/services/control_requests.h"
#include "server/services/legacy_scene.h"
#include "server/services/parameter_values.h"
#include "server/services/respond.h"
#include "server/status/server_status.h"
#include "server/steering/export_scene.h"
#include "temblor/v1/control.grpc.pb.h"

namespace temblor::server {
namespace {

class ControlService final : public v1::Control::Service {
 public:
  explicit ControlService(Installation& installation) : installation_(installation) {}

 private:
  using Context = grpc::ServerContext;

  grpc::Status Describe(Context*, const v1::DescribeRequest*,
                        v1::SceneDescription* reply) override {
    const std::shared_ptr<const Broadcast> broadcast =
        installation_.timelines().Audible()->broadcast();
    *reply = temblor::Describe(*broadcast->scene());
    reply->set_lead_ms(static_cast<int32_t>(broadcast->lead().count()));
    return grpc::Status::OK;
  }

  grpc::Status GetStatus(Context*, const v1::StatusRequest*, v1::Status* reply) override {
    *reply = installation_.Describe();
    return grpc::Status::OK;
  }

  grpc::Status Get(Context*, const v1::GetRequest* request, v1::ParameterValues* reply) override {
    const SceneSettings now = installation_.timelines().primary()->CopySettings();
    return Respond(GetValues(*now.scene, now.parts, *request), reply);
  }

  grpc::Status Set(Context* context, const v1::SetRequest* request, v1::Receipt* reply) override {
    return Respond(SetValues(*context, *request), reply);
  }

  grpc::Status Next(Context* context, const v1::NextRequest* request, v1::Receipt* reply) override {
    return Respond(Steer(*context, ReadRequest(*installation_.scene(), *request)), reply);
  }

  grpc::Status Act(Context* context, const v1::ActRequest* request, v1::Receipt* reply) override {
    return Respond(Steer(*context, ReadRequest(*installation_.scene(), *request)), reply);
  }

  grpc::Status Cue(Context* context, const v1::CueRequest* request, v1::Receipt* reply) override {
    const auto fire = [&](LiveSession& live) {
      return live.FireCue(request->name(), CallerOf(*context), installation_.replaying());
    };
    return Respond(DescribeReceipt(WithLive(fire)), reply);
  }

  grpc::Status SetTrim(Context*, const v1::SetTrimRequest* request, v1::Receipt* reply) override {
    const auto trim = [&](LiveSession& live) {
      return server::SetTrim(request->node(), request->latency_ms(), installation_.nodes(),
                             live.log());
    };
    return Respond(AtOnce(WithLive(trim)), reply);
  }

  grpc::Status ListPresets(Context*, const v1::ListPresetsRequest*,
                           v1::PresetList* reply) override {
    *reply = PresetsNow();
    return grpc::Status::OK;
  }

  grpc::Status SavePreset(Context*, const v1::PresetRequest* request,
                          v1::PresetList* reply) override {
    const auto save = [&](LiveSession& live) {
      return live.SavePreset(request->name(), request->with_combination());
    };
    return Respond(PresetsAfter(WithLive(save)), reply);
  }

  grpc::Status DeletePreset(Context*, const v1::PresetRequest* request,
                            v1::PresetList* reply) override {
    const auto remove = [&](LiveSession& live) { return live.DeletePreset(request->name()); };
    return Respond(PresetsAfter(WithLive(remove)), reply);
  }

  grpc::Status RecallPreset(Context* context, const v1::PresetRequest* request,
                            v1::Receipt* reply) override {
    const auto recall = [&](LiveSession& live) -> absl::StatusOr<Receipt> {
      ASSIGN_OR_RETURN(const Fade fade, ReadFade(request->fade_s(), request->curve()));
      ASSIGN_OR_RETURN(Presets::Recalled preset, live.LoadPreset(request->name()));
      RETURN_IF_ERROR(SpareOldNodes(preset.inputs, preset.notes));
      return live.RecallPreset(std::move(preset), fade, CallerOf(*context),
                               installation_.replaying());
    };
    return Respond(DescribeReceipt(WithLive(recall)), reply);
  }

  grpc::Status ExportScene(Context*, const v1::ExportSceneRequest*,
                           v1::ExportedScene* reply) override {
    const SceneSettings now = installation_.timelines().Audible()->CopySettings();
    return Respond(server::ExportScene(*now.scene, now.parts), reply->mutable_toml());
  }

  grpc::Status StartReplay(Context*, const v1::StartReplayRequest* request,
                           v1::Receipt* reply) override {
    const absl::StatusOr<Tick> from = WithLive([&](LiveSession& live) {
      return ReplayInRooms(*request, live, installation_.database(), installation_.timelines(),
                           installation_.clock());
    });
    if (from.ok()) reply->set_tick(Count(*from));
    return ToGrpc(from.status());
  }

  grpc::Status ReturnToLive(Context*, const v1::ReturnToLiveRequest*, v1::Receipt* reply) override {
    installation_.timelines().StopReplay();
    return Respond(AtOnce(installation_.live().status()), reply);
  }

  grpc::Status Reload(Context* context, const v1::ReloadRequest* request,
                      v1::ReloadReply* reply) override {
    const absl::StatusOr<SceneReloader*> reloader = installation_.reloader();
    if (!reloader.ok()) return ToGrpc(reloader.status());
    return Respond((*reloader)->Reload(request->mode(), CallerOf(*context)), reply);
  }

  template <typename Work>
  std::invoke_result_t<Work, LiveSession&> WithLive(Work work) {
    ASSIGN_OR_RETURN(const std::shared_ptr<LiveSession> live, installation_.live());
    return work(*live);
  }

  absl::Status SpareOldNodes(std::vector<Input>& inputs, std::vector<std::string>& notes) {
    const std::optional<std::string> node = installation_.nodes().FirstReleaseNode();
    return node ? KeepPlayableBy(*node, *installation_.scene(), inputs, notes) : absl::OkStatus();
  }

  absl::StatusOr<v1::Receipt> SetValues(const Context& context, const v1::SetRequest& request) {
    ASSIGN_OR_RETURN(Steering steering, ReadRequest(*installation_.scene(), request));
    std::vector<std::string> notes;
    RETURN_IF_ERROR(SpareOldNodes(steering.inputs, notes));
    ASSIGN_OR_RETURN(v1::Receipt receipt, Steer(context, std::move(steering)));
    receipt.mutable_notes()->Add(notes.begin(), notes.end());
    return receipt;
  }

  absl::StatusOr<v1::Receipt> Steer(const Context& context, absl::StatusOr<Steering> steering) {
    RETURN_IF_ERROR(steering.status());
    const Request request{.inputs = SentBy(CallerOf(context), std::move(steering->inputs)),
                          .undo = steering->undo};
    return DescribeReceipt(
        WithLive([&](LiveSession& live) { return live.Play(request, installation_.replaying()); }));
  }

  absl::StatusOr<v1::Receipt> DescribeReceipt(const absl::StatusOr<Receipt>& played) {
    ASSIGN_OR_RETURN(const Receipt receipt, played);
    v1::Receipt reply;
    reply.set_tick(Count(receipt.tick));
    reply.mutable_notes()->Add(receipt.notes.begin(), receipt.notes.end());
    const std::shared_ptr<const Broadcast> live = installation_.timelines().primary()->broadcast();
    for (const Event& event : receipt.events)
      *reply.add_events() = DescribeEvent(event, live->clock());
    return reply;
  }

  // The receipt for a change that is not on the timeline.
  absl::StatusOr<v1::Receipt> AtOnce(const absl::Status& status) {
    RETURN_IF_ERROR(status);
    v1::Receipt reply;
    reply.set_tick(SoundingTick(*installation_.timelines().Audible()->broadcast()));
    return reply;
  }

  absl::StatusOr<v1::PresetList> PresetsAfter(const absl::Status& change) {
    RETURN_IF_ERROR(change);
    return PresetsNow();
  }

  v1::PresetList PresetsNow() {
    v1::PresetList list;
    const absl::StatusOr<std::shared_ptr<LiveSession>> live = installation_.live();
    if (!live.ok()) return list;
    for (const Presets::Entry& entry : (*live)->ListPresets()) {
      v1::PresetList::Preset& preset = *list.add_presets();
      preset.set_name(entry.name);
      preset.set_from_scene(entry.from_scene);
    }
    return list;
  }

  Installation& installation_;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeControlService(Installation& installation) {
  return std::make_unique<ControlService>(installation);
}

}  // namespace temblor::server
