// Readings by HTTP. docs/reference/live-values.md describes the requests.
#pragma once

#include "http/message.h"

namespace temblor::gateway {

class Hub;

// For an http::Listener. Any thread may call it.
http::Response AnswerSensorRequest(Hub& hub, const http::Request& request);

}  // namespace temblor::gateway
