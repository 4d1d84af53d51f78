#pragma once

#include <optional>
#include <string>

#include "base/sound_format.h"
#include "clients/cli/render/pipeline.h"
#include "clients/cli/render/report.h"

namespace temblor::cli {

struct SoundOutput {
  std::string path;
  std::string description;
  std::optional<SoundFileFormat::Encoding> encoding;
  std::optional<int> threads;
  Tick first;
};

// Renders the job into a sound file, with a progress bar. A signal stops it, and leaves no file.
absl::StatusOr<RenderReport> WriteSound(const SoundOutput& output, const Channels& channels,
                                        RenderJob job);

}  // namespace temblor::cli
