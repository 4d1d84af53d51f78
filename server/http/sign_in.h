// A browser keeps its token in a cookie that the page's scripts cannot read.
#pragma once

#include <string>

#include "http/message.h"
#include "server/access/authorizer.h"

namespace temblor::server {

// From the Authorization header, or else the cookie. Empty if there is none.
std::string TokenOf(const http::Request& request);

// POST checks {"token": "…"} and sets the cookie. Both it and GET tell who is signed in.
absl::StatusOr<http::Response> AnswerSignIn(const Authorizer& authorizer,
                                            const http::Request& request);
http::Response AnswerSignOut(const http::Request& request);

}  // namespace temblor::server
