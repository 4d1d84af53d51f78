// Records an audio input in a process of its own. When a device is unplugged or JACK dies,
// PortAudio may spin, block for ever or abort, and the other sensors must not go with it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include <sys/types.h>

#include "sensor-gateway/transports/device.h"

namespace temblor::gateway {

// With this option, `temblor gateway` calls RunCaptureProcess.
inline constexpr const char* kCaptureOption = "--capture-for-gateway";

class Capture {
 public:
  struct Block {
    double rate = 0;
    std::vector<float> samples;  // Whole frames.
  };

  // `device` is all or part of PortAudio's name for it, or "default". The process ends with this
  // object, or with the calling thread.
  static absl::StatusOr<std::unique_ptr<Capture>> Start(const std::string& device, int channels);
  Capture(const Capture&) = delete;
  Capture& operator=(const Capture&) = delete;
  ~Capture();

  // What arrives within kTransportPollInterval, which may be nothing.
  absl::StatusOr<Block> Read() const;

 private:
  Capture(pid_t process, Descriptor socket) : process_(process), socket_(std::move(socket)) {}

  const pid_t process_;
  const Descriptor socket_;
};

// The other end.
absl::Status RunCaptureProcess(const std::string& device, int channels);

}  // namespace temblor::gateway
