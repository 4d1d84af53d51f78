#pragma once

#include <filesystem>

#include "base/sound_format.h"
#include "engine/core/status.h"

namespace temblor {

// A container and its codec.
struct SoundFileType {
  enum class Header { kLibsndfile, kWav, kRf64 };
  enum class Samples { kFloatByDefault, kPcm24ByDefault, kOnlyPcm, kLossy };

  const char* name = "";
  int code = 0;  // libsndfile's. With the codec if that is lossy.
  Header header = Header::kLibsndfile;
  Samples samples = Samples::kFloatByDefault;
  int most_channels = 1024;
  bool ends_at_4_gib = false;
  bool implies_surround = false;  // Whether it gives three channels or more their positions.

  // The one that the ending says, or WAV if it says nothing. Refuses one that cannot be written.
  static absl::StatusOr<SoundFileType> Of(const std::filesystem::path& file_name);

  // `format` with its encoding filled in, or why this type cannot hold it.
  absl::StatusOr<SoundFileFormat> Fit(SoundFileFormat format) const;
};

}  // namespace temblor
