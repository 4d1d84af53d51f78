#pragma once

#include <string>

#include <google/protobuf/message.h>

#include "clients/cli/options.h"

namespace temblor::v1 {
class Receipt;
}

namespace temblor::cli {

// A running server, for a command that makes a call or two and reports.
class Remote {
 public:
  // `--server` and `--json`.
  void AddTo(Command& command);

  // `method` is such as "Control/Set".
  template <typename Reply>
  absl::StatusOr<Reply> Call(const std::string& method,
                             const google::protobuf::Message& request) const {
    Reply reply;
    RETURN_IF_ERROR(Call(method, request, reply));
    return reply;
  }

  bool json() const { return json_; }
  // Prints `reply` as the HTTP interface gives it, or without `--json`, `words`.
  void Report(const google::protobuf::Message& reply, const std::string& words) const;

 private:
  absl::Status Call(const std::string& method, const google::protobuf::Message& request,
                    google::protobuf::Message& reply) const;

  Endpoint server_;
  bool json_ = false;
};

// On standard error.
void ShowNotes(const v1::Receipt& receipt);

}  // namespace temblor::cli
