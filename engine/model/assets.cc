#include "engine/model/assets.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "engine/core/names.h"
#include "engine/core/time.h"

namespace temblor {
namespace {

static_assert(std::endian::native == std::endian::little, "sounds are stored little-endian");

constexpr int32_t kMaxClipRate = 1'000'000;

struct StoredClipHeader {
  int32_t sample_rate = 0;
  uint32_t samples = 0;
};

// Magnitudes are in the order of their bits, with what is not a number above them all.
float PeakOf(std::span<const float> samples) {
  uint32_t peak = 0;
  for (const float sample : samples) {
    peak = std::max(peak, std::bit_cast<uint32_t>(sample) & 0x7fff'ffff);
  }
  return std::bit_cast<float>(peak);
}

Clip ClipIn(string_view bytes) {
  StoredClipHeader header;
  if (bytes.size() < sizeof header) return {};
  std::memcpy(&header, bytes.data(), sizeof header);
  bytes.remove_prefix(sizeof header);
  if (header.sample_rate < 1 || header.sample_rate > kMaxClipRate ||
      header.samples > bytes.size() / sizeof(float)) {
    return {};
  }
  const std::span samples(reinterpret_cast<const float*>(bytes.data()), header.samples);
  const float peak = PeakOf(samples);
  return peak <= 1 ? Clip{header.sample_rate, samples, peak} : Clip();
}

}  // namespace

std::string FileRequest::AssetName() const {
  return convert ? absl::StrCat(name, "\t", conversion) : name;
}

string_view FileNameOf(string_view asset_name) {
  return asset_name.substr(0, asset_name.rfind('\t'));
}

AssetContents::AssetContents(std::shared_ptr<const void> owner, string_view bytes)
    : bytes_(bytes), clip_(ClipIn(bytes)) {
  clip_.owner = std::move(owner);
}

absl::Status CheckAssetSizes(const Assets& assets) {
  size_t total = 0;
  size_t text = 0;
  for (const auto& [name, asset] : assets) {
    total += name.size() + std::min(asset.size, kMaxAssetBytes);
    const bool converted = FileNameOf(name) != name;
    if (asset.contents && asset.contents->clip().samples.empty() && !converted) text += asset.size;
  }
  if (total > kMaxAssetBytes) {
    return Invalid("a scene's files may hold ", kMaxAssetBytes >> 20, " MiB together, which is ",
                   kMaxAssetBytes / sizeof(float) / kSampleRate / 60,
                   " minutes of sound at 48 kHz");
  }
  if (text <= kMaxTextAssetBytes) return absl::OkStatus();
  return Invalid("a scene's text files may hold ", kMaxTextAssetBytes >> 20, " MiB together");
}

std::string ClipHeader(int sample_rate, size_t samples) {
  const StoredClipHeader header{sample_rate, static_cast<uint32_t>(samples)};
  return {reinterpret_cast<const char*>(&header), sizeof header};
}

std::string EncodeClip(int sample_rate, std::span<const float> samples) {
  return ClipHeader(sample_rate, samples.size())
      .append(reinterpret_cast<const char*>(samples.data()), samples.size_bytes());
}

absl::StatusOr<std::shared_ptr<const AssetContents>> FindContents(const Assets& assets,
                                                                  const std::string& name) {
  const auto found = assets.find(name);
  if (found == assets.end() || !found->second.contents)
    return Invalid("the file ", Quoted(FileNameOf(name)), " did not come with the scene");
  return found->second.contents;
}

absl::StatusOr<Clip> FindClip(const Assets& assets, const std::string& name) {
  ASSIGN_OR_RETURN(const auto contents, FindContents(assets, name));
  if (contents->clip().samples.empty()) return Invalid(Quoted(name), " holds no sound");
  return contents->clip();
}

absl::StatusOr<string_view> FindText(const Assets& assets, const std::string& name) {
  ASSIGN_OR_RETURN(const auto contents, FindContents(assets, name));
  if (contents->bytes().size() > kMaxTextAssetBytes) return Invalid(Quoted(name), " is not text");
  return contents->bytes();
}

}  // namespace temblor
