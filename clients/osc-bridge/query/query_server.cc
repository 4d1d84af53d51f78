#include "clients/osc-bridge/query/query_server.h"

#include "clients/osc-bridge/query/attributes.h"

namespace temblor::osc {
namespace {

// How many particles each instrument has, and so how many addresses its lists have.
std::vector<size_t> ItemCounts(const SceneMirror& mirror) {
  std::vector<size_t> counts;
  for (const SceneMirror::Part& part : mirror.parts()) {
    for (const v1::ParameterDescription& parameter : part.model->parameters()) {
      counts.push_back(mirror.Items(part, parameter.name(), parameter.max_items()).size());
    }
  }
  return counts;
}

}  // namespace

absl::Status QueryServer::Open(const std::vector<HostPort>& addresses) {
  ASSIGN_OR_RETURN(web_, WebServer::Open(addresses, *this));
  web_->Start();
  return absl::OkStatus();
}

void QueryServer::Show(Update update) {
  if (web_ == nullptr) return;
  const std::lock_guard lock(mutex_);
  bool reshaped = update.new_scene || update.outputs;
  if (update.new_scene || !update.changed.empty()) {
    reshaped = reshaped || ItemCounts(source_.mirror) != ItemCounts(update.mirror);
    source_.mirror = update.mirror;
  }
  if (update.outputs)
    source_.outputs = std::make_shared<std::vector<OutputShape>>(*std::move(update.outputs));
  source_.latest = std::make_shared<std::vector<Message>>(std::move(update.messages));

  if (reshaped) SendPathChanged("/temblor");
  for (auto& [socket, subscriber] : subscribers_) {
    Send(socket, subscriber.Follow(source_.mirror, update.new_scene, update.changed));
    Send(socket, subscriber.Select(*source_.latest));
  }
}

void QueryServer::SetPresets(std::vector<std::string> names) {
  const std::lock_guard lock(mutex_);
  if (names == *source_.presets) return;
  // The folder is there only while it holds a preset.
  const bool stays = !names.empty() && !source_.presets->empty();
  source_.presets = std::make_shared<std::vector<std::string>>(std::move(names));
  SendPathChanged(stays ? "/temblor/preset" : "/temblor");
}

void QueryServer::Report(const absl::Status& status) {
  const Message error = {kErrorAddress, {std::string(status.message())}};
  callbacks_.on_error(error);
  const std::lock_guard lock(mutex_);
  for (auto& [socket, subscriber] : subscribers_) Send(socket, subscriber.Select({&error, 1}));
}

WebResponse QueryServer::Answer(const WebRequest& request) {
  // A copy, so that a large tree does not hold back the outputs.
  std::unique_lock lock(mutex_);
  const TreeSource source = source_;
  lock.unlock();
  return AnswerQuery(host_, source, request);
}

void QueryServer::Opened(int64_t socket, const std::string& numeric_host) {
  const std::lock_guard lock(mutex_);
  subscribers_.try_emplace(socket, HostKey(numeric_host), guard_);
}

void QueryServer::Received(int64_t socket, WebMessage message) {
  std::unique_lock lock(mutex_);
  Subscriber& subscriber = subscribers_.at(socket);
  if (message.text) {
    const absl::Status status = subscriber.Obey(message.bytes, source_.mirror);
    lock.unlock();
    if (!status.ok()) Report(status);
    return;
  }
  Sender sender = {.host = subscriber.host(), .reply = [this, socket](const std::string& bytes) {
                     web_->Send(socket, {{bytes}});
                   }};
  lock.unlock();
  if (!callbacks_.on_packet({std::move(message.bytes), std::move(sender)}))
    Report(absl::ResourceExhaustedError("a WebSocket's message was dropped: too many are waiting"));
}

void QueryServer::Closed(int64_t socket) {
  const std::lock_guard lock(mutex_);
  subscribers_.erase(socket);
}

// Each by itself, since Chataigne opens no bundle here.
void QueryServer::Send(int64_t socket, std::span<const Message> messages) {
  if (messages.empty()) return;
  std::vector<WebMessage> encoded;
  encoded.reserve(messages.size());
  for (const Message& message : messages) encoded.push_back({Encode(message)});
  web_->Send(socket, std::move(encoded));
}

void QueryServer::SendPathChanged(const std::string& path) {
  const Json notice = {{"COMMAND", "PATH_CHANGED"}, {"DATA", path}};
  for (const auto& [socket, subscriber] : subscribers_) web_->Send(socket, {{notice.dump(), true}});
}

}  // namespace temblor::osc
