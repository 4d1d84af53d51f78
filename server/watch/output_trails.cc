#include "server/watch/output_trails.h"

#include <climits>

#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "engine/scene/resolve.h"

namespace temblor::server {
namespace {

constexpr size_t kMaxTrails = 64;
constexpr size_t kMaxTrailValues = 2048;

}  // namespace

absl::Status OutputTrails::Add(const Scene& scene, const std::string& address) {
  if (trails_.size() == kMaxTrails) return Invalid("a watch may have ", kMaxTrails, " trails");
  ASSIGN_OR_RETURN(const Address parsed, ParseAddress(address));
  ASSIGN_OR_RETURN(const int part, scene.FindPart(parsed.target));
  ASSIGN_OR_RETURN(const int output,
                   FindNamed("output", parsed.name, scene.part(part).model->outputs));
  const absl::StatusOr<std::optional<int>> item = ResolveIndex(parsed.index, INT_MAX);
  RETURN_IF_ERROR(Within(address, item.status()));
  trails_.push_back({address, part, output, item->value_or(0)});
  return absl::OkStatus();
}

void OutputTrails::Extend(const Engine& engine) {
  for (Trail& trail : trails_) {
    const Model& model = engine.part(trail.part).model();
    if (trail.index >= model.OutputSize(trail.output)) continue;
    const std::span<const float> steps = model.ReadSteps(trail.output, trail.index);
    trail.values.insert(trail.values.end(), steps.begin(), steps.end());
    if (steps.empty())
      trail.values.push_back(static_cast<float>(model.ReadOutput(trail.output, trail.index)));
    while (trail.values.size() > kMaxTrailValues) trail.values.pop_front();
  }
}

std::vector<OutputTrails::Trail> OutputTrails::Take() {
  std::vector<Trail> taken = trails_;
  for (Trail& trail : trails_) trail.values.clear();
  return taken;
}

}  // namespace temblor::server
