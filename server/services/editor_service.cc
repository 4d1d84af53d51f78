#include "server/services/editor_service.h"

#include "base/text_decoding.h"
#include "engine/expression/functions.h"
#include "engine/scene/built_in.h"
#include "proto/describe.h"
#include "server/editing/scene_editor.h"
#include "server/editing/value_writer.h"
#include "server/log/reader.h"
#include "server/services/caller.h"
#include "server/services/respond.h"
#include "temblor/v1/editor.grpc.pb.h"

namespace temblor::server {
namespace {

constexpr int kMostVersions = 200;

v1::Reference MakeReference() {
  v1::Reference reference;
  for (const ModelInfo* kind : Models()) {
    ModelInfo model = *kind;
    AddSharedParameters(model);
    *reference.add_models() = Describe(model);
  }
  *reference.mutable_room() = Describe(RoomControlsInfo());
  for (const std::string& name : expression::FunctionNames()) reference.add_functions(name);
  for (const BuiltInScene& scene : StartingPoints()) {
    v1::Reference::StartingPoint& point = *reference.add_starting_points();
    point.set_name(scene.name);
    point.set_text(scene.text);
  }
  return reference;
}

absl::StatusOr<v1::VersionList> VersionsIn(const Installation& installation) {
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(installation.database()));
  ASSIGN_OR_RETURN(
      const auto versions,
      reader.VersionsOfScene(installation.options().scene->source.name, kMostVersions));
  v1::VersionList list;
  for (const auto& [session, version] : versions) {
    v1::VersionList::Version& listed = *list.add_versions();
    listed.set_session(session);
    listed.set_version(version.number);
    listed.set_tick(Count(version.tick));
    listed.set_unix_ms(absl::ToUnixMillis(version.time));
    listed.set_sender(version.sender);
  }
  return list;
}

absl::StatusOr<v1::SceneText> LoggedText(const Installation& installation,
                                         const v1::GetVersionRequest& request) {
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(installation.database()));
  ASSIGN_OR_RETURN(const SceneSource source, reader.Source(request.session(), request.version()));
  v1::SceneText text;
  text.set_text(source.text);
  return text;
}

absl::StatusOr<v1::WrittenValues> WithValues(Installation& installation, const std::string& sent) {
  ASSIGN_OR_RETURN(std::string text, DecodeText(sent));
  ASSIGN_OR_RETURN(
      const TextWithValues result,
      WriteValues(std::move(text), installation.timelines().primary()->CopySettings()));
  v1::WrittenValues reply;
  reply.set_text(result.text);
  reply.mutable_written()->Add(result.written.begin(), result.written.end());
  reply.mutable_notes()->Add(result.notes.begin(), result.notes.end());
  return reply;
}

class EditorService final : public v1::Editor::Service {
 public:
  explicit EditorService(Installation& installation) : installation_(installation) {
    if (installation.editable()) editor_.emplace(installation);
  }

 private:
  using Context = grpc::ServerContext;

  template <typename Reply, typename Work>
  grpc::Status IfAllowed(Reply* reply, Work work) {
    if (editor_) return Respond<Reply>(work(), reply);
    return ToGrpc(absl::FailedPreconditionError(
        "this server does not allow editing; start `temblor serve` or `run` with --edit"));
  }

  grpc::Status OpenScene(Context*, const v1::OpenSceneRequest*, v1::OpenedScene* reply) override {
    return IfAllowed(reply, [&] { return editor_->Open(); });
  }

  grpc::Status CheckScene(Context*, const v1::SceneText* request,
                          v1::CheckedScene* reply) override {
    return IfAllowed(reply, [&] { return editor_->Check(request->text()); });
  }

  grpc::Status ApplyScene(Context* context, const v1::ApplySceneRequest* request,
                          v1::AppliedScene* reply) override {
    return IfAllowed(reply, [&] { return editor_->Apply(*request, CallerOf(*context)); });
  }

  grpc::Status WriteValues(Context*, const v1::SceneText* request,
                           v1::WrittenValues* reply) override {
    return IfAllowed(reply, [&] { return WithValues(installation_, request->text()); });
  }

  grpc::Status ListVersions(Context*, const v1::ListVersionsRequest*,
                            v1::VersionList* reply) override {
    return IfAllowed(reply, [&] { return VersionsIn(installation_); });
  }

  grpc::Status GetVersion(Context*, const v1::GetVersionRequest* request,
                          v1::SceneText* reply) override {
    return IfAllowed(reply, [&] { return LoggedText(installation_, *request); });
  }

  grpc::Status GetReference(Context*, const v1::GetReferenceRequest*,
                            v1::Reference* reply) override {
    return IfAllowed(reply, MakeReference);
  }

  grpc::Status UploadFile(Context*, const v1::UploadRequest* request,
                          v1::UploadReply* reply) override {
    return IfAllowed(reply, [&] { return editor_->Upload(*request); });
  }

  Installation& installation_;
  std::optional<SceneEditor> editor_;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeEditorService(Installation& installation) {
  return std::make_unique<EditorService>(installation);
}

}  // namespace temblor::server
