#include "base/file_endings.h"

#include <array>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

namespace temblor {
namespace {

struct KindOfFile {
  const char* description;
  const char* endings;  // Each with a space behind it.
};

// In the order of FileKind.
constexpr std::array<KindOfFile, 7> kKindsOfFile = {{
    {"a sound file",
     ".wav .wave .bwf .rf64 .w64 .aiff .aif .aifc .caf .au .snd .flac .ogg .oga .opus .mp3 .raw "
     ".pcm .aac .ac3 .alac .amr .ape .m4a .mka .mp2 .mp4 .sd2 .sph .voc .webm .wma .wv "},
    {"a MIDI file", ".mid .midi .smf "},
    {"a scene", ".toml "},
    {"a tuning", ".scl "},
    {"CSV", ".csv "},
    {"JSON", ".json "},
    {"a session log", ".temblor .db .sqlite .sqlite3 "},
}};

const KindOfFile* KindByEnding(const std::filesystem::path& name) {
  const std::string ending = EndingOf(name);
  for (const KindOfFile& kind : kKindsOfFile) {
    if (!ending.empty() && absl::StrContains(kind.endings, ending + " ")) return &kind;
  }
  return nullptr;
}

}  // namespace

std::string EndingOf(const std::filesystem::path& name) {
  return absl::AsciiStrToLower(name.extension().string());
}

absl::Status CheckEnding(const std::filesystem::path& name, FileKind kind) {
  const KindOfFile* named = KindByEnding(name);
  const KindOfFile& written = kKindsOfFile[static_cast<int>(kind)];
  if (named == nullptr || named == &written) return absl::OkStatus();
  const string_view endings = written.endings;
  return Invalid(name.string(), ": the name says ", named->description, ", but this writes ",
                 written.description, "; end it in ", endings.substr(0, endings.find(' ')));
}

std::optional<FileKind> KindOf(const std::filesystem::path& name) {
  const KindOfFile* named = KindByEnding(name);
  if (named == nullptr) return std::nullopt;
  return static_cast<FileKind>(named - kKindsOfFile.data());
}

}  // namespace temblor
