#include "server/notify/message.h"

#include <algorithm>

#include <absl/strings/str_replace.h>
#include <nlohmann/json.hpp>

#include "base/printable.h"
#include "base/span_in_words.h"
#include "engine/core/names.h"
#include "server/status/untrusted_text.h"

namespace temblor::server {
namespace {

// Discord takes 2,000 characters, and ntfy makes an attachment of more than 4,096 bytes.
constexpr size_t kMostTextBytes = 1900;

std::string Headline(const Notice& notice) {
  if (notice.changes.empty()) return "this is a test. Alarms will come here.";
  if (notice.all_well) return "all is well again.";
  if (notice.lasting == 0) return "not all is known to be well yet.";
  return absl::StrCat(Counted(notice.lasting, "thing"), notice.lasting == 1 ? " needs" : " need",
                      " attention.");
}

std::string LineOf(const AlarmChange& change, absl::Time now, absl::TimeZone zone) {
  const auto written = [&](absl::Time time) {
    const bool today = absl::ToCivilDay(time, zone) == absl::ToCivilDay(now, zone);
    return absl::FormatTime(today ? "%H:%M" : "%Y-%m-%d %H:%M", time, zone);
  };
  std::string message = PrintableLine(change.alarm.message());
  TidyText(message);
  if (!change.until) return absl::StrCat("Since ", written(change.since), ": ", message);
  const absl::Duration lasted = std::max(*change.until - change.since, absl::ZeroDuration());
  return absl::StrCat("Over at ", written(*change.until), ", after ",
                      SpanInWords(absl::ToChronoNanoseconds(lasted)), ". It was: ", message);
}

std::string TextOf(const Notice& notice, absl::TimeZone zone) {
  std::string text = absl::StrCat(PrintableLine(notice.site), ": ", Headline(notice));
  for (size_t i = 0; i < notice.changes.size(); ++i) {
    const std::string line = LineOf(notice.changes[i], notice.now, zone);
    if (text.size() + line.size() > kMostTextBytes)
      return absl::StrCat(text, "\nAnd ", notice.changes.size() - i, " more.");
    absl::StrAppend(&text, "\n", line);
  }
  return text;
}

nlohmann::ordered_json DetailsOf(const Notice& notice, const std::string& text) {
  nlohmann::ordered_json changes = nlohmann::ordered_json::array();
  for (const auto& [alarm, since, until] : notice.changes) {
    changes.push_back({{"state", until ? "over" : "raised"},
                       {"kind", alarm.kind()},
                       {"subject", alarm.subject()},
                       {"message", alarm.message()},
                       {"since_unix_ms", absl::ToUnixMillis(since)}});
    if (until) changes.back()["until_unix_ms"] = absl::ToUnixMillis(*until);
  }
  return {{"site", notice.site},
          {"text", text},
          {"lasting", notice.lasting},
          {"all_well", notice.all_well},
          {"changes", changes}};
}

HttpRequest AsJson(const nlohmann::ordered_json& body) {
  return {body.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace),
          {"Content-Type: application/json"}};
}

}  // namespace

HttpRequest ComposeMessage(const Notice& notice, WebhookSettings::Format format,
                           absl::TimeZone zone) {
  const std::string text = TextOf(notice, zone);
  // A node chooses its own name, and must not be able to call a whole channel with it.
  switch (format) {
    case WebhookSettings::Format::kSlack:
      return AsJson(
          {{"text", absl::StrReplaceAll(text, {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}})}});
    case WebhookSettings::Format::kDiscord:
      return AsJson(
          {{"content", text}, {"allowed_mentions", {{"parse", nlohmann::ordered_json::array()}}}});
    case WebhookSettings::Format::kJson:
      return AsJson(DetailsOf(notice, text));
    case WebhookSettings::Format::kText:
      break;
  }
  const bool bad_news =
      notice.lasting > 0 &&
      std::ranges::any_of(notice.changes, [](const auto& it) { return !it.until; });
  // The last is for ntfy.
  return {text,
          {"Content-Type: text/plain; charset=utf-8",
           bad_news ? "X-Priority: high" : "X-Priority: default"}};
}

}  // namespace temblor::server
