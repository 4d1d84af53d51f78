#include <iostream>

#include "base/span_in_words.h"
#include "clients/cli/command.h"
#include "clients/cli/table.h"
#include "engine/core/names.h"
#include "server/notify/notifier.h"

namespace temblor::cli {
namespace {

std::vector<std::string> LimitsRow(const std::string& room, const server::RoomLimits& limits) {
  const auto written = [](const auto& span) { return span ? SpanInWords(*span) : "never"; };
  return {room, written(limits.silent), FormatNumber(limits.silent_db) + " dB",
          written(limits.muted)};
}

void PrintAlarmSettings(const server::AlarmSettings& settings) {
  std::vector<std::vector<std::string>> rows = {{"ROOM", "SILENT FOR", "BELOW", "MUTED FOR"}};
  for (const auto& [room, limits] : settings.rooms.by_name) rows.push_back(LimitsRow(room, limits));
  rows.push_back(LimitsRow(rows.size() > 1 ? "(any other)" : "(any)", settings.rooms.usual));
  PrintTable(rows);
  std::cout << "\n";
  for (size_t i = 0; i < settings.webhooks.size(); ++i) {
    const server::WebhookSettings& webhook = settings.webhooks[i];
    std::cout << server::WebhookName(i) << ": "
              << server::WebhookSettings::kFormats[static_cast<size_t>(webhook.format)]
              << ", once an alarm has lasted " << SpanInWords(webhook.delay)
              << (webhook.only_when_open ? " while a room is open" : "") << "\n";
  }
  if (settings.webhooks.empty()) std::cout << "There is no webhook.\n";
  if (settings.heartbeat)
    std::cout << "heartbeat: every " << SpanInWords(settings.heartbeat->every) << "\n";
}

absl::Status SendTests(const server::AlarmSettings& settings) {
  if (settings.webhooks.empty() && !settings.heartbeat)
    return Invalid("there is nowhere to send to. Add a line such as webhook = \"ADDRESS\"");
  int failures = 0;
  const auto send = [&](const std::string& name, const server::Destination& destination,
                        const server::HttpRequest& request) {
    const absl::Status sent = server::SendHttp(destination, request).status;
    std::cout << name << ": " << (sent.ok() ? "sent" : "failed. ") << sent.message() << std::endl;
    failures += sent.ok() ? 0 : 1;
  };
  std::cout << "\n";
  for (size_t i = 0; i < settings.webhooks.size(); ++i) {
    const server::WebhookSettings& webhook = settings.webhooks[i];
    send(server::WebhookName(i), webhook.destination,
         server::ComposeMessage({.site = settings.site}, webhook.format));
  }
  if (settings.heartbeat) send("heartbeat", settings.heartbeat->destination, {});
  if (failures == 0) return absl::OkStatus();
  return absl::UnavailableError(absl::StrCat(Counted(failures, "test"), " failed"));
}

struct AlarmsCommand {
  std::string file;
  bool test = false;

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const server::AlarmSettings settings, server::LoadAlarmSettings(file));
    PrintAlarmSettings(settings);
    return test ? SendTests(settings) : absl::OkStatus();
  }
};

void DefineAlarms(Command& command) {
  auto& options = command.Keep<AlarmsCommand>();
  command.Text("FILE", "", options.file, "What `serve --alarms` is given")
      .Required()
      .Flag("--test", options.test, "Send each webhook a message, and one heartbeat")
      .Example("temblor alarms alarms.toml --test", "See that a message reaches your phone")
      .Run([&options] { return options.Run(); });
}

const Registration kAlarmsCommand(Registration::Group::kSetUp, "alarms",
                                  "Check where alarms are sent, and send a test", DefineAlarms);

}  // namespace
}  // namespace temblor::cli
