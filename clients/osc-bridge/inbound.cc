#include "clients/osc-bridge/inbound.h"

#include <algorithm>
#include <cmath>
#include <span>

#include <absl/strings/match.h>
#include <absl/strings/numbers.h>

#include "base/text_decoding.h"
#include "clients/osc-bridge/parameters/values.h"
#include "engine/core/duration.h"
#include "engine/core/names.h"

namespace temblor::osc {
namespace {

// Empty for a message that asks for nothing.
using ParsedRequest = absl::StatusOr<std::optional<Request>>;

const std::string* LoneText(const Message& message) {
  return message.arguments.size() == 1 ? std::get_if<std::string>(message.arguments.data())
                                       : nullptr;
}

// The server could not read a call with other text in it, and would refuse all that went with it.
absl::Status CheckEncoding(string_view text) {
  const absl::StatusOr<std::string> decoded = DecodeText(text);
  return decoded.ok() && *decoded == text ? absl::OkStatus()
                                          : Invalid("its text is not plain UTF-8");
}

absl::StatusOr<std::vector<double>> Numbers(const Message& message) {
  std::vector<double> numbers;
  for (const Argument& argument : message.arguments) {
    const std::optional<double> number = NumberOf(argument);
    if (!number) return Invalid("it takes numbers, not ", Quoted(std::get<std::string>(argument)));
    numbers.push_back(*number);
  }
  return numbers;
}

// A button on a control surface sends 1 when it is pressed, and 0 when it is let go.
bool IsButtonUp(std::span<const double> numbers) { return numbers.size() == 1 && numbers[0] == 0; }

ParsedRequest OnPress(Request request, const Message& message) {
  ASSIGN_OR_RETURN(const std::vector<double> numbers, Numbers(message));
  if (IsButtonUp(numbers)) return std::optional<Request>();
  return request;
}

ParsedRequest ParseSet(const Address& address, const Message& message, std::string& note) {
  const v1::ParameterDescription& parameter = *address.parameter;
  v1::Assignment assignment;
  assignment.set_parameter(address.Target());
  std::vector<double> numbers(1);
  if (const std::string* text = LoneText(message);
      text == nullptr || address.form == Form::kFader) {
    ASSIGN_OR_RETURN(numbers, Numbers(message));
  } else if (parameter.choices_size() > 0 || !absl::SimpleAtod(*text, numbers.data())) {
    RETURN_IF_ERROR(CheckEncoding(*text));
    assignment.set_text(*text);
    return assignment;
  }
  for (double& number : numbers) {
    if (!parameter.live()) break;  // The server says why not.
    ASSIGN_OR_RETURN(number, ValueFor(parameter, address.form, number, note));
  }
  if (numbers.size() == 1) {
    assignment.set_number(numbers[0]);
  } else {
    assignment.mutable_list()->mutable_items()->Add(numbers.begin(), numbers.end());
  }
  return assignment;
}

ParsedRequest ParseAction(Address address, const Message& message, std::string& note) {
  const v1::ActionDescription& action = *address.action;
  ASSIGN_OR_RETURN(std::vector<double> numbers, Numbers(message));
  if (action.max_index() > 0 && !address.index && !numbers.empty()) {
    if (!(numbers[0] >= 1 && numbers[0] <= action.max_index())) {
      return Invalid("its first argument must be a number from 1 to ", action.max_index());
    }
    address.index = static_cast<int>(std::lround(numbers[0]));
    numbers.erase(numbers.begin());
  }
  if (action.arguments().empty() && numbers.size() == 1) {
    if (IsButtonUp(numbers) && address.name != "grab") return std::optional<Request>();
    if (IsButtonUp(numbers)) address.name = "release";
    numbers.clear();
  }
  for (int i = 0; i < std::min<int>(action.arguments_size(), std::ssize(numbers)); ++i) {
    ASSIGN_OR_RETURN(numbers[i], ValueFor(action.arguments(i), Form::kPlain, numbers[i], note));
  }
  v1::ActRequest request;
  request.set_action(address.Target());
  request.mutable_arguments()->Add(numbers.begin(), numbers.end());
  return request;
}

template <typename NamedRequest>
ParsedRequest ParseNamed(string_view what, const Address& address, const Message& message) {
  const std::string* name = address.name.empty() ? LoneText(message) : &address.name;
  if (name == nullptr || name->empty()) return Invalid("it takes a ", what, "'s name");
  RETURN_IF_ERROR(CheckEncoding(*name));
  if (address.name.empty()) return NamedRequest{*name};
  return OnPress(NamedRequest{*name}, message);
}

// "sand.h" 4 30, where the seconds may also be a text such as "20m".
ParsedRequest ParseFade(const Message& message) {
  const std::vector<Argument>& arguments = message.arguments;
  if (arguments.size() != 3 || NumberOf(arguments[0]))
    return Invalid("it takes a parameter such as sand.h, a value and the seconds");
  for (const Argument& argument : arguments) {
    if (!NumberOf(argument)) RETURN_IF_ERROR(CheckEncoding(std::get<std::string>(argument)));
  }
  v1::SetRequest request;
  v1::Assignment& assignment = *request.add_assignments();
  assignment.set_parameter(std::get<std::string>(arguments[0]));
  if (const std::optional<double> number = NumberOf(arguments[1])) {
    assignment.set_number(*number);
  } else {
    assignment.set_text(std::get<std::string>(arguments[1]));
  }
  const std::optional<double> number = NumberOf(arguments[2]);
  ASSIGN_OR_RETURN(const double seconds,
                   number ? *number : ParseSeconds(std::get<std::string>(arguments[2])));
  request.set_fade_s(seconds);
  return request;
}

// What a request moves to a place of its own, whatever came before; empty for any other request.
string_view Fader(const Request& request) {
  if (const auto* assignment = std::get_if<v1::Assignment>(&request))
    return assignment->parameter();
  const auto* act = std::get_if<v1::ActRequest>(&request);
  return act != nullptr && absl::StrContains(act->action(), ".drag[") ? act->action()
                                                                      : string_view();
}

}  // namespace

ParsedRequest Interpret(const Address& address, const Incoming& incoming, std::string& note) {
  const Message& message = incoming.message;
  switch (address.kind) {
    case Address::Kind::kParameter:
      if (message.arguments.empty()) return Question{address, &incoming};
      return ParseSet(address, message, note);
    case Address::Kind::kAction:
      return ParseAction(address, message, note);
    case Address::Kind::kRecallPreset:
      return ParseNamed<RecallPreset>("preset", address, message);
    case Address::Kind::kSavePreset:
      return ParseNamed<SavePreset>("preset", address, message);
    case Address::Kind::kCue:
      return ParseNamed<FireCue>("cue", address, message);
    case Address::Kind::kGo:
      return OnPress(FireCue(), message);
    case Address::Kind::kFade:
      return ParseFade(message);
    case Address::Kind::kNext:
      break;
  }
  v1::NextRequest next;
  next.set_instrument(address.part);
  return OnPress(next, message);
}

void Enqueue(Request request, std::vector<Request>& requests) {
  const string_view fader = Fader(request);
  // Any other request may depend on the values before it, so the search ends there.
  for (size_t i = requests.size(); i-- > 0 && !Fader(requests[i]).empty();) {
    if (Fader(requests[i]) == fader) requests.erase(requests.begin() + i);
  }
  requests.push_back(std::move(request));
}

}  // namespace temblor::osc
