// The only part of the node that knows PortAudio.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "audio-node/device/choice.h"
#include "audio-node/device/jack_cycle.h"
#include "audio-node/device/port.h"

struct PaStreamCallbackTimeInfo;

namespace temblor::node {

// What the audio callback works with.
struct CallbackParts {
  Port* port = nullptr;
  std::optional<JackCycle> jack;
};

// The library, from initialisation to termination. It sees the devices that there were at its
// start. A process has one at a time, on one thread.
class PortAudio {
 public:
  // JACK shows `client_name` to its users.
  static absl::StatusOr<std::unique_ptr<PortAudio>> Start(const std::string& client_name);
  PortAudio(const PortAudio&) = delete;
  PortAudio& operator=(const PortAudio&) = delete;
  ~PortAudio();

  // Those with outputs.
  std::vector<DeviceInfo> Devices() const;

  // Opens `port` and plays from it for the rest of this object's life. Gives the sample rate.
  absl::StatusOr<int> Play(const DeviceInfo& device, int channels, const DeviceOptions& options,
                           Port& port);

 private:
  explicit PortAudio(std::string client_name) : client_name_(std::move(client_name)) {}

  std::string client_name_;  // The library keeps a pointer to it.
  CallbackParts parts_;
};

// The audio callback, whose last argument is its CallbackParts.
int AudioCallback(const void* input, void* output, unsigned long frames,
                  const PaStreamCallbackTimeInfo* times, unsigned long flags, void* parts);

}  // namespace temblor::node
