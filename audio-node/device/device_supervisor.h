#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "audio-node/device/driver.h"
#include "base/log.h"

namespace temblor::node {

// For a device whose card has a twin (another of the same model), and was not asked for by its id.
std::string TwinWarning(const OpenDevice& device);

// Keeps a device playing: waits for one that is not there, and opens the same one again whenever
// frames stop leaving. It logs each change once.
class DeviceSupervisor {
 public:
  using StartDriver = std::function<absl::StatusOr<std::unique_ptr<Driver>>(const DeviceRequest&)>;

  static constexpr std::chrono::seconds kTimeToOpen{6};
  // By then a late card has come, or its twin has been taken by the node whose card that is.
  static constexpr std::chrono::seconds kTimeToTrustLookAlike{30};

  DeviceSupervisor(StartDriver start_driver, const Clock& clock)
      : start_driver_(std::move(start_driver)), clock_(clock) {}

  // Call it often. It fails only for options that cannot work, and only before the first sound.
  absl::Status Supervise(const DeviceRequest& request);

  // Set while frames are leaving. Between two devices it is empty after at least one Supervise.
  const std::optional<OpenDevice>& playing() const { return playing_; }
  CallbackQueues& queues() { return driver_->queues(); }
  const std::optional<std::string>& problem() const { return problem_; }
  // Why the card that is playing may be the wrong one.
  std::optional<std::string> WrongCardWarning() const;

 private:
  absl::Status Start();
  absl::Status CheckProgress();
  bool AskedForById() const;
  void LogChange(const std::string& message);
  void Close(std::chrono::nanoseconds pause);

  StartDriver start_driver_;
  const Clock& clock_;
  DeviceRequest request_;
  std::unique_ptr<Driver> driver_;
  LocalTime deadline_;  // For the driver to make progress, or else for starting the next.
  int64_t played_ = 0;
  std::optional<OpenDevice> playing_;
  bool has_played_ = false;
  std::optional<OpenDevice> pinned_;  // The only one that will do from now on.
  bool twin_seen_ = false;            // Beside that one, which then is known only by its id.
  std::optional<LocalTime> look_alike_since_;
  bool on_look_alike_ = false;
  std::optional<std::string> problem_;
  ThrottledLog log_{"node", std::chrono::seconds(60), clock_};
  int lines_ = 0;  // Logged since the device last played for kStableSeconds.
};

}  // namespace temblor::node
