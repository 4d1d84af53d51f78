#include "server/http/http_server.h"

#include <absl/strings/match.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "http/listener.h"
#include "http/replies.h"
#include "server/http/compression.h"
#include "server/http/grpc_bridge.h"
#include "server/http/sign_in.h"
#include "server/installation/installation.h"
#include "server/services/caller.h"
#include "server/status/metrics.h"

namespace temblor::server {
namespace {

const char* MediaTypeOf(string_view path) {
  constexpr std::pair<const char*, const char*> kTypes[] = {
      {".html", "text/html; charset=utf-8"},
      {".js", "text/javascript; charset=utf-8"},
      {".css", "text/css; charset=utf-8"},
      {".svg", "image/svg+xml"},
      {".png", "image/png"},
      {".woff2", "font/woff2"}};
  for (const auto& [ending, type] : kTypes) {
    if (absl::EndsWith(path, ending)) return type;
  }
  return "application/octet-stream";
}

http::Response AnswerWithFile(string_view path, string_view bytes, const http::Request& request) {
  const size_t hash = std::hash<std::string_view>()({bytes.data(), bytes.size()});
  const std::string tag = absl::StrCat("W/\"", absl::Hex(hash), "\"");
  const http::Headers headers = {{"ETag", tag}};
  if (request.headers.Get("If-None-Match") == tag) return {.status = 304, .headers = headers};
  return {.media_type = MediaTypeOf(path), .headers = headers, .body = std::string(bytes)};
}

class RunningHttpServer final : public HttpServer {
 public:
  RunningHttpServer(Setup setup, const Authorizer& authorizer, Installation& installation)
      : setup_(std::move(setup)), authorizer_(authorizer), installation_(installation) {}
  ~RunningHttpServer() override { stopping_ = true; }

  absl::Status Listen() {
    const auto handler = [this](const http::Request& request) {
      absl::StatusOr<http::Response> answer = Answer(request);
      http::Response response =
          answer.ok() ? *std::move(answer) : http::ErrorReply(answer.status());
      CompressIfUseful(request, response);
      return response;
    };
    std::optional<http::TlsFiles> tls;
    if (const auto files = authorizer_.tls()) tls = {files->certificate, files->key};
    ASSIGN_OR_RETURN(listener_, http::Listener::Start(setup_.address, tls, handler, SystemClock()));
    setup_.address.port = listener_->port();
    return absl::OkStatus();
  }

  const HostPort& address() const override { return setup_.address; }

 private:
  struct Route {
    std::string rule;    // What the authorizer is asked about.
    std::string method;  // Empty for any.
    std::function<absl::StatusOr<http::Response>(const Bridge&)> answer;
  };

  // Every request passes through here.
  absl::StatusOr<http::Response> Answer(const http::Request& request) const {
    ASSIGN_OR_RETURN(const Route route, FindRoute(request));
    RETURN_IF_ERROR(CheckSource(request, /*linkable=*/route.rule == "/"));
    const std::string token = TokenOf(request);
    ASSIGN_OR_RETURN(const Principal principal, authorizer_.Admit(route.rule, token));
    if (!route.method.empty() && (request.method == "POST") != (route.method == "POST")) {
      http::Response refusal =
          http::ErrorReply(405, Invalid(request.target.path, " takes ", route.method));
      refusal.headers.Add("Allow", route.method);
      return refusal;
    }
    const auto still_allowed = [this, rule = route.rule, token] {
      if (stopping_) return absl::UnavailableError("the server has stopped");
      return authorizer_.Admit(rule, token).status();
    };
    return route.answer({setup_.services, NameCaller(principal.name, request.client.ToString()),
                         authorizer_.guarded() ? TokenIn(token) : "", still_allowed});
  }

  // Another site may link to the page, and to nothing else.
  absl::Status CheckSource(const http::Request& request, bool linkable) const {
    const string_view host = request.headers.Get("Host");
    RETURN_IF_ERROR(setup_.names.CheckHost(host, request.local.host));
    if (const string_view origin = request.headers.Get("Origin"); !origin.empty()) {
      RETURN_IF_ERROR(setup_.names.CheckOrigin(origin, host));
    }
    const string_view site = request.headers.Get("Sec-Fetch-Site");
    if (linkable || (site != "cross-site" && site != "same-site")) return absl::OkStatus();
    return absl::PermissionDeniedError("a page of another site may not use this server");
  }

  absl::StatusOr<Route> FindRoute(const http::Request& request) const {
    string_view path = request.target.path;
    if (path == "/") path = "/index.html";
    if (absl::StartsWith(path, "/api/")) {
      ASSIGN_OR_RETURN(const auto* method, FindCall(absl::StripPrefix(path, "/api")));
      return Route{RouteOf(*method), "POST", [&, method](const Bridge& bridge) {
                     return AnswerCall(bridge, *method, request);
                   }};
    }
    if (const auto file = setup_.files.find(path); file != setup_.files.end()) {
      return Route{"/", "GET", [&, file](const Bridge&) {
                     return AnswerWithFile(file->first, file->second, request);
                   }};
    }
    const Route routes[] = {
        {"/download", "GET",
         [&](const Bridge& bridge) { return AnswerDownload(bridge, request.target.query); }},
        {"/metrics", "GET", [&](const Bridge&) { return AnswerMetrics(); }},
        {"/healthz", "GET", [&](const Bridge&) { return AnswerHealth(); }},
        {"/sign-out", "POST", [&](const Bridge&) { return AnswerSignOut(request); }}};
    for (const Route& route : routes) {
      if (route.rule == path) return route;
    }
    // Anyone who may see the page may try to sign in.
    if (path == "/sign-in") {
      return Route{"/", "", [&](const Bridge&) { return AnswerSignIn(authorizer_, request); }};
    }
    return absl::NotFoundError(absl::StrCat("there is nothing at ", Quoted(path)));
  }

  http::Response AnswerMetrics() const {
    const std::shared_ptr<const Broadcast> audible =
        installation_.timelines().Audible()->broadcast();
    return {.media_type = "text/plain; version=0.0.4; charset=utf-8",
            .body = FormatMetrics(installation_.Describe(), *audible->scene())};
  }

  absl::StatusOr<http::Response> AnswerHealth() const {
    if (installation_.timelines().primary()->behind()) {
      return absl::UnavailableError("the server is behind the loudspeakers");
    }
    return http::Response{.media_type = "text/plain", .body = "ok\n"};
  }

  Setup setup_;
  const Authorizer& authorizer_;
  Installation& installation_;
  std::atomic<bool> stopping_ = false;
  std::unique_ptr<http::Listener> listener_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<HttpServer>> HttpServer::Start(Setup setup,
                                                              const Authorizer& authorizer,
                                                              Installation& installation) {
  auto server = std::make_unique<RunningHttpServer>(std::move(setup), authorizer, installation);
  RETURN_IF_ERROR(server->Listen());
  return server;
}

}  // namespace temblor::server
