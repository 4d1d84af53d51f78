#include "clients/cli/device_options.h"

#include "audio-node/device/output_wiring.h"

namespace temblor::cli {

void AddDeviceOptions(Command& command, node::DeviceOptions& device) {
  auto& outputs = command.Keep<std::optional<std::string>>();
  command
      .Text("--device", "NAME", device.name,
            "An id from `temblor devices`, or part of a name (default: the system's choice)")
      .Text("--outputs", "LIST", outputs,
            "The device's output for each speaker in turn, such as 3,4,7-10")
      .Number("--rate", "HZ", device.rate, 8000, 192000,
              "The device's sample rate (default: 48000 if it can, or else its own)")
      .Number("--buffer-ms", "MS", device.buffer_ms, 1, 150,
              "The device's buffer (default: a quarter of the scene's lead_ms)")
      .Prepare([&outputs, &device]() -> absl::Status {
        if (!outputs) return absl::OkStatus();
        const absl::StatusOr<std::vector<int>> parsed = node::ParseOutputs(*outputs);
        if (parsed.ok()) device.outputs = *parsed;
        return Within("--outputs", parsed.status());
      });
}

}  // namespace temblor::cli
