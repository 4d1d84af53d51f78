// What the HTTP interface's answers have in common.
#pragma once

#include <string>

#include "http/message.h"

namespace temblor::http {

// For every answer: the page runs only its own scripts, and no other site may embed anything.
const Headers& SafetyHeaders();

Response JsonReply(std::string json);

// {"code": 3, "message": "…"}, with gRPC's number for the code.
std::string ErrorJson(const absl::Status& status);

// The same as a body, with the HTTP status that google.rpc.Code gives for it.
Response ErrorReply(const absl::Status& status);
// For where HTTP has a more exact status.
Response ErrorReply(int http_status, const absl::Status& status);

}  // namespace temblor::http
