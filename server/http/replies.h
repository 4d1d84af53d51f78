// What the HTTP interface's answers have in common.
#pragma once

#include <string>

#include <httplib.h>

#include "engine/core/status.h"

namespace temblor::server {

inline constexpr const char* kJsonType = "application/json";

// For every answer: the page runs only its own scripts, and no other site may embed anything.
httplib::Headers SafetyHeaders();

// {"code": 3, "message": "…"}, with gRPC's number for the code.
std::string ErrorJson(const absl::Status& status);

// The same as a body, with the HTTP status that google.rpc.Code gives for it.
void ReplyWithError(const absl::Status& status, httplib::Response& response);

}  // namespace temblor::server
