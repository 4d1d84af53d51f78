#include "clients/osc-bridge/steering.h"

#include <algorithm>

#include "clients/osc-bridge/parameters/values.h"
#include "engine/core/names.h"

namespace temblor::osc {
namespace {

using namespace std::chrono_literals;
using ControlStub = v1::Control::Stub;

constexpr size_t kMostTriedSingly = 32;

bool IsAssignment(const Request& request) {
  return std::holds_alternative<v1::Assignment>(request);
}

v1::PresetRequest PresetNamed(const std::string& name) {
  v1::PresetRequest request;
  request.set_name(name);
  return request;
}

std::vector<Argument> ArgumentsFor(const Address& address,
                                   const v1::ParameterValues::Value& value) {
  const v1::ParameterDescription& parameter = *address.parameter;
  if (parameter.type() == v1::ParameterDescription::SOUND_FILE ||
      parameter.type() == v1::ParameterDescription::TEXT_FILE) {
    return {value.text()};
  }
  std::vector<Argument> arguments;
  for (const double item : value.items())
    arguments.push_back(ArgumentFor(parameter, address.form, item));
  if (arguments.empty()) arguments.push_back(ArgumentFor(parameter, address.form, value.value()));
  return arguments;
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

void Steering::Apply(std::span<const Packet> packets) {
  const std::vector<Incoming> messages = Open(packets);
  if (messages.empty()) return;
  if (const absl::Status status = RefreshScene(); !status.ok()) return Report(status);
  std::vector<Request> requests;
  for (const Incoming& incoming : messages) {
    Report(Within(Quoted(incoming.message.address), Take(incoming, requests)));
  }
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

std::vector<Incoming> Steering::Open(std::span<const Packet> packets) {
  std::vector<Incoming> opened;
  for (const Packet& packet : packets) {
    absl::StatusOr<std::vector<Received>> messages = Decode(packet.bytes);
    Report(messages.status());
    if (!messages.ok()) continue;
    for (auto& [message, types, status] : *messages) {
      // A patch that echoes what it hears must not start an endless exchange of errors.
      if (message.address == kErrorAddress) continue;
      if (types == "N") {
        opened.push_back({{message.address}, &packet.sender});  // A nil is no argument.
      } else if (status.ok()) {
        opened.push_back({std::move(message), &packet.sender});
      } else {
        Report(Within(Quoted(message.address), status));
      }
    }
  }
  return opened;
}

// The server may have been restarted with another scene.
absl::Status Steering::RefreshScene() {
  const LocalTime now = SystemClock().Now();
  if (described_at_ && now - *described_at_ < 1s) return absl::OkStatus();
  ASSIGN_OR_RETURN(scene_, Call(&ControlStub::Describe, v1::DescribeRequest()));
  described_at_ = now;
  return absl::OkStatus();
}

absl::Status Steering::Take(const Incoming& incoming, std::vector<Request>& requests) {
  const auto& [message, sender] = incoming;
  ASSIGN_OR_RETURN(const Address address, ResolveAddress(scene_, message.address));
  if (address.kind == Address::Kind::kParameter && !message.arguments.empty() &&
      !guard_.Admit(sender->host, address, message.arguments)) {
    return absl::OkStatus();
  }
  std::string note;
  ASSIGN_OR_RETURN(std::optional<Request> request, Interpret(address, incoming, note));
  if (!request) return absl::OkStatus();
  using enum Address::Kind;
  if (address.kind != kParameter && address.kind != kAction && address.kind != kSavePreset)
    guard_.ForgetSent(sender->host);
  Enqueue(*std::move(request), requests);
  return note.empty() ? absl::OkStatus() : absl::OutOfRangeError(note);
}

void Steering::Set(std::span<const Request> assignments) {
  v1::SetRequest request;
  for (const Request& one : assignments) *request.add_assignments() = std::get<v1::Assignment>(one);
  const absl::Status status = Call(&ControlStub::Set, request).status();
  if (assignments.size() == 1 || !absl::IsInvalidArgument(status)) return Report(status);
  // If only one is at fault, the others still go together, as a rule between them may need.
  for (int i = 0; i < request.assignments_size() && assignments.size() <= kMostTriedSingly; ++i) {
    v1::SetRequest others = request;
    others.mutable_assignments()->DeleteSubrange(i, 1);
    const absl::Status without = Call(&ControlStub::Set, others).status();
    if (!absl::IsInvalidArgument(without)) return Report(without.ok() ? status : without);
  }
  Set(assignments.first(assignments.size() / 2));
  Set(assignments.subspan(assignments.size() / 2));
}

absl::Status Steering::Do(const Request& request) {
  if (const auto* act = std::get_if<v1::ActRequest>(&request))
    return Call(&ControlStub::Act, *act).status();
  if (const auto* next = std::get_if<v1::NextRequest>(&request))
    return Call(&ControlStub::Next, *next).status();
  if (const auto* fade = std::get_if<v1::SetRequest>(&request))
    return Call(&ControlStub::Set, *fade).status();
  if (const auto* cue = std::get_if<FireCue>(&request)) {
    v1::CueRequest named;
    named.set_name(cue->name);
    return Call(&ControlStub::Cue, named).status();
  }
  if (const auto* question = std::get_if<Question>(&request)) return Answer(*question);
  if (const auto* recall = std::get_if<RecallPreset>(&request)) {
    return Call(&ControlStub::RecallPreset, PresetNamed(recall->name)).status();
  }
  return Call(&ControlStub::SavePreset, PresetNamed(std::get<SavePreset>(request).name)).status();
}

// From the server and not from a watch, so that it holds what was set just before.
absl::Status Steering::Answer(const Question& question) {
  const auto& [asked, sender] = *question.asked;
  v1::GetRequest request;
  request.add_parameters(question.address.Target());
  ASSIGN_OR_RETURN(const v1::ParameterValues reply, Call(&ControlStub::Get, request));
  if (reply.values_size() != 1) return absl::InternalError("the server gave no value");
  const Message answer = {asked.address, ArgumentsFor(question.address, reply.values(0))};

  std::set<std::string> hosts = destinations_.Hosts();
  hosts.insert(sender->host);
  for (const std::string& host : hosts) {
    if (guard_.Echoes(host)) guard_.NoteSent(host, question.address, answer.arguments);
  }
  sender->reply(Encode(answer));
  destinations_.SendToOthers(sender->address, {&answer, 1});
  return absl::OkStatus();
}

void Steering::Report(const absl::Status& status) {
  if (absl::IsUnavailable(status) || absl::IsDeadlineExceeded(status)) described_at_.reset();
  if (!status.ok()) on_error_(status);
}

}  // namespace temblor::osc
