#pragma once

#include "server/http/client_socket.h"
#include "server/http/message.h"

namespace temblor::server {

// Answers one client's requests in turn, until it leaves or falls silent. A request that is
// malformed or past a limit is refused without reaching `handler`, and ends the connection.
void ServeConnection(ClientSocket& socket, const RequestHandler& handler);

}  // namespace temblor::server
