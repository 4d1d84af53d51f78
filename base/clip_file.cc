#include "base/clip_file.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include <sndfile.h>

#include "base/asset_pool.h"

namespace temblor {

absl::StatusOr<Asset> ReadClip(const std::filesystem::path& path) {
  SF_INFO info{};
  const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file(sf_open(path.c_str(), SFM_READ, &info),
                                                         sf_close);
  if (!file) {
    return Invalid("cannot read ", path.string(), " as sound: ", sf_strerror(nullptr),
                   sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT
                       ? " Use WAV, AIFF, FLAC, Ogg, Opus or MP3; `ffmpeg -i memo.m4a memo.wav` "
                         "converts others"
                       : "");
  }
  constexpr size_t kMostSamples = kMaxAssetBytes / sizeof(float);
  // Straight into the asset's own bytes, so that a long sound is in memory once.
  std::string bytes = ClipHeader(info.samplerate, 0);
  if (static_cast<size_t>(info.frames) <= kMostSamples)
    bytes.reserve(bytes.size() + info.frames * sizeof(float));
  size_t samples = 0;
  constexpr sf_count_t kPiece = 1024;
  std::vector<float> frames(kPiece * info.channels);
  std::vector<float> mono;
  for (sf_count_t count = 0; (count = sf_readf_float(file.get(), frames.data(), kPiece)) > 0;) {
    mono.clear();
    for (auto frame = frames.begin(); count > 0; --count, frame += info.channels) {
      const float sample =
          std::accumulate(frame, frame + info.channels, 0.0F) / static_cast<float>(info.channels);
      if (!std::isfinite(sample))
        return Invalid(path.string(), " has samples that are not numbers");
      mono.push_back(std::clamp(sample, -1.0F, 1.0F));
    }
    samples += mono.size();
    if (samples > kMostSamples) {
      return Invalid(path.string(), " is too long: at its rate a scene can carry ",
                     kMostSamples / info.samplerate / 60, " minutes of sound");
    }
    bytes.append(reinterpret_cast<const char*>(mono.data()), mono.size() * sizeof(float));
  }
  if (samples == 0) return Invalid(path.string(), " holds no sound");
  const std::string header = ClipHeader(info.samplerate, samples);
  bytes.replace(0, header.size(), header);
  return MakeAsset(std::move(bytes));
}

}  // namespace temblor
