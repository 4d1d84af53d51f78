#include "sensor-gateway/transports/http.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/strip.h>
#include <nlohmann/json.hpp>

#include "engine/core/names.h"
#include "http/replies.h"
#include "sensor-gateway/sensing/hub.h"

namespace temblor::gateway {
namespace {

// Whether no web site can have pointed this name at us.
bool IsLocalHostName(string_view host) {
  if (absl::StartsWith(host, "[")) return true;
  host = host.substr(0, host.find(':'));
  return !absl::StrContains(host, '.') || absl::EndsWithIgnoreCase(host, ".local") ||
         host.find_first_not_of("0123456789.") == string_view::npos;
}

// Any page can make its visitor's browser send us a request. A POST then has an Origin. A GET for
// an image has none, but the page cannot change its User-Agent, unless by a name of its own site.
absl::Status CheckNotFromPage(const http::Request& request) {
  const http::Headers& headers = request.headers;
  const bool get = request.method != "POST";
  if (!headers.Get("Origin").empty() || !headers.Get("Sec-Fetch-Site").empty() ||
      (get && absl::StartsWith(headers.Get("User-Agent"), "Mozilla/"))) {
    return absl::PermissionDeniedError("a web browser may not send readings");
  }
  if (get && !IsLocalHostName(headers.Get("Host"))) {
    return absl::PermissionDeniedError(absl::StrCat("a GET may not call the gateway ",
                                                    Quoted(headers.Get("Host")),
                                                    ": use its IP address, or POST"));
  }
  return absl::OkStatus();
}

// As in 21%C2%B0C or 70+F, but not in 45% or 1e+3.
bool HasEscape(string_view text) {
  for (size_t i = 0; i + 1 < text.size(); ++i) {
    const bool coded = text[i] == '%' && i + 2 < text.size() && absl::ascii_isxdigit(text[i + 1]) &&
                       absl::ascii_isxdigit(text[i + 2]);
    if (coded || (text[i] == '+' && absl::ascii_isalpha(text[i + 1]))) return true;
  }
  return false;
}

// curl calls any body a form, so it must also look like one.
bool HasFormBody(const http::Request& request) {
  const std::string& body = request.body;
  return absl::StartsWithIgnoreCase(request.headers.Get("Content-Type"),
                                    "application/x-www-form-urlencoded") &&
         body.find_first_of(" \n{") == std::string::npos &&
         (absl::StartsWith(body, "value=") || absl::StrContains(body, '&') ||
          (absl::StrContains(body, '=') && HasEscape(body)));
}

// A form's fields are read as the keys of JSON.
absl::StatusOr<std::string> MessageOfForm(const http::RequestTarget::Query& fields,
                                          const Origin& origin) {
  if (fields.size() == 1 && origin.IsAddressed()) {
    const auto& [name, value] = *fields.begin();
    if (name == "value") return value;
    if (value.empty()) return name;
  }
  nlohmann::json object = nlohmann::json::object();
  for (const auto& [name, value] : fields) {
    if (fields.count(name) > 1) return Invalid("it has ", Quoted(name), " twice");
    object[name] = value;
  }
  return object.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

// Adds the sensor that the path names to `origin`.
absl::StatusOr<std::string> MessageOfRequest(const http::Request& request, Origin& origin) {
  const http::RequestTarget::Query& query = request.target.query;
  string_view path = absl::StripSuffix(request.target.path, "/");
  // Tasmota's WebSend takes us for another Tasmota.
  if (const auto command = query.find("cmnd"); path == "/cm" && command != query.end())
    return command->second;
  if (absl::ConsumePrefix(&path, "/sensors/")) {
    origin.sensors = {std::string(path)};
  } else if (!path.empty() && path != "/sensors") {
    return absl::NotFoundError(absl::StrCat("there is nothing at ", Quoted(path),
                                            ": readings go to /sensors/NAME or /sensors"));
  }
  if (request.body.empty()) {
    if (query.empty())
      return Invalid("it has no reading: POST one, or add ?value=NUMBER to /sensors/NAME");
    return MessageOfForm(query, origin);
  }
  if (!query.empty()) return Invalid("it has both a query and a body");
  if (request.body.size() > kMaxMessageBytes || !HasFormBody(request)) return request.body;
  return MessageOfForm(http::RequestTarget::Parse("?" + request.body).query, origin);
}

}  // namespace

http::Response AnswerSensorRequest(Hub& hub, const http::Request& request) {
  if (request.method == "HEAD") return {.status = 405, .headers = {{"Allow", "GET, POST"}}};
  Origin origin{Origin::Via::kHttp, request.client.host};
  const absl::StatusOr<std::string> message = MessageOfRequest(request, origin);
  absl::Status status = CheckNotFromPage(request);
  status.Update(message.status());
  if (!status.ok()) {
    hub.Ignore(origin, message.value_or(request.target.path), status.message());
    return http::ErrorReply(status);
  }
  status = hub.Submit(origin, *message);
  if (status.ok()) return http::JsonReply("{}\n");
  if (message->size() > kMaxMessageBytes) return http::ErrorReply(413, status);
  if (absl::IsFailedPrecondition(status)) return http::ErrorReply(409, status);
  // No token would help: the message itself must be signed.
  if (absl::IsUnauthenticated(status)) status = absl::PermissionDeniedError(status.message());
  return http::ErrorReply(status);
}

}  // namespace temblor::gateway
