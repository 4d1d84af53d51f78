#include "clients/osc-bridge/steering.h"

#include <algorithm>

namespace temblor::osc {
namespace {

using namespace std::chrono_literals;
using ControlStub = v1::Control::Stub;

bool IsAssignment(const Request& request) {
  return std::holds_alternative<v1::Assignment>(request);
}

v1::PresetRequest PresetNamed(const std::string& name) {
  v1::PresetRequest request;
  request.set_name(name);
  return request;
}

}  // namespace

template <typename CallRequest, typename Reply>
absl::StatusOr<Reply> Steering::Call(grpc::Status (ControlStub::*method)(grpc::ClientContext*,
                                                                         const CallRequest&,
                                                                         Reply*),
                                     const CallRequest& call_request) {
  grpc::ClientContext context;
  SetTimeout(context, 5s);
  Reply reply;
  RETURN_IF_ERROR(FromGrpc((*control_.*method)(&context, call_request, &reply), server_));
  return reply;
}

void Steering::Apply(std::span<const Message> messages) {
  if (messages.empty()) return;
  if (const absl::Status status = RefreshScene(); !status.ok()) return Report(status);
  std::vector<Request> requests;
  for (const Message& message : messages) Report(Interpret(scene_, message, requests));
  // A call that fails for want of a server ends the batch, or each would wait for its timeout.
  for (auto next = requests.begin(); next != requests.end() && described_at_;) {
    const auto end = std::find_if_not(next, requests.end(), IsAssignment);
    if (next == end) {
      Report(Do(*next++));
    } else {
      Set({std::exchange(next, end), end});
    }
  }
}

// The server may have been restarted with another scene.
absl::Status Steering::RefreshScene() {
  const LocalTime now = SystemClock().Now();
  if (described_at_ && now - *described_at_ < 1s) return absl::OkStatus();
  ASSIGN_OR_RETURN(scene_, Call(&ControlStub::Describe, v1::DescribeRequest()));
  described_at_ = now;
  return absl::OkStatus();
}

void Steering::Set(std::span<const Request> assignments) {
  v1::SetRequest request;
  for (const Request& one : assignments) *request.add_assignments() = std::get<v1::Assignment>(one);
  const absl::Status status = Call(&ControlStub::Set, request).status();
  if (assignments.size() == 1 || !absl::IsInvalidArgument(status)) return Report(status);
  Set(assignments.first(assignments.size() / 2));
  Set(assignments.subspan(assignments.size() / 2));
}

absl::Status Steering::Do(const Request& request) {
  if (const auto* act = std::get_if<v1::ActRequest>(&request))
    return Call(&ControlStub::Act, *act).status();
  if (const auto* next = std::get_if<v1::NextRequest>(&request))
    return Call(&ControlStub::Next, *next).status();
  if (const auto* recall = std::get_if<RecallPreset>(&request)) {
    return Call(&ControlStub::RecallPreset, PresetNamed(recall->name)).status();
  }
  return Call(&ControlStub::SavePreset, PresetNamed(std::get<SavePreset>(request).name)).status();
}

void Steering::Report(const absl::Status& status) {
  if (absl::IsUnavailable(status) || absl::IsDeadlineExceeded(status)) described_at_.reset();
  if (!status.ok()) on_error_(status);
}

}  // namespace temblor::osc
