#pragma once

#include <memory>
#include <span>
#include <string>

#include "engine/core/status.h"
#include "engine/core/time.h"

namespace temblor::server {

// Encodes FLAC of 24 bits whose first bytes can be sent before the last are made. Its header has
// the length, and lacks the checksum of the whole, as the format allows.
class FlacStream {
 public:
  static absl::StatusOr<FlacStream> Open(int channels, Frames length);

  absl::Status Write(std::span<const float> interleaved);
  absl::Status Close();

  // What has been encoded since the last Take.
  size_t waiting_bytes() const;
  std::string Take();

 private:
  struct Encoder;
  std::shared_ptr<Encoder> encoder_;
};

}  // namespace temblor::server
