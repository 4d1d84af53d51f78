#include "server/server.h"

#include <sys/resource.h>

#include "base/log.h"
#include "base/watchdog.h"
#include "engine/core/names.h"
#include "server/free_port.h"
#include "server/http/http_server.h"
#include "server/installation/installation.h"
#include "server/services/grpc_server.h"

namespace temblor::server {
namespace {

// Every node is a socket, and the usual soft limit is 1,024.
void AllowManyFiles() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = std::max(limit.rlim_cur, std::min<rlim_t>(limit.rlim_max, 4 * kMaxNodes));
  setrlimit(RLIMIT_NOFILE, &limit);
}

absl::StatusOr<HostPort> FreeAddress(string_view option, string_view text) {
  absl::StatusOr<HostPort> address = ParseHostPort(text);
  RETURN_IF_ERROR(Within(option, address.status()));
  RETURN_IF_ERROR(Within(option, CheckPortIsFree(*address)));
  return address;
}

std::string UrlOf(HostPort address, bool guarded) {
  if (address.IsWildcard()) address.host = "localhost";
  return absl::StrCat(guarded ? "https://" : "http://", address.ToString(), "/");
}

class RunningServer final : public Server {
 public:
  ~RunningServer() override { RunningServer::Stop(ShutdownMode::kFadeOut); }

  absl::Status Open(const Options& options) {
    // The ports come first, so that a server that cannot start leaves the log alone.
    ASSIGN_OR_RETURN(const HostPort listen, FreeAddress("--listen", options.listen));
    std::optional<HostPort> http;
    if (options.http) {
      ASSIGN_OR_RETURN(http, FreeAddress("--http", *options.http));
    }
    if (http && http->port != 0 && http->ToString() == listen.ToString()) {
      return Invalid("--listen and --http need a port each, not both ", listen.ToString());
    }
    ASSIGN_OR_RETURN(grpc_authorizer_, Authorizer::Open(options.access, listen));
    if (http) {
      ASSIGN_OR_RETURN(http_authorizer_, Authorizer::Open(options.access, *http));
    }
    ASSIGN_OR_RETURN(AllowedHosts names, AllowedHosts::Create(options.http_hosts, http));

    AllowManyFiles();
    ASSIGN_OR_RETURN(installation_, Installation::Open(options, SystemClock()));
    ASSIGN_OR_RETURN(grpc_, GrpcServer::Start(listen, *grpc_authorizer_, *installation_));
    endpoint_ = grpc_authorizer_->Listening(grpc_->address().port);
    if (http) {
      HttpServer::Setup setup{*http, std::move(names), options.files, grpc_->LocalChannel()};
      ASSIGN_OR_RETURN(http_,
                       HttpServer::Start(std::move(setup), *http_authorizer_, *installation_));
      url_ = UrlOf(http_->address(), http_authorizer_->guarded());
    }
    LogStartup();
    TellSystemdReady();
    return absl::OkStatus();
  }

  const Endpoint& endpoint() const override { return endpoint_; }
  const std::optional<std::string>& url() const override { return url_; }

  void Wait(std::stop_token stop) override {
    const TimelineSwitch& timelines = installation_->timelines();
    for (uint64_t seen = 0; !installation_->Finished() && timelines.AwaitChange(seen, stop);) {
    }
  }

  void Reload() override {
    if (const auto reloader = installation_->reloader(); reloader.ok())
      (*reloader)->Reload(v1::ReloadRequest::MODE_UNSPECIFIED, "signal").IgnoreError();
  }

  void Stop(ShutdownMode mode) override {
    if (!installation_ || installation_->timelines().closed()) return;
    installation_->Close(mode);
    http_.reset();
    grpc_.reset();
  }

 private:
  void LogStartup() const {
    const FeedInfo info = installation_->timelines().primary()->broadcast()->info();
    Log("server", info.replay ? "replaying" : "playing", " session ", info.session, ", ",
        Quoted(info.scene->title));
    if (url_) Log("server", "dashboard at ", *url_);
    Log("server", "listening on ", grpc_->address().ToString());
  }

  std::unique_ptr<Authorizer> grpc_authorizer_;
  std::unique_ptr<Authorizer> http_authorizer_;
  std::unique_ptr<Installation> installation_;
  std::unique_ptr<GrpcServer> grpc_;
  std::unique_ptr<HttpServer> http_;
  Endpoint endpoint_;
  std::optional<std::string> url_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Server>> Server::Start(const Options& options) {
  auto server = std::make_unique<RunningServer>();
  RETURN_IF_ERROR(server->Open(options));
  return server;
}

}  // namespace temblor::server
