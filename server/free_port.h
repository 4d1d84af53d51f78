#pragma once

#include "proto/endpoint.h"

namespace temblor::server {

// Fails, with the system's reason, unless we could listen on all that `address` resolves to. gRPC
// and the HTTP library are content with one of them, so that "localhost" could be two servers.
absl::Status CheckPortIsFree(const HostPort& address);

}  // namespace temblor::server
