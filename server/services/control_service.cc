#include "server/services/control_service.h"

#include "proto/describe.h"
#include "server/log/commit.h"
#include "server/services/caller.h"
#include "server/services/requests.h"
#include "server/services/respond.h"
#include "server/status/describe.h"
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
    *reply = temblor::Describe(broadcast->scene());
    reply->set_lead_ms(static_cast<int32_t>(broadcast->lead().count()));
    return grpc::Status::OK;
  }

  grpc::Status GetStatus(Context*, const v1::StatusRequest*, v1::Status* reply) override {
    *reply = installation_.Describe();
    return grpc::Status::OK;
  }

  grpc::Status Set(Context* context, const v1::SetRequest* request, v1::Receipt* reply) override {
    return Respond(Steer(*context, ReadRequest(*installation_.scene(), *request)), reply);
  }

  grpc::Status Next(Context* context, const v1::NextRequest* request, v1::Receipt* reply) override {
    return Respond(Steer(*context, ReadRequest(*installation_.scene(), *request)), reply);
  }

  grpc::Status Act(Context* context, const v1::ActRequest* request, v1::Receipt* reply) override {
    return Respond(Steer(*context, ReadRequest(*installation_.scene(), *request)), reply);
  }

  grpc::Status SetTrim(Context*, const v1::SetTrimRequest* request, v1::Receipt* reply) override {
    return Respond(AtOnce(installation_.SetTrim(request->node(), request->latency_ms())), reply);
  }

  grpc::Status ListPresets(Context*, const v1::ListPresetsRequest*,
                           v1::PresetList* reply) override {
    *reply = PresetsNow();
    return grpc::Status::OK;
  }

  grpc::Status SavePreset(Context*, const v1::PresetRequest* request,
                          v1::PresetList* reply) override {
    const auto save = [&](Live& live) {
      return live.runner->Inspect(
          [&](const Engine& engine) { return live.presets.Save(request->name(), engine); });
    };
    return Respond(ChangePresets(save), reply);
  }

  grpc::Status DeletePreset(Context*, const v1::PresetRequest* request,
                            v1::PresetList* reply) override {
    const auto remove = [&](Live& live) { return live.presets.Delete(request->name()); };
    return Respond(ChangePresets(remove), reply);
  }

  grpc::Status RecallPreset(Context* context, const v1::PresetRequest* request,
                            v1::Receipt* reply) override {
    return Respond(Steer(*context, PresetSteering(request->name())), reply);
  }

  grpc::Status ExportScene(Context*, const v1::ExportSceneRequest*,
                           v1::ExportedScene* reply) override {
    return Respond(installation_.timelines().Audible()->Inspect(server::ExportScene),
                   reply->mutable_toml());
  }

  grpc::Status StartReplay(Context*, const v1::StartReplayRequest* request,
                           v1::Receipt* reply) override {
    const absl::StatusOr<Tick> from = installation_.StartReplay(*request);
    if (from.ok()) reply->set_tick(Count(*from));
    return ToGrpc(from.status());
  }

  grpc::Status ReturnToLive(Context*, const v1::ReturnToLiveRequest*, v1::Receipt* reply) override {
    installation_.timelines().StopReplay();
    return Respond(AtOnce(installation_.live().status()), reply);
  }

  grpc::Status Reload(Context*, const v1::ReloadRequest*, v1::ReloadReply* reply) override {
    const absl::StatusOr<bool> changed = installation_.Reload();
    reply->set_changed(changed.value_or(false));
    *reply->mutable_session() =
        ToSessionRef(installation_.timelines().primary()->broadcast()->info());
    return ToGrpc(changed.status());
  }

  absl::StatusOr<v1::Receipt> Steer(const Context& context, absl::StatusOr<Steering> steering) {
    RETURN_IF_ERROR(steering.status());
    Request request{.undo = steering->undo};
    const std::string caller = CallerOf(context);
    for (Input& input : steering->inputs) request.inputs.push_back({std::move(input), caller});
    ASSIGN_OR_RETURN(const Receipt receipt, installation_.Play(std::move(request)));
    v1::Receipt reply;
    reply.set_tick(Count(receipt.tick));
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

  absl::StatusOr<Steering> PresetSteering(const std::string& name) {
    ASSIGN_OR_RETURN(const std::shared_ptr<Live> live, installation_.live());
    ASSIGN_OR_RETURN(std::vector<Input> inputs, live->presets.Inputs(name));
    return Steering{std::move(inputs)};
  }

  absl::StatusOr<v1::PresetList> ChangePresets(const std::function<absl::Status(Live&)>& change) {
    ASSIGN_OR_RETURN(const std::shared_ptr<Live> live, installation_.live());
    RETURN_IF_ERROR(change(*live));
    RETURN_IF_ERROR(CommitWithin(live->log));
    return PresetsNow();
  }

  v1::PresetList PresetsNow() {
    v1::PresetList list;
    const absl::StatusOr<std::shared_ptr<Live>> live = installation_.live();
    if (!live.ok()) return list;
    for (const Presets::Entry& entry : (*live)->presets.List()) {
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
