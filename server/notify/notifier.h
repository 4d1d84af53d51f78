#pragma once

#include <memory>
#include <thread>

#include "server/notify/heartbeat_sender.h"
#include "server/notify/webhook.h"

namespace temblor::server {

// "webhook 1" for the first.
std::string WebhookName(size_t index);

// Gives each webhook and the heartbeat a thread, so that one which hangs holds up nothing else. Any
// thread may call any method.
class Notifier {
 public:
  Notifier(const AlarmSettings& settings, SettingsCache& kept, Clock& clock);
  ~Notifier() { Stop(); }

  // Only one thread may call this.
  void Stop();

  // `undecided` is as in AlarmSnapshot.
  void Observe(const v1::Status& status, std::set<AlarmKey> undecided);
  // Adds its own alarms.
  void Describe(v1::Status& status) const;

 private:
  SendRequest SenderTo(const Destination& destination) const;
  void Start(std::function<void(const AlarmSnapshot&)> step);

  Clock& clock_;
  std::stop_source stop_;
  std::mutex mutex_;
  std::shared_ptr<const AlarmSnapshot> latest_;
  std::vector<std::unique_ptr<Webhook>> webhooks_;
  std::optional<HeartbeatSender> heartbeat_;
  std::vector<std::jthread> threads_;
};

}  // namespace temblor::server
