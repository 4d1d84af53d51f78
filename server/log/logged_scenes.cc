#include "server/log/logged_scenes.h"

namespace temblor::server {

absl::StatusOr<std::shared_ptr<const Scene>> LoggedScenes::At(Tick tick) {
  ASSIGN_OR_RETURN(const int version, reader_.VersionAt(session_, tick));
  std::erase_if(in_use_, [](const auto& entry) { return entry.second.expired(); });
  std::shared_ptr<const Scene> scene = in_use_[version].lock();
  if (!scene) {
    ASSIGN_OR_RETURN(scene, reader_.SceneOf(session_, version));
    if (adapt_) {
      ASSIGN_OR_RETURN(scene, adapt_(scene));
    }
    in_use_[version] = scene;
  }
  return last_ = scene;
}

}  // namespace temblor::server
