#include "engine/timeline/pending_settings.h"

namespace temblor {

const PartSettings& PendingSettings::of(int part) const {
  const auto found = accepted_.find(part);
  return found != accepted_.end() ? found->second : engine_.part(part).settings();
}

absl::StatusOr<PendingSettings::Changes> PendingSettings::Try(std::span<const Input> inputs) const {
  Changes changes;
  std::map<int, std::vector<int>> rows;
  for (const Input& input : inputs) {
    ASSIGN_OR_RETURN(const Resolved found, Resolve(scene(), input));
    if (!input.is_setting()) continue;
    changes.try_emplace(found.target, of(found.target)).first->second.Apply(input, found);
    if (input.kind != Input::Kind::kCombination) rows[found.target].push_back(found.row);
  }
  for (const auto& [part, settings] : changes) {
    if (const std::optional<Conflict> conflict = settings.FindConflict(rows[part])) {
      return Invalid(settings.spec().name, ".", conflict->parameter, ": ", conflict->reason);
    }
    const Fades& fades = engine_.part(part).fades();
    if (fades.running().empty()) continue;
    PartSettings later = settings;
    fades.Arrive(rows[part], later);
    if (const std::optional<Conflict> conflict = later.FindConflict(rows[part])) {
      return Invalid(settings.spec().name, ".", conflict->parameter, ": ", conflict->reason,
                     ", once the running fade has ended");
    }
  }
  return changes;
}

void PendingSettings::Accept(Changes changes) {
  changes.merge(accepted_);
  accepted_ = std::move(changes);
}

}  // namespace temblor
