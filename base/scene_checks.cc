#include "base/scene_checks.h"

#include "base/opening_hours.h"

namespace temblor {

absl::Status CheckOutsideEngine(const Scene& scene) {
  return OpeningHours::Create(scene.hours).status();
}

}  // namespace temblor
