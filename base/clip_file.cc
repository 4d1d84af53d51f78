#include "base/clip_file.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include <sndfile.h>

namespace temblor {

absl::StatusOr<Clip> ReadClip(const std::filesystem::path& path) {
  SF_INFO info{};
  const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file(sf_open(path.c_str(), SFM_READ, &info),
                                                         sf_close);
  if (!file) return Invalid("cannot read ", path.string(), " as sound: ", sf_strerror(nullptr));
  Clip clip{.sample_rate = info.samplerate};
  constexpr sf_count_t kPiece = 1024;
  std::vector<float> frames(kPiece * info.channels);
  for (sf_count_t count = 0; (count = sf_readf_float(file.get(), frames.data(), kPiece)) > 0;) {
    for (auto frame = frames.begin(); count > 0; --count, frame += info.channels) {
      const float sample =
          std::accumulate(frame, frame + info.channels, 0.0F) / static_cast<float>(info.channels);
      if (!std::isfinite(sample))
        return Invalid(path.string(), " has samples that are not numbers");
      clip.samples.push_back(std::clamp(sample, -1.0F, 1.0F));
    }
    if (clip.samples.size() * sizeof(float) > kMaxAssetBytes) {
      return Invalid(path.string(), " is too long: at its rate a scene can carry ",
                     kMaxAssetBytes / sizeof(float) / info.samplerate, " seconds of sound");
    }
  }
  if (clip.samples.empty()) return Invalid(path.string(), " holds no sound");
  return clip;
}

}  // namespace temblor
