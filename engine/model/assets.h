// The files that a scene refers to. Nodes and the log know each by its hash, and keep it once.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>

#include "engine/model/parameter.h"

namespace temblor {

inline constexpr size_t kMaxAssetBytes = 1 << 30;       // All of a scene's together.
inline constexpr size_t kMaxTextAssetBytes = 16 << 20;  // Those that travel as text.

using FileHash = std::array<char, 32>;  // SHA-256.

// A recorded sound in mono, within ±1. It shares its samples, and keeps them alive.
struct Clip {
  int sample_rate = 0;
  std::span<const float> samples;
  float peak = 0;
  std::shared_ptr<const void> owner;
};

// The bytes of a file, which never change. Text is in UTF-8. Sound is as EncodeClip gives it:
// decoded once, where the scene is loaded, so that every node has the same samples.
class AssetContents {
 public:
  // `owner` keeps `bytes` alive, which must be aligned for floats. A sound is scanned here, once.
  AssetContents(std::shared_ptr<const void> owner, string_view bytes);

  string_view bytes() const { return bytes_; }
  // Without samples, unless the bytes are a sound.
  const Clip& clip() const { return clip_; }

 private:
  string_view bytes_;
  Clip clip_;
};

// One file. Copying and comparing take no longer for a large one. See base/asset_pool.h for how one
// is made.
struct Asset {
  FileHash hash{};
  size_t size = 0;
  std::shared_ptr<const AssetContents> contents;  // Null in a scene that only lists its files.

  bool operator==(const Asset& other) const { return hash == other.hash && size == other.size; }
};

// By FileRequest::AssetName.
using Assets = std::map<std::string, Asset>;

// A file that a scene names.
struct FileRequest {
  std::string name;
  Parameter::Type type = Parameter::Type::kTextFile;

  // A text may be converted once, where the scene is loaded, and travel in that form. Then a
  // logged session does not depend on how a later version would read the text.
  std::function<absl::StatusOr<std::string>(string_view text)> convert;
  std::string conversion;  // Tells the conversions of one file apart.

  // The name that the scene uses, and after a tab any conversion.
  std::string AssetName() const;
};

string_view FileNameOf(string_view asset_name);

absl::Status CheckAssetSizes(const Assets& assets);

// A sound's bytes are this header, and then its samples as they lie in memory.
std::string ClipHeader(int sample_rate, size_t samples);
std::string EncodeClip(int sample_rate, std::span<const float> samples);

absl::StatusOr<std::shared_ptr<const AssetContents>> FindContents(const Assets& assets,
                                                                  const std::string& name);
absl::StatusOr<Clip> FindClip(const Assets& assets, const std::string& name);
absl::StatusOr<string_view> FindText(const Assets& assets, const std::string& name);

}  // namespace temblor
