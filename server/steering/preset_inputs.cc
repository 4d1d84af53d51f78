#include "server/steering/preset_inputs.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/core/names.h"

namespace temblor::server {
namespace {

bool IsWhollyRouted(const PartSpec& spec, int row) {
  return std::any_of(spec.routed.begin(), spec.routed.end(), [&](const PartSpec::Routed& routed) {
    return routed.row == row && !routed.item;
  });
}

bool HasEveryParameter(const PartSpec& spec, const std::string& target,
                       std::span<const Input> preset) {
  return std::all_of(preset.begin(), preset.end(), [&](const Input& input) {
    return input.target != target || input.name.empty() ||
           FindNamed("parameter", input.name, spec.model->parameters).ok();
  });
}

// From each name that the scene lacks to the one instrument that is new and has its parameters, or
// else to nothing.
std::map<std::string, std::string> FindRenames(const Scene& scene, std::span<const Input> preset) {
  std::set<std::string> targets;
  for (const Input& input : preset) targets.insert(input.target);
  std::map<std::string, std::vector<std::string>> candidates;
  std::map<std::string, int> claims;
  for (const std::string& target : targets) {
    if (FindNamed("instrument", target, scene.instruments).ok()) continue;
    std::vector<std::string>& names = candidates[target];
    for (const InstrumentSpec& instrument : scene.instruments) {
      const auto is_it = [&](const std::string& name) { return SameName(name, instrument.name); };
      if (std::any_of(targets.begin(), targets.end(), is_it) ||
          !HasEveryParameter(instrument, target, preset))
        continue;
      names.push_back(instrument.name);
      ++claims[instrument.name];
    }
  }
  std::map<std::string, std::string> renames;
  for (const auto& [target, names] : candidates) {
    renames[target] = names.size() == 1 && claims[names.front()] == 1 ? names.front() : "";
  }
  return renames;
}

void KeepRouted(const PartSettings& now, PartSettings& wanted) {
  for (const auto& [row, item] : now.spec().routed) {
    const Value& present = now.at(row);
    if (!item) {
      wanted.Put(row, present);
    } else if (*item < std::ssize(present.items) ||
               wanted.at(row).item(*item) != present.item(*item)) {
      Value value = wanted.at(row);
      value.Assign(item, present.item(*item), Value::Source::kRoute);
      wanted.Put(row, std::move(value));
    }
  }
}

}  // namespace

std::vector<Input> CapturePreset(const Scene& scene, std::span<const PartSettings> settings,
                                 bool with_combination) {
  std::vector<Input> preset;
  for (const PartSettings& part : settings.first(scene.instruments.size())) {
    const PartSpec& spec = part.spec();
    if (with_combination && !spec.cycles.empty()) {
      preset.push_back({.kind = Input::Kind::kCombination,
                        .target = spec.name,
                        .values = {1.0 * part.combination()}});
    }
    for (int row = 0; row < part.parameters().rows(); ++row) {
      if (!spec.model->parameters[row].is_steerable() || IsWhollyRouted(spec, row)) continue;
      for (Input& input : InputsFor(spec, row, part.at(row))) preset.push_back(std::move(input));
    }
  }
  return preset;
}

std::vector<Input> FitPreset(const Scene& scene, std::vector<Input> preset,
                             std::vector<std::string>& notes) {
  const std::map<std::string, std::string> renames = FindRenames(scene, preset);
  for (const auto& [before, now] : renames) {
    notes.push_back(absl::StrCat("the scene no longer has ", Quoted(before),
                                 ", so the preset's values for it ",
                                 now.empty() ? "are left out" : "go to " + Quoted(now)));
  }
  std::vector<Input> fitting;
  for (Input& input : preset) {
    if (const auto renamed = renames.find(input.target); renamed != renames.end())
      input.target = renamed->second;
    if (input.target.empty()) continue;
    if (input.kind == Input::Kind::kCycle && !Resolve(scene, input).ok())
      input.kind = Input::Kind::kReset;
    if (const absl::Status fits = Resolve(scene, input).status(); fits.ok()) {
      fitting.push_back(std::move(input));
    } else {
      notes.push_back(absl::StrCat("left out of the preset: ", fits.message()));
    }
  }
  return fitting;
}

std::vector<Input> ChangesForPreset(const PendingSettings& now, std::span<const Input> preset) {
  PendingSettings::Changes wanted;
  for (const Input& input : preset) {
    const absl::StatusOr<Resolved> found = Resolve(now.scene(), input);
    if (!found.ok() || !input.is_setting()) continue;
    wanted.try_emplace(found->target, now.of(found->target)).first->second.Apply(input, *found);
  }
  std::vector<Input> changes;
  for (auto& [part, settings] : wanted) {
    KeepRouted(now.of(part), settings);
    for (Input& input : InputsBetween(now.of(part), settings)) changes.push_back(std::move(input));
    // One that is passing through the preset's value, or has only just left it, must stop there.
    for (const Fades::Running& fade : now.engine().part(part).fades().running()) {
      if (fade.row == Fades::kCombinationRow ||
          !now.of(part).at(fade.row).PlaysLike(settings.at(fade.row)))
        continue;
      for (Input& input : InputsFor(settings.spec(), fade.row, settings.at(fade.row)))
        changes.push_back(std::move(input));
    }
  }
  return changes;
}

}  // namespace temblor::server
