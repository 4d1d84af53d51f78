#include "http/replies.h"

#include <nlohmann/json.hpp>

namespace temblor::http {
namespace {

int HttpStatusOf(absl::StatusCode code) {
  using Code = absl::StatusCode;
  switch (code) {
    case Code::kInvalidArgument:
    case Code::kFailedPrecondition:
    case Code::kOutOfRange:
      return 400;
    case Code::kUnauthenticated:
      return 401;
    case Code::kPermissionDenied:
      return 403;
    case Code::kNotFound:
      return 404;
    case Code::kAlreadyExists:
    case Code::kAborted:
      return 409;
    case Code::kResourceExhausted:
      return 429;
    case Code::kUnimplemented:
      return 501;
    case Code::kUnavailable:
      return 503;
    case Code::kDeadlineExceeded:
      return 504;
    default:
      return 500;
  }
}

}  // namespace

const Headers& SafetyHeaders() {
  static const Headers kHeaders = {
      {"Content-Security-Policy",
       "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'"},
      {"Cross-Origin-Resource-Policy", "same-origin"},
      {"Referrer-Policy", "same-origin"},
      {"X-Content-Type-Options", "nosniff"},
      {"Cache-Control", "private, no-cache"}};
  return kHeaders;
}

Response JsonReply(std::string json) {
  return {.media_type = "application/json", .body = std::move(json)};
}

std::string ErrorJson(const absl::Status& status) {
  const nlohmann::json error = {{"code", status.raw_code()},
                                {"message", std::string(status.message())}};
  return error.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Response ErrorReply(const absl::Status& status) {
  return ErrorReply(HttpStatusOf(status.code()), status);
}

Response ErrorReply(int http_status, const absl::Status& status) {
  Response response = JsonReply(ErrorJson(status) + "\n");
  response.status = http_status;
  if (absl::IsUnauthenticated(status)) response.headers.Add("WWW-Authenticate", "Bearer");
  return response;
}

}  // namespace temblor::http
