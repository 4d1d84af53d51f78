#include "clients/osc-bridge/query/subscriber.h"

#include <algorithm>

#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>

#include "clients/osc-bridge/query/attributes.h"
#include "engine/core/names.h"

namespace temblor::osc {
namespace {

constexpr size_t kMaxListened = 20000;
constexpr size_t kMaxListenedPathBytes = 512;

std::string TextAt(const Json& object, const char* key) {
  const auto found = object.find(key);
  return found != object.end() && found->is_string() ? found->get<std::string>() : "";
}

}  // namespace

absl::Status Subscriber::Obey(string_view command, const SceneMirror& mirror) {
  // Nothing nested is kept, so no depth of it can fill the stack.
  const auto shallow = [](int depth, Json::parse_event_t, Json&) { return depth <= 1; };
  const Json parsed = Json::parse(command.begin(), command.end(), shallow, false);
  const std::string verb = TextAt(parsed, "COMMAND");
  const std::string spelling = TextAt(parsed, "DATA");
  if ((verb != "LISTEN" && verb != "IGNORE") || !absl::StartsWith(spelling, "/")) {
    return Invalid(
        "a WebSocket's text must be the COMMAND LISTEN or IGNORE, with an address as its ",
        "DATA, not ", Quoted(command));
  }
  const bool output = absl::StrContains(spelling, kOutputSuffix);
  const std::string path = CanonicalPath(absl::StrReplaceAll(spelling, {{kOutputSuffix, ""}}));
  const absl::StatusOr<Address> address = ResolveAddress(mirror.scene(), path);
  // An output's name may differ from a parameter's in its letter case alone.
  const bool parameter =
      !output && address.ok() && address->parameter != nullptr && address->Path() == path;

  if (verb == "IGNORE") {
    if (!output) parameters_.erase(path);
    if (!parameter) outputs_.erase(path);
    return absl::OkStatus();
  }
  if (spelling.size() > kMaxListenedPathBytes)
    return Invalid("LISTEN: an address has at most ", kMaxListenedPathBytes, " bytes");
  if (std::max(parameters_.size(), outputs_.size()) >= kMaxListened)
    return Invalid("LISTEN: a WebSocket can listen to ", kMaxListened, " addresses");
  // What is no parameter now may be one in the next scene.
  if (!output) parameters_[path] = spelling;
  if (parameter) {
    feedback_.Resend(mirror.RowOf(*address));
  } else {
    outputs_[path] = spelling;
  }
  return absl::OkStatus();
}

std::vector<Message> Subscriber::Select(std::span<const Message> messages) const {
  std::vector<Message> selected;
  for (const Message& message : messages) {
    const auto found = outputs_.find(message.address);
    if (found != outputs_.end()) selected.push_back({found->second, message.arguments});
  }
  return selected;
}

std::vector<Message> Subscriber::Follow(const SceneMirror& mirror, bool new_scene,
                                        std::span<const SceneMirror::Row> changed) {
  if (parameters_.empty()) return {};
  if (new_scene) feedback_.Reset();
  feedback_.Changed(changed);
  return feedback_.TakeDue(mirror, host_, [this](const Address& address) {
    const auto found = parameters_.find(address.Path());
    return found == parameters_.end() ? "" : found->second;
  });
}

}  // namespace temblor::osc
