// What a file's name says that it holds.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "engine/core/status.h"

namespace temblor {

enum class FileKind { kSound, kMidi, kScene, kTuning, kCsv, kJson, kSession };

// In lower case and with its dot, or empty.
std::string EndingOf(const std::filesystem::path& name);

// Refuses a name that says another kind of file. An unknown ending says nothing.
absl::Status CheckEnding(const std::filesystem::path& name, FileKind kind);

// kSound also for a format that we cannot write.
std::optional<FileKind> KindOf(const std::filesystem::path& name);

}  // namespace temblor
