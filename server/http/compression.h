#pragma once

#include "server/http/message.h"

namespace temblor::server {

// Turns `response` into gzip if it is text, and the client takes gzip and is on another computer.
void CompressIfUseful(const HttpRequest& request, HttpResponse& response);

}  // namespace temblor::server
