// Reads HRTFs from SOFA files (AES69).
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "engine/binaural/hrtf.h"
#include "engine/core/status.h"

namespace temblor {

// It comes with libmysofa: Gardner and Martin's measurements of a KEMAR head, MIT Media Lab, 1994.
inline constexpr char kDefaultHrtfPath[] = "/usr/share/libmysofa/default.sofa";

// Without a path it gives the default set, which a process reads once. Any thread may call it.
absl::StatusOr<std::shared_ptr<const Hrtf>> LoadHrtf(const std::optional<std::string>& path);

}  // namespace temblor
