#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string>

#include "base/clock.h"
#include "engine/scene/scene.h"
#include "temblor/v1/control.pb.h"

namespace temblor::server {

inline constexpr size_t kMaxGateways = 64;
// A gateway that reports several times a second is missed after this.
inline constexpr std::chrono::seconds kGatewaySilence{4};

// What is known of each sensor's health. Any thread may call any method.
class SensorRegistry {
 public:
  explicit SensorRegistry(const Clock& clock) : clock_(clock) {}

  // Passes over sensors that the scene lacks. The quietest gateway makes room for a new one.
  void Report(const Scene& scene, const v1::GatewayReport& report);
  // A value that was published. It is shown for a sensor that no gateway reports on.
  void Show(const std::string& sensor, double value, bool fired);

  void CountVisit(const std::string& sensor);

  // Call it often, so that a sensor is awaited from when it came into the scene.
  void Follow(const Scene& scene);

  // Fills in the sensors and their alarms.
  void Describe(const Scene& scene, v1::Status& status) const;

 private:
  struct Sighting {
    v1::SensorHealth health;
    LocalTime at;
  };
  struct Gateway {
    std::map<std::string, Sighting> sensors;
    google::protobuf::RepeatedPtrField<std::string> problems;
    LocalTime heard;
  };

  struct Account {
    v1::SensorHealth health;
    std::string gateway;
  };
  // The alarms of gateways, by name and problem. That of one which has gone has no problem.
  using Causes = std::map<std::pair<std::string, std::optional<std::string>>, v1::Alarm*>;

  v1::SensorHealth Aged(const Sighting& sighting) const;
  Account BestReport(const std::string& sensor) const;
  // The gateway's alarm that explains a stale sensor, or null.
  v1::Alarm* CauseOfSilence(const Account& account, Causes& causes, v1::Status& status) const;

  // For a sensor that no gateway has heard since that gateway started.
  void DescribeUnreported(const SensorSpec& sensor, v1::SensorHealth& health,
                          v1::Status& status) const;

  const Clock& clock_;
  mutable std::mutex mutex_;
  std::map<std::string, Gateway> gateways_;
  std::map<std::string, Sighting> published_;
  std::map<std::string, LocalTime> awaited_since_;
  std::map<std::string, int64_t> visits_;
  std::set<std::string> ever_reported_;
};

}  // namespace temblor::server
