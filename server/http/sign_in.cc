#include "server/http/sign_in.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>
#include <nlohmann/json.hpp>

#include "http/replies.h"

namespace temblor::server {
namespace {

constexpr std::chrono::seconds kSignedInFor = std::chrono::days(90);
constexpr size_t kMaxSignInBytes = 2048;

// Browsers share cookies between the ports of one computer, which may run several servers.
std::string CookiePrefix(const http::Request& request) {
  return absl::StrCat("__Host-temblor-", request.local.port, "=");
}

void SetCookie(const http::Request& request, const std::string& token, std::chrono::seconds life,
               http::Response& response) {
  response.headers.Add("Set-Cookie",
                       absl::StrCat(CookiePrefix(request), token, "; Max-Age=", life.count(),
                                    "; Path=/; Secure; HttpOnly; SameSite=Strict"));
}

absl::StatusOr<std::string> PostedToken(const std::string& body) {
  const auto json = nlohmann::json::parse(body.substr(0, kMaxSignInBytes), nullptr, false);
  if (!json.contains("token") || !json["token"].is_string()) {
    return Invalid(R"(the body must be {"token": "an invitation or a token"})");
  }
  return TokenIn(json["token"].get<std::string>());
}

}  // namespace

std::string TokenOf(const http::Request& request) {
  constexpr string_view kBearer = "Bearer ";
  const string_view authorization = request.headers.Get("Authorization");
  if (absl::StartsWithIgnoreCase(authorization, kBearer)) {
    return std::string(authorization.substr(kBearer.size()));
  }
  for (string_view cookie : absl::StrSplit(request.headers.Get("Cookie"), ';')) {
    cookie = absl::StripAsciiWhitespace(cookie);
    if (absl::ConsumePrefix(&cookie, CookiePrefix(request))) return std::string(cookie);
  }
  return "";
}

absl::StatusOr<http::Response> AnswerSignIn(const Authorizer& authorizer,
                                            const http::Request& request) {
  const bool posted = request.method == "POST";
  ASSIGN_OR_RETURN(const std::string token, posted ? PostedToken(request.body) : TokenOf(request));
  const absl::StatusOr<Principal> principal = authorizer.Admit("/sign-in", token);
  if (posted) RETURN_IF_ERROR(principal.status());
  nlohmann::json answer = {{"required", authorizer.guarded()}};
  if (principal.ok())
    answer.update({{"name", principal->name}, {"role", RoleName(principal->role)}});
  http::Response response = http::JsonReply(answer.dump() + "\n");
  if (posted && authorizer.guarded()) SetCookie(request, token, kSignedInFor, response);
  return response;
}

http::Response AnswerSignOut(const http::Request& request) {
  http::Response response = http::JsonReply("{}\n");
  SetCookie(request, "", std::chrono::seconds(0), response);
  return response;
}

}  // namespace temblor::server
