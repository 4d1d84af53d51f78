// A browser keeps its token in a cookie that the page's scripts cannot read.
#pragma once

#include <string>

#include "server/access/authorizer.h"
#include "server/http/message.h"

namespace temblor::server {

// From the Authorization header, or else the cookie. Empty if there is none.
std::string TokenOf(const HttpRequest& request);

// POST checks {"token": "…"} and sets the cookie. Both it and GET tell who is signed in.
absl::StatusOr<HttpResponse> AnswerSignIn(const Authorizer& authorizer, const HttpRequest& request);
HttpResponse AnswerSignOut(const HttpRequest& request);

}  // namespace temblor::server
