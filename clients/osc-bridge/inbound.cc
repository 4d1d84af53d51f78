#include "clients/osc-bridge/inbound.h"

#include <cmath>
#include <optional>
#include <span>

#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"

namespace temblor::osc {
namespace {

// Empty for a message that asks for nothing.
using ParsedRequest = absl::StatusOr<std::optional<Request>>;

// "/temblor/web/mass/3", taken apart.
struct Target {
  std::string part;
  std::string name;
  std::optional<int> index;

  std::string ToString() const {
    return absl::StrCat(part, ".", name, index ? absl::StrCat("[", *index, "]") : "");
  }
};

const std::string* LoneText(const Message& message) {
  return message.arguments.size() == 1 ? std::get_if<std::string>(message.arguments.data())
                                       : nullptr;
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

ParsedRequest ParseNext(const std::string& instrument, const Message& message) {
  ASSIGN_OR_RETURN(const std::vector<double> numbers, Numbers(message));
  if (IsButtonUp(numbers)) return std::optional<Request>();
  v1::NextRequest next;
  next.set_instrument(instrument);
  return next;
}

ParsedRequest ParseSet(const Target& target, const v1::ParameterDescription& parameter,
                       const Message& message) {
  v1::Assignment assignment;
  assignment.set_parameter(target.ToString());
  if (const std::string* text = LoneText(message)) {
    assignment.set_text(*text);
    return assignment;
  }
  ASSIGN_OR_RETURN(std::vector<double> numbers, Numbers(message));
  if (numbers.empty()) return Invalid("it needs a value");
  // A fader knows nothing of whole numbers.
  if (parameter.type() != v1::ParameterDescription::REAL) {
    for (double& number : numbers) number = std::round(number);
  }
  if (numbers.size() == 1) {
    assignment.set_number(numbers[0]);
  } else {
    assignment.mutable_list()->mutable_items()->Add(numbers.begin(), numbers.end());
  }
  return assignment;
}

ParsedRequest ParseAction(Target target, const v1::ActionDescription& action,
                          const Message& message) {
  ASSIGN_OR_RETURN(std::vector<double> numbers, Numbers(message));
  if (action.max_index() > 0 && !target.index && !numbers.empty()) {
    if (!(numbers[0] >= 1 && numbers[0] <= action.max_index())) {
      return Invalid("its first argument must be a number from 1 to ", action.max_index());
    }
    target.index = static_cast<int>(std::lround(numbers[0]));
    numbers.erase(numbers.begin());
  }
  if (action.arguments().empty() && numbers.size() == 1) {
    if (IsButtonUp(numbers) && target.name != "grab") return std::optional<Request>();
    if (IsButtonUp(numbers)) target.name = "release";
    numbers.clear();
  }
  v1::ActRequest request;
  request.set_action(target.ToString());
  request.mutable_arguments()->Add(numbers.begin(), numbers.end());
  return request;
}

ParsedRequest ParsePartRequest(const v1::SceneDescription& scene, Target target,
                               const Message& message) {
  std::vector<std::string> names;
  for (const auto& instrument : scene.instruments()) names.push_back(instrument.name());
  for (const auto& room : scene.rooms()) names.push_back(room.name());
  ASSIGN_OR_RETURN(const int part, FindName("instrument or room", target.part, names));
  target.part = names[part];
  const int room = part - scene.instruments_size();
  const auto& model = room < 0 ? scene.instruments(part).model() : scene.rooms(room).desk();

  names.clear();
  for (const auto& parameter : model.parameters()) names.push_back(parameter.name());
  for (const auto& action : model.actions()) names.push_back(action.name());
  names.emplace_back("next");
  ASSIGN_OR_RETURN(const int row, FindName("parameter or action", target.name, names));
  target.name = names[row];
  const int action = row - model.parameters_size();
  if (action < 0) return ParseSet(target, model.parameters(row), message);
  if (action < model.actions_size()) return ParseAction(target, model.actions(action), message);
  return ParseNext(target.part, message);
}

ParsedRequest ParseSceneRequest(string_view command, const Message& message) {
  const std::vector<std::string> commands = {"next", "preset", "save_preset"};
  ASSIGN_OR_RETURN(const int found, FindName("command", command, commands));
  if (commands[found] == "next") return ParseNext("", message);
  const std::string* name = LoneText(message);
  if (name == nullptr) return Invalid("it takes a preset's name");
  return commands[found] == "preset" ? Request(RecallPreset{*name}) : Request(SavePreset{*name});
}

ParsedRequest ParseRequest(const v1::SceneDescription& scene, const Message& message) {
  const std::vector<std::string> words = absl::StrSplit(message.address, '/', absl::SkipEmpty());
  if (words.size() < 2 || words.size() > 4 || !SameName(words[0], "temblor")) {
    return Invalid("an address must look like /temblor/INSTRUMENT/PARAMETER");
  }
  if (words.size() == 2) return ParseSceneRequest(words[1], message);
  Target target = {words[1], words[2]};
  if (words.size() == 4 && !absl::SimpleAtoi(words[3], &target.index.emplace())) {
    return Invalid(Quoted(words[3]), " is not the number of a particle, gap or voice");
  }
  return ParsePartRequest(scene, target, message);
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

absl::Status Interpret(const v1::SceneDescription& scene, const Message& message,
                       std::vector<Request>& requests) {
  ParsedRequest parsed = ParseRequest(scene, message);
  RETURN_IF_ERROR(Within(Quoted(message.address), parsed.status()));
  if (!*parsed) return absl::OkStatus();
  const string_view fader = Fader(**parsed);
  // Any other request may depend on the values before it, so the search ends there.
  for (size_t i = requests.size(); i-- > 0 && !Fader(requests[i]).empty();) {
    if (Fader(requests[i]) == fader) requests.erase(requests.begin() + i);
  }
  requests.push_back(**std::move(parsed));
  return absl::OkStatus();
}

}  // namespace temblor::osc
