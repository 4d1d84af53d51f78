#include "server/notify/settings.h"

#include <regex>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include "base/files.h"
#include "base/host_name.h"
#include "base/text_decoding.h"
#include "engine/core/duration.h"
#include "engine/core/names.h"
#include "engine/model/table_reader.h"
#include "server/status/untrusted_text.h"

namespace temblor::server {
namespace {

constexpr size_t kMaxSettingsBytes = 65536;
constexpr size_t kMaxWebhooks = 8;
constexpr size_t kMaxRoomEntries = 256;
constexpr double kLongestSeconds = 30 * 86400;

Ticks ReadSpan(TableReader& reader, const char* key, Ticks fallback, double least) {
  const Parameter span{.name = key,
                       .unit = "s",
                       .min = least,
                       .max = kLongestSeconds,
                       .initial = SecondsIn(fallback)};
  return NearestTicks(reader.Read(span).number);
}

std::optional<Ticks> ReadLimit(TableReader& reader, const char* key,
                               std::optional<Ticks> fallback) {
  const Setting* const written = reader.Take(key);
  if (written == nullptr) return fallback;
  if (SameName(written->text, "never")) return std::nullopt;
  if (written->type != Setting::Type::kText && written->number == 0)
    reader.Fail(key, "must be a second or more. For no such alarm, write \"never\"");
  return ReadSpan(reader, key, {}, 1);
}

RoomLimits ReadRoomLimits(TableReader& reader, const RoomLimits& usual) {
  return {.silent = ReadLimit(reader, "silent_s", usual.silent),
          .muted = ReadLimit(reader, "muted_s", usual.muted),
          .silent_db = reader.Number("silent_db", usual.silent_db, -120, -10)};
}

// `webhook = "https://..."` stands for a table with only that.
Setting AsTable(const Setting& entry) {
  if (entry.type != Setting::Type::kText) return entry;
  Setting table{.key = entry.key, .location = entry.location};
  table.Put("url", entry);
  return table;
}

Destination ReadDestination(TableReader& reader, const std::filesystem::path& folder) {
  reader.Require("url");
  Destination destination{.url = std::string(absl::StripAsciiWhitespace(reader.Text("url"))),
                          .token = reader.Text("token")};
  if (const absl::Status valid = HostOfUrl(destination.url).status(); !valid.ok())
    reader.Fail("url", valid.message());
  if (!std::ranges::all_of(destination.token, absl::ascii_isgraph))
    reader.Fail("token", "must be one word, without \"Bearer\"");
  if (const std::string file = reader.Text("ca_file"); !file.empty()) {
    destination.ca_file = std::filesystem::absolute(folder / file);
    const absl::Status readable = ReadFile(destination.ca_file, 1 << 24).status();
    if (!readable.ok()) reader.Fail("ca_file", readable.message());
  }
  return destination;
}

WebhookSettings::Format UsualFormat(const std::string& url) {
  using enum WebhookSettings::Format;
  const std::string host = "." + HostOfUrl(url).value_or("");
  if (absl::EndsWith(host, ".slack.com") || host == ".chat.googleapis.com") return kSlack;
  if (absl::EndsWith(host, ".discord.com") || absl::EndsWith(host, ".discordapp.com"))
    return absl::EndsWith(url, "/slack") ? kSlack : kDiscord;
  return kText;
}

absl::StatusOr<WebhookSettings> ReadWebhook(const Setting& entry, Ticks delay,
                                            const std::filesystem::path& folder) {
  const Setting table = AsTable(entry);
  TableReader reader(table);
  WebhookSettings webhook{.destination = ReadDestination(reader, folder)};
  webhook.format = static_cast<WebhookSettings::Format>(reader.Choice(
      "format", static_cast<int>(UsualFormat(webhook.destination.url)), WebhookSettings::kFormats));
  webhook.delay = ReadSpan(reader, "delay_s", delay, 0);
  webhook.only_when_open = reader.Switch("only_when_open", false);
  RETURN_IF_ERROR(reader.Finish());
  return webhook;
}

absl::StatusOr<HeartbeatSettings> ReadHeartbeat(const Setting& entry,
                                                const std::filesystem::path& folder) {
  const Setting table = AsTable(entry);
  TableReader reader(table);
  HeartbeatSettings heartbeat{.destination = ReadDestination(reader, folder)};
  heartbeat.every = ReadSpan(reader, "every_s", heartbeat.every, 1);
  RETURN_IF_ERROR(reader.Finish());
  return heartbeat;
}

absl::StatusOr<AlarmSettings> ReadSettings(const Setting& document,
                                           const std::filesystem::path& folder) {
  TableReader reader(document);
  AlarmSettings settings{.site = reader.Text("site", absl::StrCat("Temblor on ", HostName()))};
  if (const absl::Status valid = CheckLabel("the name", settings.site); !valid.ok())
    reader.Fail("site", valid.message());
  settings.rooms.usual = ReadRoomLimits(reader, {});
  const Ticks delay = ReadSpan(reader, "delay_s", WebhookSettings().delay, 0);
  const std::span<const Setting> rooms = reader.List("room", kMaxRoomEntries);
  const std::span<const Setting> webhooks = reader.List("webhook", kMaxWebhooks);
  const std::span<const Setting> heartbeats = reader.List("heartbeat", 1);
  RETURN_IF_ERROR(reader.Finish());
  for (const Setting& entry : rooms) {
    TableReader room(entry);
    room.Require("name");
    const std::string name = room.Name("name");
    if (&settings.rooms.Of(name) != &settings.rooms.usual) room.Fail("name", "is given twice");
    settings.rooms.by_name[name] = ReadRoomLimits(room, settings.rooms.usual);
    RETURN_IF_ERROR(room.Finish());
  }
  for (const Setting& entry : webhooks) {
    ASSIGN_OR_RETURN(settings.webhooks.emplace_back(), ReadWebhook(entry, delay, folder));
  }
  for (const Setting& entry : heartbeats) {
    ASSIGN_OR_RETURN(settings.heartbeat, ReadHeartbeat(entry, folder));
  }
  return settings;
}

}  // namespace

absl::StatusOr<AlarmSettings> LoadAlarmSettings(const std::filesystem::path& file) {
  // An address in place of the file would otherwise be repeated in the error.
  if (absl::StrContains(file.string(), "://"))
    return Invalid("give a file, and write the address in it, as webhook = \"ADDRESS\"");
  const absl::StatusOr<std::string> bytes = ReadFile(file, kMaxSettingsBytes);
  if (!bytes.ok()) return Invalid(bytes.status().message());
  const absl::StatusOr<std::string> text = DecodeText(*bytes);
  RETURN_IF_ERROR(Within(file.string(), text.status()));
  const absl::StatusOr<Setting> document = ParseToml(*text, file.string());
  if (!document.ok()) {
    // The parser's message shows the line, and takes a bare address for an expression.
    const string_view message = document.status().message();
    const string_view hint = message.substr(std::min(message.rfind("\n  "), message.size()));
    return Invalid(
        message.substr(0, message.find(": ", file.string().size())),
        ": not valid TOML. Write each key once, as key = value, with an address in quotes",
        absl::StrContains(hint, "expression") ? "" : hint);
  }
  absl::StatusOr<AlarmSettings> settings = ReadSettings(*document, file.parent_path());
  if (settings.ok()) return settings;
  return Invalid(std::regex_replace(std::string(settings.status().message()),
                                    std::regex(R"(://[^\s"]+)"), "://..."));
}

}  // namespace temblor::server
