// The only part of the node that knows PortAudio.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "audio-node/device/callback_queues.h"
#include "audio-node/device/device_info.h"
#include "audio-node/device/dither.h"
#include "audio-node/device/jack_cycle_timer.h"
#include "engine/core/status.h"

struct PaStreamCallbackTimeInfo;

namespace temblor::node {

// What the audio callback works with.
struct CallbackParts {
  CallbackQueues* queues = nullptr;
  std::optional<JackCycleTimer> jack;
  // Room for the sound before it is rounded, if the stream has 16 bits. Otherwise it has floats.
  std::vector<float> unrounded;
  Dither dither;
};

// The library, from initialisation to termination. A process has one at a time, on one thread.
class PortAudio {
 public:
  // JACK shows `client_name` to its users. With none, JACK is left alone.
  static absl::StatusOr<std::unique_ptr<PortAudio>> Start(
      const std::optional<std::string>& client_name);
  PortAudio(const PortAudio&) = delete;
  PortAudio& operator=(const PortAudio&) = delete;
  ~PortAudio();

  // ALSA's, and the sound servers that were running at the start.
  std::vector<DeviceInfo> Devices() const;

  // At `rate` if it can, and otherwise at a rate of its own.
  absl::StatusOr<Capabilities> Probe(const DeviceInfo& device, std::optional<int> rate) const;

  // Opens `queues` and plays from them for the rest of this object's life.
  absl::Status Play(const DeviceInfo& device, int rate, int width, double buffer_ms,
                    CallbackQueues& queues);

 private:
  explicit PortAudio(std::string client_name) : client_name_(std::move(client_name)) {}

  std::string client_name_;  // The library keeps a pointer to it.
  CallbackParts parts_;
};

// The audio callback, whose last argument is its CallbackParts.
int AudioCallback(const void* input, void* output, unsigned long frames,
                  const PaStreamCallbackTimeInfo* times, unsigned long flags, void* parts);

}  // namespace temblor::node
