#pragma once

#include <optional>
#include <string>

#include "engine/core/time.h"

namespace temblor {

// What a sound file holds, at the engine's rate.
struct SoundFileFormat {
  enum class Encoding { kFloat, kPcm24, kPcm16 };

  int channels = 2;
  std::optional<Encoding> encoding;  // Default: float, unless the type of file has another custom.
  Frame first_frame;                 // Becomes the Broadcast WAV TimeReference.
  std::optional<Frames> length;      // If known. Past 4 GiB a WAV file is RF64 either way.
  std::string description;

  bool is_float() const { return encoding.value_or(Encoding::kFloat) == Encoding::kFloat; }
  int sample_bytes() const {
    return encoding == Encoding::kPcm16 ? 2 : encoding == Encoding::kPcm24 ? 3 : 4;
  }
  int64_t BytesOf(Frames frames) const { return frames.count() * channels * sample_bytes(); }
};

}  // namespace temblor
