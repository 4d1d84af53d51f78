#include "clients/cli/remote.h"

#include <iostream>

#include <google/protobuf/util/json_util.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/impl/codegen/proto_utils.h>

#include "proto/connection.h"
#include "temblor/v1/control.pb.h"

namespace temblor::cli {

void Remote::AddTo(Command& command) {
  AddServerOptions(command, server_);
  AddJsonOption(command, json_);
}

absl::Status Remote::Call(const std::string& method, const google::protobuf::Message& request,
                          google::protobuf::Message& reply) const {
  using google::protobuf::Message;
  const google::protobuf::LogSilencer silence;
  if (!std::unique_ptr<Message>(request.New())->ParseFromString(request.SerializeAsString())) {
    return Invalid("the command line is not in UTF-8");
  }
  ASSIGN_OR_RETURN(const std::shared_ptr<grpc::Channel> channel, Connect(server_));
  grpc::TemplatedGenericStub<Message, Message> stub(channel);
  grpc::ClientContext context;
  grpc::CompletionQueue queue;
  SetTimeout(context, std::chrono::seconds(20));
  const std::string route = "/temblor.v1." + method;
  const auto call = stub.PrepareUnaryCall(&context, route, request, &queue);
  call->StartCall();
  grpc::Status status;
  call->Finish(&reply, &status, &status);
  void* tag = nullptr;
  bool ok = false;
  queue.Next(&tag, &ok);
  return FromGrpc(status, server_);
}

void Remote::Report(const google::protobuf::Message& reply, const std::string& words) const {
  google::protobuf::util::JsonPrintOptions options;
  options.add_whitespace = true;
  options.always_print_primitive_fields = true;
  std::string json;
  if (json_) google::protobuf::util::MessageToJsonString(reply, &json, options);
  std::cout << (json_ ? json : words);
}

void ShowNotes(const v1::Receipt& receipt) {
  for (const std::string& note : receipt.notes()) std::cerr << "Note: " << note << "\n";
}

}  // namespace temblor::cli
