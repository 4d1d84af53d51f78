#include "engine/model/assets.h"

#include "engine/core/names.h"
#include "engine/core/state_archive.h"

namespace temblor {
namespace {

void TransferClip(Clip& clip, size_t max_samples, StateArchive& archive) {
  archive.Field(clip.sample_rate, 1, 1'000'000);
  archive.Size(clip.samples, max_samples);
  archive.Fields(clip.samples, -1, 1);
}

}  // namespace

absl::Status CheckAssetSizes(const Assets& assets) {
  size_t total = 0;
  for (const auto& [name, bytes] : assets) total += name.size() + bytes.size();
  if (total <= kMaxAssetBytes) return absl::OkStatus();
  return Invalid("a scene's files may hold ", kMaxAssetBytes >> 20,
                 " MiB together, which is about 85 seconds of sound at 48 kHz");
}

std::string EncodeClip(const Clip& clip) {
  Clip copy = clip;
  StateArchive archive = StateArchive::Saving();
  TransferClip(copy, clip.samples.size(), archive);
  return archive.TakeBytes();
}

absl::StatusOr<Clip> FindClip(const Assets& assets, const std::string& name) {
  ASSIGN_OR_RETURN(const string_view bytes, FindText(assets, name));
  Clip clip;
  StateArchive archive = StateArchive::Loading(bytes);
  TransferClip(clip, bytes.size() / sizeof(float), archive);
  if (archive.failed() || clip.samples.empty()) return Invalid(Quoted(name), " holds no sound");
  return clip;
}

absl::StatusOr<string_view> FindText(const Assets& assets, const std::string& name) {
  const auto found = assets.find(name);
  if (found == assets.end())
    return Invalid("the file ", Quoted(name), " did not come with the scene");
  return string_view(found->second);
}

}  // namespace temblor
