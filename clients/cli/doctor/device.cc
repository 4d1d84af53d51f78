#include "clients/cli/doctor/device.h"

#include <thread>

#include "audio-node/device/device_selection.h"
#include "audio-node/device/device_supervisor.h"
#include "audio-node/device/driver_process.h"
#include "clients/cli/node_service.h"
#include "engine/core/names.h"

namespace temblor::cli {
namespace {

constexpr double kUsualBufferMs = 25;
constexpr double kSecondsOfSilence = 0.25;

struct Played : node::OpenDevice {
  bool has_twin = false;
};

absl::StatusOr<Played> PlaySilence(const node::DeviceOptions& options) {
  node::DeviceRequest request{"temblor-doctor", options,
                              node::FirstOutputs(static_cast<int>(options.outputs.size()))};
  request.options.buffer_ms = options.buffer_ms.value_or(kUsualBufferMs);
  if (options.outputs.empty()) {
    request.options.fit = true;
    request.channels = node::FirstOutputs(node::FrameRing::kMaxChannels);
  }
  RETURN_IF_ERROR(BecomeNodeUser());
  ASSIGN_OR_RETURN(const std::unique_ptr<node::Driver> driver, node::StartDriverProcess(request));
  std::optional<absl::StatusOr<node::OpenDevice>> answer;
  for (const LocalTime end = SystemClock().Now() + node::DeviceSupervisor::kTimeToOpen;
       SystemClock().Now() < end; std::this_thread::sleep_for(std::chrono::milliseconds(10))) {
    answer = driver->Answer();
    if (!answer) continue;
    RETURN_IF_ERROR(answer->status());
    if (driver->queues().ring.played() > kSecondsOfSilence * (*answer)->rate) {
      return Played{**answer, driver->TwinSeen()};
    }
  }
  return absl::UnavailableError(
      answer ? absl::StrCat("\"", (*answer)->name, "\" opens, but takes no sound")
             : "the sound device does not answer");
}

const char* AdviceOn(const absl::Status& status) {
  if (node::IsBusy(status)) return "Stop that program, or play through it.";
  if (absl::IsInvalidArgument(status)) return "See `temblor devices`, and correct the option.";
  return "If this computer is to play: plug the device in and switch it on, add this user to the "
         "group `audio`, and see `temblor devices`.";
}

}  // namespace

Finding CheckDevice(const node::DeviceOptions& options, bool needed) {
  using Outcome = Finding::Outcome;
  const absl::StatusOr<Played> device = PlaySilence(options);
  if (device.status().code() == node::kHeldByNode) {
    return {Outcome::kSkipped, std::string(device.status().message())};
  }
  if (!device.ok()) {
    return {needed || options != node::DeviceOptions() ? Outcome::kFailed : Outcome::kWarning,
            std::string(device.status().message()), AdviceOn(device.status())};
  }
  const std::string found =
      absl::StrCat(device->name, " (", device->system, ") plays ",
                   Counted(device->wiring.width, "output"), " at ", device->rate, " Hz");
  if (device->has_twin && options.name != device->card_id) {
    return {Outcome::kWarning, found, node::TwinWarning(*device)};
  }
  return {.found = found};
}

}  // namespace temblor::cli
