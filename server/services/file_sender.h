#pragma once

#include <grpcpp/server_context.h>
#include <grpcpp/support/server_callback.h>

#include "server/services/call_limit.h"
#include "server/timeline/timeline_switch.h"
#include "temblor/v1/playback.pb.h"

namespace temblor::server {

// Answers one FetchFile call. It has one piece on its way and holds no file, so a slow reader costs
// that piece and no thread. It ends its own life, and all the arguments must outlive it.
grpc::ServerWriteReactor<v1::FetchFileReply>* SendFile(grpc::CallbackServerContext& context,
                                                       const v1::FetchFileRequest& request,
                                                       const TimelineSwitch& timelines,
                                                       CallLimit& limit);

}  // namespace temblor::server
