#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "audio-node/device/driver.h"
#include "base/log.h"

namespace temblor::node {

// For a device that is `known_by_number`.
std::string TwinWarning(const OpenDevice& device);

// Keeps a device playing: waits for one that is not there, and opens the same one again whenever
// frames stop leaving. It logs each change once.
class Keeper {
 public:
  using StartDriver = std::function<absl::StatusOr<std::unique_ptr<Driver>>(const DeviceRequest&)>;

  static constexpr std::chrono::seconds kTimeToOpen{6};

  Keeper(StartDriver start_driver, const Clock& clock)
      : start_driver_(std::move(start_driver)), clock_(clock) {}

  // Call it often. It fails only for options that cannot work, and only before the first sound.
  absl::Status Tend(const DeviceRequest& request);

  // Set while frames are leaving. Between two devices it is empty after at least one Tend.
  const std::optional<OpenDevice>& playing() const { return playing_; }
  Port& port() { return driver_->port(); }
  const std::optional<std::string>& problem() const { return problem_; }

 private:
  absl::Status Start();
  absl::Status Watch();
  void Say(const std::string& news);
  void Close(std::chrono::nanoseconds pause);

  StartDriver start_driver_;
  const Clock& clock_;
  DeviceRequest request_;
  std::unique_ptr<Driver> driver_;
  LocalTime deadline_;  // For the driver to make progress, or else for starting the next.
  int64_t played_ = 0;
  std::optional<OpenDevice> playing_;
  std::optional<std::string> kept_name_;  // Of the device that has played, if one has.
  std::optional<std::string> problem_;
  ThrottledLog log_{"node", std::chrono::seconds(60), clock_};
  int lines_ = 0;  // Logged since the device last played for a good while.
};

}  // namespace temblor::node
