#include "server/notify/notifier.h"

#include "base/log.h"
#include "engine/core/names.h"
#include "proto/part_values.h"

namespace temblor::server {
namespace {

constexpr std::chrono::milliseconds kStepEvery{200};

}  // namespace

std::string WebhookName(size_t index) { return absl::StrCat("webhook ", index + 1); }

Notifier::Notifier(const AlarmSettings& settings, SettingsCache& kept, Clock& clock)
    : clock_(clock) {
  for (const WebhookSettings& each : settings.webhooks) {
    webhooks_.push_back(std::make_unique<Webhook>(WebhookName(webhooks_.size()), settings.site,
                                                  each, SenderTo(each.destination), kept, clock));
    Start([&webhook = *webhooks_.back()](const AlarmSnapshot& now) { webhook.Step(now); });
  }
  if (settings.heartbeat) {
    heartbeat_.emplace(*settings.heartbeat, SenderTo(settings.heartbeat->destination), clock);
    Start([this](const AlarmSnapshot& latest) { heartbeat_->Step(latest); });
  }
  if (!threads_.empty()) {
    Log("alarms", "sending to ", Counted(webhooks_.size(), "webhook"),
        heartbeat_ ? ", with a heartbeat" : "");
  }
}

void Notifier::Stop() {
  stop_.request_stop();
  threads_.clear();
}

SendRequest Notifier::SenderTo(const Destination& destination) const {
  return [destination, stop = stop_.get_token()](const HttpRequest& request) {
    return SendHttp(destination, request, stop);
  };
}

void Notifier::Start(std::function<void(const AlarmSnapshot&)> step) {
  threads_.emplace_back([this, step = std::move(step)] {
    while (clock_.SleepFor(kStepEvery, stop_.get_token())) {
      std::unique_lock lock(mutex_);
      const std::shared_ptr<const AlarmSnapshot> latest = latest_;
      lock.unlock();
      if (latest != nullptr) step(*latest);
    }
  });
}

void Notifier::Observe(const v1::Status& status, std::set<AlarmKey> undecided) {
  // A new server does not know that a sensor was there before.
  for (const v1::SensorHealth& sensor : status.sensors()) {
    if (sensor.state() == v1::SensorHealth::LIVE) continue;
    for (const char* kind : {"sensor_stale", "sensor_stuck"})
      undecided.emplace(kind, sensor.sensor());
  }
  const auto is_open = [](const v1::PartState& room) { return ValueOf(room, "open") != 0; };
  auto snapshot = std::make_shared<const AlarmSnapshot>(
      AlarmSnapshot{clock_.Now(), clock_.WallTime(), status.alarms(), std::move(undecided),
                    std::ranges::any_of(status.rooms(), is_open)});
  const std::lock_guard lock(mutex_);
  latest_ = std::move(snapshot);
}

void Notifier::Describe(v1::Status& status) const {
  v1::Alarm* cause = nullptr;
  for (const std::unique_ptr<Webhook>& webhook : webhooks_) {
    const Delivery& delivery = webhook->delivery();
    if (const absl::Status fault = delivery.fault(); !fault.ok()) {
      cause = &RaiseAlarm(status, "webhook_failing", delivery.name(), "Alarms do not reach ",
                          delivery.name(), ". ", fault.message(), ".");
    }
  }
  if (!heartbeat_) return;
  if (const absl::Status fault = heartbeat_->delivery().fault(); !fault.ok()) {
    Raise(status, cause,
          MakeAlarm("heartbeat_failing", "", "The heartbeat does not arrive. ", fault.message(),
                    "."));
  }
}

}  // namespace temblor::server
