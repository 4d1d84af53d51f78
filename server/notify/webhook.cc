#include "server/notify/webhook.h"

#include <algorithm>

#include "server/notify/sent_alarms.h"

namespace temblor::server {

Webhook::Webhook(std::string name, std::string site, const WebhookSettings& settings,
                 SendRequest send, SettingsCache& kept, const Clock& clock)
    : site_(std::move(site)),
      settings_(settings),
      kept_(kept),
      delivery_(std::move(name), std::move(send), kLongestPause, clock),
      debouncer_(settings.delay, LoadSentAlarms(kept, delivery_.name())) {}

void Webhook::Step(const AlarmSnapshot& now) {
  if (settings_.only_when_open && !now.any_room_open) return debouncer_.Pause();
  AlarmSnapshot others = now;
  Alarms& alarms = others.alarms;
  const AlarmKey own = {"webhook_failing", delivery_.name()};
  alarms.erase(std::remove_if(alarms.begin(), alarms.end(),
                              [&](const v1::Alarm& alarm) { return KeyOf(alarm) == own; }),
               alarms.end());
  if (waiting_.empty())
    gathered_ = now.time + std::min<std::chrono::nanoseconds>(kGatherFor, settings_.delay);
  for (const AlarmChange& change : debouncer_.Observe(others)) Queue(change);
  if (waiting_.empty() || now.time < gathered_ || !delivery_.MayTry()) return;

  const std::vector<AlarmChange> raised = debouncer_.raised();
  const Notice notice{site_, waiting_, debouncer_.lasting(), alarms.empty() && raised.empty(),
                      now.wall_time};
  if (!delivery_.Try(ComposeMessage(notice, settings_.format))) return;
  waiting_.clear();
  KeepSentAlarms(kept_, delivery_.name(), raised);
}

void Webhook::Queue(const AlarmChange& change) {
  // An ending says all that the raising would have.
  if (change.until) {
    std::erase_if(waiting_, [&](const AlarmChange& earlier) {
      return !earlier.until && KeyOf(earlier.alarm) == KeyOf(change.alarm);
    });
  }
  waiting_.push_back(change);
  if (waiting_.size() <= kMostWaiting) return;
  const auto over =
      std::ranges::find_if(waiting_, [](const auto& it) { return it.until.has_value(); });
  if (over != waiting_.end()) waiting_.erase(over);
}

}  // namespace temblor::server
