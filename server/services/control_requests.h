// What the Control service's calls ask of the timeline, checked against the scene.
#pragma once

#include <vector>

#include "engine/scene/scene.h"
#include "temblor/v1/control.pb.h"

namespace temblor::server {

inline constexpr int kMaxAssignments = 1000;

struct Steering {
  std::vector<Input> inputs;
  std::optional<Input> undo;
};

absl::StatusOr<Steering> ReadRequest(const Scene& scene, const v1::SetRequest& request);
absl::StatusOr<Steering> ReadRequest(const Scene& scene, const v1::NextRequest& request);
absl::StatusOr<Steering> ReadRequest(const Scene& scene, const v1::ActRequest& request);

absl::StatusOr<Fade> ReadFade(double seconds, string_view curve);

}  // namespace temblor::server
