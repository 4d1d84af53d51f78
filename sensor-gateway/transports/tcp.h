// What libmosquitto does not tell about a TCP connection.
#pragma once

#include <chrono>
#include <stop_token>

#include "engine/core/status.h"
#include "proto/endpoint.h"

namespace temblor::gateway {

// Connects and hangs up, or says why it cannot. Tries the host's addresses in the resolver's order,
// as a blocking connection would, and gives up at one that would keep that waiting.
absl::Status ProbeTcp(const HostPort& address, std::chrono::seconds timeout, std::stop_token stop);

// Whether the other end has gone, and left nothing to read.
bool PeerHasClosed(int socket);

}  // namespace temblor::gateway
