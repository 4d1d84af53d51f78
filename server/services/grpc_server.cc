#include "server/services/grpc_server.h"

#include <google/protobuf/stubs/logging.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/grpcpp.h>

#include "proto/connection.h"
#include "server/access/authorizer.h"
#include "server/archive/archive_service.h"
#include "server/services/control_service.h"
#include "server/services/editor_service.h"
#include "server/services/playback_service.h"
#include "server/services/sensors_service.h"
#include "server/watch/viewer_service.h"

namespace temblor::server {
namespace {

// Each call that waits, for the log or as a watch, has a thread.
constexpr int kMaxCallThreads = 256;
constexpr int kMaxCallBytes = 1 << 20;
constexpr std::chrono::milliseconds kLastCalls{100};

class RunningGrpcServer final : public GrpcServer {
 public:
  RunningGrpcServer(HostPort address, Installation& installation)
      : address_(std::move(address)), playback_(installation) {
    services_.push_back(MakeControlService(installation));
    services_.push_back(MakeEditorService(installation));
    services_.push_back(MakeSensorsService(installation));
    services_.push_back(MakeArchiveService(installation.database()));
    services_.push_back(MakeViewerService(
        [&installation] { return installation.timelines().OpenFeed(); }, installation.database()));
  }

  ~RunningGrpcServer() override {
    if (!server_) return;
    server_->GetHealthCheckService()->Shutdown();
    playback_.Drain();
    server_->Shutdown(std::chrono::system_clock::now() + kLastCalls);
    server_.reset();
  }

  absl::Status Listen(Authorizer& authorizer) {
    // Protobuf would write a line for every malformed request. The caller is told instead.
    google::protobuf::SetLogHandler(nullptr);
    grpc::EnableDefaultHealthCheckService(true);
    grpc::reflection::InitProtoReflectionServerBuilderPlugin();
    grpc::ServerBuilder builder;
    ConfigureServer(builder);
    builder.SetMaxReceiveMessageSize(kMaxCallBytes);
    builder.SetResourceQuota(grpc::ResourceQuota().SetMaxThreads(kMaxCallThreads));
    const std::string wanted = address_.ToString();
    authorizer.Listen(builder, &address_.port);
    builder.RegisterService(&playback_);
    for (const auto& service : services_) builder.RegisterService(service.get());
    server_ = builder.BuildAndStart();
    if (!server_) return absl::UnavailableError("cannot listen on " + wanted);
    playback_.ListenForProbes(address_);
    for (const char* name : {"Archive", "Control", "Editor", "Playback", "Sensors", "Viewer"}) {
      server_->GetHealthCheckService()->SetServingStatus(absl::StrCat("temblor.v1.", name), true);
    }
    return absl::OkStatus();
  }

  const HostPort& address() const override { return address_; }

  std::shared_ptr<grpc::Channel> LocalChannel() override {
    grpc::ChannelArguments arguments;
    arguments.SetMaxReceiveMessageSize(-1);
    return server_->InProcessChannel(arguments);
  }

 private:
  HostPort address_;
  PlaybackService playback_;
  std::vector<std::unique_ptr<grpc::Service>> services_;
  std::unique_ptr<grpc::Server> server_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<GrpcServer>> GrpcServer::Start(HostPort address,
                                                              Authorizer& authorizer,
                                                              Installation& installation) {
  auto server = std::make_unique<RunningGrpcServer>(std::move(address), installation);
  RETURN_IF_ERROR(server->Listen(authorizer));
  return server;
}

}  // namespace temblor::server
