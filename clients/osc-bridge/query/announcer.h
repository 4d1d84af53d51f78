#pragma once

#include <stop_token>

#include "proto/endpoint.h"

namespace temblor::osc {

// Announces an OSCQuery server at a numeric address as _oscjson._tcp, through Avahi, until it is
// stopped. It waits for a daemon that is not there. For a loopback address it returns at once.
void Announce(const HostPort& address, const std::stop_token& stop);

}  // namespace temblor::osc
