// What a file's name says that it holds.
#pragma once

#include <filesystem>
#include <string>

#include "engine/core/status.h"

namespace temblor {

enum class FileKind { kSound, kMidi, kScene, kTuning, kCsv, kJson, kSession };

// In lower case and with its dot, or empty.
std::string EndingOf(const std::filesystem::path& name);

// Refuses a name that says another kind of file. An unknown ending says nothing.
absl::Status CheckEnding(const std::filesystem::path& name, FileKind kind);

// Whether the ending is that of some sound format, be it one that we cannot write.
bool NamesSoundFile(const std::filesystem::path& name);

}  // namespace temblor
