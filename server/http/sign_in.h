// A browser keeps its token in a cookie that the page's scripts cannot read.
#pragma once

#include <string>

#include <httplib.h>

#include "server/access/gate.h"

namespace temblor::server {

// From the Authorization header, or else the cookie. Empty if there is none.
std::string TokenOf(const httplib::Request& request);

// POST checks {"token": "…"} and sets the cookie. Both it and GET tell who is signed in.
absl::Status AnswerSignIn(const Gate& gate, const httplib::Request& request,
                          httplib::Response& response);
absl::Status AnswerSignOut(const httplib::Request& request, httplib::Response& response);

}  // namespace temblor::server
