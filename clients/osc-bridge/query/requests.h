// Answers OSCQuery's HTTP requests.
#pragma once

#include "clients/osc-bridge/query/tree.h"
#include "clients/osc-bridge/web/web_server.h"

namespace temblor::osc {

struct QueryHost {
  std::string listen_name;  // As the user gave it.
  int osc_port = 0;
};

// Refuses whatever a web page might have sent, the opening of a WebSocket included.
WebResponse AnswerQuery(const QueryHost& host, const TreeSource& source, const WebRequest& request);

// Without its domain, in lower case.
std::string ComputerName();

}  // namespace temblor::osc
