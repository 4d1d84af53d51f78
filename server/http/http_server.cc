#include "server/http/http_server.h"

#include <absl/strings/match.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "server/http/bridge.h"
#include "server/http/listener.h"
#include "server/http/replies.h"
#include "server/http/sign_in.h"
#include "server/installation.h"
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

void AnswerWithFile(string_view path, string_view bytes, const httplib::Request& request,
                    httplib::Response& response) {
  const size_t hash = std::hash<std::string_view>()({bytes.data(), bytes.size()});
  const std::string tag = absl::StrCat("W/\"", absl::Hex(hash), "\"");
  response.set_header("ETag", tag);
  if (request.get_header_value("If-None-Match") == tag) {
    response.status = 304;
  } else {
    response.set_content(bytes.data(), bytes.size(), MediaTypeOf(path));
  }
}

class RunningHttpServer final : public HttpServer {
 public:
  RunningHttpServer(Setup setup, const Gate& gate, Installation& installation)
      : setup_(std::move(setup)),
        gate_(gate),
        installation_(installation),
        listener_([this](const httplib::Request& request, httplib::Response& response) {
          const absl::Status status = Answer(request, response);
          if (!status.ok()) ReplyWithError(status, response);
        }) {}
  ~RunningHttpServer() override { stopping_ = true; }

  absl::Status Listen() {
    ASSIGN_OR_RETURN(setup_.address.port, listener_.Start(setup_.address, gate_.tls()));
    return absl::OkStatus();
  }

  const HostPort& address() const override { return setup_.address; }

 private:
  struct Route {
    std::string rule;    // What the gate is asked about.
    std::string method;  // Empty for any.
    std::function<absl::Status(const Bridge&)> answer;
  };

  // Every request passes through here.
  absl::Status Answer(const httplib::Request& request, httplib::Response& response) const {
    ASSIGN_OR_RETURN(const Route route, FindRoute(request, response));
    RETURN_IF_ERROR(CheckSource(request, /*linkable=*/route.rule == "/"));
    const std::string token = TokenOf(request);
    ASSIGN_OR_RETURN(const Holder holder, gate_.Admit(route.rule, token));
    if (!route.method.empty() && (request.method == "POST") != (route.method == "POST")) {
      ReplyWithError(Invalid(request.path, " takes ", route.method), response);
      response.status = 405;
      response.set_header("Allow", route.method);
      return absl::OkStatus();
    }
    const auto still_allowed = [this, rule = route.rule, token] {
      if (stopping_) return absl::UnavailableError("the server has stopped");
      return gate_.Admit(rule, token).status();
    };
    const std::string address = HostPort{request.remote_addr, request.remote_port}.ToString();
    return route.answer({setup_.services, NameCaller(holder.name, address),
                         gate_.guarded() ? TokenIn(token) : "", still_allowed});
  }

  // Another site may link to the page, and to nothing else.
  absl::Status CheckSource(const httplib::Request& request, bool linkable) const {
    const std::string host = request.get_header_value("Host");
    RETURN_IF_ERROR(setup_.names.CheckHost(host, request.local_addr));
    if (request.has_header("Origin")) {
      RETURN_IF_ERROR(setup_.names.CheckOrigin(request.get_header_value("Origin"), host));
    }
    const std::string site = request.get_header_value("Sec-Fetch-Site");
    if (linkable || (site != "cross-site" && site != "same-site")) return absl::OkStatus();
    return absl::PermissionDeniedError("a page of another site may not use this server");
  }

  absl::StatusOr<Route> FindRoute(const httplib::Request& request,
                                  httplib::Response& response) const {
    const string_view path = request.path == "/" ? "/index.html" : string_view(request.path);
    if (absl::StartsWith(path, "/api/")) {
      ASSIGN_OR_RETURN(const auto* method, FindCall(absl::StripPrefix(path, "/api")));
      return Route{RouteOf(*method), "POST", [&, method](const Bridge& bridge) {
                     return AnswerCall(bridge, *method, request.body, response);
                   }};
    }
    if (const auto file = setup_.files.find(path); file != setup_.files.end()) {
      return Route{"/", "GET", [&, file](const Bridge&) {
                     AnswerWithFile(file->first, file->second, request, response);
                     return absl::OkStatus();
                   }};
    }
    const Route routes[] = {
        {"/download", "GET",
         [&](const Bridge& bridge) { return AnswerDownload(bridge, request.params, response); }},
        {"/metrics", "GET", [&](const Bridge&) { return AnswerMetrics(response); }},
        {"/healthz", "GET", [&](const Bridge&) { return AnswerHealth(response); }},
        {"/sign-out", "POST", [&](const Bridge&) { return AnswerSignOut(request, response); }}};
    for (const Route& route : routes) {
      if (route.rule == path) return route;
    }
    // Anyone who may see the page may try to sign in.
    if (path == "/sign-in") {
      return Route{"/", "", [&](const Bridge&) { return AnswerSignIn(gate_, request, response); }};
    }
    return absl::NotFoundError(absl::StrCat("there is nothing at ", Quoted(path)));
  }

  absl::Status AnswerMetrics(httplib::Response& response) const {
    const std::shared_ptr<const Broadcast> on_air = installation_.stage().OnAir()->broadcast();
    response.set_content(FormatMetrics(installation_.Describe(), on_air->scene()),
                         "text/plain; version=0.0.4; charset=utf-8");
    return absl::OkStatus();
  }

  absl::Status AnswerHealth(httplib::Response& response) const {
    if (installation_.stage().resident()->struggling()) {
      return absl::UnavailableError("the server is behind the loudspeakers");
    }
    response.set_content("ok\n", "text/plain");
    return absl::OkStatus();
  }

  Setup setup_;
  const Gate& gate_;
  Installation& installation_;
  std::atomic<bool> stopping_ = false;
  Listener listener_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<HttpServer>> HttpServer::Start(Setup setup, const Gate& gate,
                                                              Installation& installation) {
  auto server = std::make_unique<RunningHttpServer>(std::move(setup), gate, installation);
  RETURN_IF_ERROR(server->Listen());
  return server;
}

}  // namespace temblor::server
