#pragma once

#include <condition_variable>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <stop_token>
#include <string>
#include <vector>

#include "sensor-gateway/formats/interpret.h"
#include "sensor-gateway/sensing/outbox.h"
#include "sensor-gateway/sensing/secrets.h"
#include "sensor-gateway/sensing/sensor.h"

namespace temblor::gateway {

// Where the transports bring what they hear, and the uplink collects what comes of it. Any thread
// may call any method.
class Hub {
 public:
  using Configs = std::shared_ptr<const std::vector<SensorConfig>>;

  struct Value {
    std::string sensor;
    double value = 0;
  };

  // `on_ports` names the sensors that serial ports are opened for.
  Hub(std::vector<SensorKey> keys, const Clock& clock, std::vector<std::string> on_ports = {});

  // Sensors that keep their name and kind keep their past.
  void Configure(const std::vector<SensorConfig>& configs);
  // Never null. The pointer changes when the sensors do, and only then.
  Configs configs() const;

  // Gives the answer for the sender, if it expects one.
  std::optional<std::string> Receive(const Origin& origin, string_view message);
  // For a sender that waits for the outcome: why any of the message was refused. FailedPrecondition
  // gives the nonce to sign with.
  absl::Status Submit(const Origin& origin, string_view message);
  // Counts a message that its transport has refused.
  void Ignore(const Origin& origin, string_view message, string_view why);
  // See Sensor's. `link` is as in Origin.
  void Hold(string_view sensor, double value, string_view link = "");
  void Press(string_view sensor, double value = 1, std::optional<double> pitch = std::nullopt);
  // Offers lines to paste into the scene, for a control that is being touched.
  void Suggest(std::string lines);

  Outbox& outbox() { return outbox_; }
  // Returns once there is a value to take, now or soon, or else after `timeout`.
  void AwaitValues(std::chrono::milliseconds timeout, std::stop_token stop);
  std::vector<Value> TakeValues();
  void ResendValues();

  // Says what is wrong with a device or the like, or that nothing is. Logs each change.
  void SetProblem(const std::string& subject, const absl::Status& status);
  void SetConnected(bool connected);
  GatewayStatus Status() const;

 private:
  struct EarlyMessage {
    Origin origin;
    std::string message;
    LocalTime time;
  };

  absl::Status Process(Origin origin, string_view message, LocalTime now);
  absl::Status Accept(Sensor& sensor, const ParsedReading& reading, bool retained, LocalTime now);
  void AcceptDistance(Sensor& sensor, Echo echo, const Notation& notation, LocalTime now);
  void AcceptValue(Sensor& sensor, const ParsedReading& reading, bool retained, LocalTime now);
  void Drop(std::optional<int> sensor, const Origin& origin, string_view message, string_view why);
  void Fire(const Sensor& sensor, double value, LocalTime now,
            std::optional<double> pitch = std::nullopt);
  void AddNote(std::string text);
  std::optional<int> IndexOf(string_view sensor) const;

  const std::vector<SensorKey> keys_;
  const std::vector<std::string> on_ports_;
  const Clock& clock_;
  Outbox outbox_;
  ThrottledLog unknown_senders_log_;

  mutable std::mutex mutex_;
  std::condition_variable_any offered_;
  Configs configs_ = std::make_shared<std::vector<SensorConfig>>();
  std::vector<std::unique_ptr<Sensor>> sensors_;  // In the order of `configs_`.
  bool configured_ = false;
  std::deque<EarlyMessage> early_;  // What came before the first scene.
  std::map<std::string, std::string> problems_;
  std::deque<Note> notes_;
  std::string suggestion_;
  int64_t dropped_ = 0;
  bool connected_ = false;
};

}  // namespace temblor::gateway
