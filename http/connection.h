#pragma once

#include "http/client_socket.h"
#include "http/message.h"

namespace temblor::http {

// Answers one client's requests in turn, until it leaves or falls silent. A request that is
// malformed or past a limit is refused without reaching `handler`, and ends the connection.
void ServeConnection(ClientSocket& socket, const RequestHandler& handler);

}  // namespace temblor::http
