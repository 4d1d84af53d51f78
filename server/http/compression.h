#pragma once

#include "http/message.h"

namespace temblor::server {

// Turns `response` into gzip if it is text, and the client takes gzip and is on another computer.
void CompressIfUseful(const http::Request& request, http::Response& response);

}  // namespace temblor::server
