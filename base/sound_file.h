#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "engine/core/status.h"
#include "engine/core/time.h"

struct sf_private_tag;

namespace temblor {

struct SoundFileFormat {
  enum class Encoding { kFloat, kPcm24, kPcm16 };

  int channels = 2;
  Encoding encoding = Encoding::kFloat;
  Frame first_frame;             // Becomes the Broadcast WAV TimeReference.
  std::optional<Frames> length;  // If known. Past 4 GiB the file is RF64 either way.
  std::string description;
};

// Writes a Broadcast WAV file at the engine's rate.
class SoundFileWriter {
 public:
  static absl::StatusOr<SoundFileWriter> Open(const std::filesystem::path& path,
                                              const SoundFileFormat& format);

  absl::Status Write(std::span<const float> interleaved);
  // Brings the header up to date, so that the file opens even if the program is then killed.
  void UpdateHeader();
  absl::Status Close();

 private:
  struct Closer {
    void operator()(sf_private_tag* file) const;
  };

  explicit SoundFileWriter(sf_private_tag* file) : file_(file) {}

  std::unique_ptr<sf_private_tag, Closer> file_;
};

}  // namespace temblor
