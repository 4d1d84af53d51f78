#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "base/sound_format.h"
#include "engine/core/status.h"

namespace temblor {

// Writes a sound file of the type that its name says: see SoundFileType.
class SoundFileWriter {
 public:
  // `name` is what the file will be called, if `path` is only temporary.
  static absl::StatusOr<SoundFileWriter> Open(const std::filesystem::path& path,
                                              const SoundFileFormat& format,
                                              std::filesystem::path name = {});

  absl::Status Write(std::span<const float> interleaved);
  // Brings the header up to date, so that the file opens even if the program is then killed.
  void UpdateHeader();
  absl::Status Close();

 private:
  struct File;
  struct Closer {
    void operator()(File* file) const;
  };

  std::unique_ptr<File, Closer> file_;
};

}  // namespace temblor
