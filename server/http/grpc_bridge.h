// The gRPC services as HTTP routes, in the Protobuf JSON mapping.
#pragma once

#include <memory>
#include <string>

#include "http/message.h"
#include "server/http/bridged_call.h"

namespace temblor::server {

// `route` is such as "/temblor.v1.Control/Set". NotFound, with the likely name, if there is none.
absl::StatusOr<const google::protobuf::MethodDescriptor*> FindCall(string_view route);
std::string RouteOf(const google::protobuf::MethodDescriptor& method);

// Answers with the reply, or with a line for each reply of a stream. An error is returned if it
// comes before the first reply, and is otherwise the stream's last line.
absl::StatusOr<http::Response> AnswerCall(const Bridge& bridge,
                                          const google::protobuf::MethodDescriptor& method,
                                          const http::Request& request);

// Archive.Download as a file, with the request's fields in the query.
absl::StatusOr<http::Response> AnswerDownload(const Bridge& bridge,
                                              const http::RequestTarget::Query& query);

}  // namespace temblor::server
