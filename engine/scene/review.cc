#include "engine/scene/review.h"

#include <algorithm>

#include "engine/core/names.h"
#include "engine/scene/estimate.h"

namespace temblor {
namespace {

// Why the item with this number, from 1, of a parameter or an action does nothing.
std::optional<std::string> WhyIdle(const PartSettings& settings, const std::string& name,
                                   size_t number) {
  const PartSpec& spec = settings.spec();
  if (spec.model->items == nullptr || number == 0) return std::nullopt;
  if (std::ranges::count(spec.model->missing_items, static_cast<int>(number)) > 0) {
    return absl::StrCat(spec.name, ".", name, "[", number, "] has no effect: ", spec.name,
                        " has no ", spec.model->items(settings.parameters(), name).noun, " ",
                        number);
  }
  const auto count =
      static_cast<size_t>(LargestInCombinations(settings, [&](const Parameters& parameters) {
        return spec.model->items(parameters, name).count;
      }));
  if (number <= count) return std::nullopt;
  return absl::StrCat(spec.name, ".", name, "[", number, "] has no effect: ", spec.name, " has ",
                      Counted(count, spec.model->items(settings.parameters(), name).noun));
}

// The same for a list, whose items in a gap are idle if they differ from `usual`.
std::optional<std::string> WhyListIsIdle(const PartSettings& settings, const std::string& name,
                                         std::span<const double> items, double usual) {
  for (const int number : settings.spec().model->missing_items) {
    if (number <= std::ssize(items) && items[number - 1] != usual)
      return *WhyIdle(settings, name, number) + ". A list has an item for every output, gaps too";
  }
  return WhyIdle(settings, name, items.size());
}

std::optional<std::string> WhySigmaIsIdle(const Scene& scene, const InstrumentSpec& instrument) {
  const auto is_ring = [&](int room) {
    return scene.rooms[room].panning == RoomSpec::Panning::kRing;
  };
  // In equations the name is the user's.
  const absl::StatusOr<int> row = FindNamed("parameter", "sigma", instrument.model->parameters);
  if (!row.ok() || instrument.model->name == "equations" ||
      !instrument.parameters.at(*row).pinned() || std::ranges::any_of(instrument.rooms, is_ring))
    return std::nullopt;
  return instrument.name + ".sigma has no effect without the ring law; spread widens its voices";
}

std::optional<std::string> WhyIdle(const Scene& scene, int part, const std::string& name,
                                   size_t number) {
  const ModelInfo& model = *scene.part(part).model;
  if (model.items == nullptr || number == 0) return std::nullopt;
  const auto count = [&](const Parameters& parameters) {
    return model.items(parameters, name).count;
  };
  return WhyIdle(WithLargestRouted(scene, part, count), name, number);
}

std::optional<std::string> WhyIdle(const Scene& scene, const RouteSpec& route) {
  if (!route.item) return std::nullopt;
  const ModelInfo& model = *scene.part(route.part).model;
  const bool acts = route.to == RouteSpec::To::kAction;
  const std::optional<std::string> why = WhyIdle(
      scene, route.part, acts ? model.actions[route.row].name : model.parameters[route.row].name,
      *route.item + 1);
  return why ? std::optional(absl::StrCat(route.location, ": to: ", *why)) : why;
}

// Of the rooms' items, or else of the instruments'.
std::vector<std::string> FindIdleInCues(const Scene& scene, bool rooms) {
  std::vector<std::string> found;
  for (const CueSpec& cue : scene.cues) {
    for (const Input& input : cue.inputs) {
      const int part = Resolve(scene, input)->target;
      if (!input.index || scene.IsRoom(part) != rooms) continue;
      if (const std::optional<std::string> why = WhyIdle(scene, part, input.name, *input.index))
        found.push_back(absl::StrCat(cue.location, ": ", cue.name, ": ", *why));
    }
  }
  return found;
}

// A cue by the clock is in force until something else changes what it set.
std::optional<std::string> WhyForEver(const Scene& scene, const CueSpec& cue) {
  const auto is_changed = [&](const Input& setting) {
    const auto changes = [&](const Input& other) {
      return SameName(other.target, setting.target) && SameName(other.name, setting.name);
    };
    return std::ranges::any_of(scene.cues,
                               [&](const CueSpec& other) {
                                 return &other != &cue &&
                                        std::ranges::any_of(other.inputs, changes);
                               }) ||
           std::ranges::any_of(scene.routes, [&](const RouteSpec& route) {
             return SameName(route.to_address, setting.Address());
           });
  };
  for (const Input& input : cue.clock ? cue.inputs : std::vector<Input>()) {
    if (input.kind != Input::Kind::kSet || is_changed(input)) continue;
    return absl::StrCat(cue.location, ": ", cue.name, ": no other cue sets ", input.Address(),
                        ", so it stays so day and night. Add a cue by the clock that sets it back");
  }
  return std::nullopt;
}

std::optional<std::string> WhyDeafening(const Scene& scene, const RouteSpec& route) {
  if (route.to != RouteSpec::To::kParameter) return std::nullopt;
  const Parameter& parameter = scene.part(route.part).model->parameters[route.row];
  const bool is_level = parameter.name == "gain_db" || parameter.name == "volume_db";
  const bool source_is_in_db = route.in_low == route.out_low && route.in_high == route.out_high;
  if (!is_level || source_is_in_db || std::max(route.out_low, route.out_high) < parameter.max)
    return std::nullopt;
  return absl::StrCat(route.location, ": to: ", route.to_address, " can go up to +", parameter.max,
                      " dB. For a volume control, write out = [-60, 0]");
}

// In the costliest combination, and with the costlier end of each route.
double Largest(const Scene& scene, double Cost::*field) {
  double total = 0;
  for (int part = 0; part < scene.parts(); ++part) {
    const auto measure = [&](const Parameters& parameters) {
      return scene.part(part).model->estimate(parameters).*field;
    };
    total += Estimate(WithLargestRouted(scene, part, measure)).*field;
  }
  return total;
}

}  // namespace

absl::Status CheckRoutedSpeakers(const Scene& scene) {
  for (const RouteSpec& route : scene.routes) {
    if (!scene.IsRoom(route.part)) continue;
    if (const std::optional<std::string> why = WhyIdle(scene, route)) return Invalid(*why);
  }
  const std::vector<std::string> idle = FindIdleInCues(scene, /*rooms=*/true);
  return idle.empty() ? absl::OkStatus() : Invalid(idle.front());
}

absl::Status CheckCanBeServed(const Scene& scene) {
  constexpr double kLongestTickUs = 200'000;
  const double tick_us = Largest(scene, &Cost::tick_us);
  if (tick_us > kLongestTickUs) return Within(scene.source.name, TooSlowError(tick_us));
  return Within(scene.source.name, CheckStateSize(Largest(scene, &Cost::state_bytes)));
}

std::optional<std::string> FindOverload(const Scene& scene) {
  const double tick_us = Largest(scene, &Cost::tick_us);
  if (tick_us <= kHopelessTickUs) return std::nullopt;
  return absl::StrCat("the scene can be too heavy to play live: ", TooSlowError(tick_us).message());
}

std::vector<std::string> FindIdleItems(const Scene& scene) {
  std::vector<std::string> found = FindIdleInCues(scene, /*rooms=*/false);
  for (int part = 0; part < scene.parts(); ++part) {
    const Parameters& parameters = scene.part(part).parameters;
    for (int row = 0; row < parameters.rows(); ++row) {
      const std::string& name = parameters.table()[row].name;
      const Value& value = parameters.at(row);
      const auto why = scene.IsRoom(part) ? WhyListIsIdle(PartSettings(scene.part(part)), name,
                                                          value.items, value.number)
                                          : WhyIdle(scene, part, name, value.items.size());
      if (why) found.push_back(*why);
    }
  }
  for (const InstrumentSpec& instrument : scene.instruments) {
    if (const std::optional<std::string> why = WhySigmaIsIdle(scene, instrument))
      found.push_back(*why);
  }
  for (const RouteSpec& route : scene.routes) {
    if (const std::optional<std::string> why = WhyIdle(scene, route)) found.push_back(*why);
  }
  return found;
}

std::vector<std::string> FindWarnings(const Scene& scene) {
  std::vector<std::string> found = FindIdleItems(scene);
  for (int part = 0; part < scene.parts(); ++part) {
    const std::vector<std::string>& warnings = scene.part(part).model->warnings;
    found.insert(found.end(), warnings.begin(), warnings.end());
  }
  for (const CueSpec& cue : scene.cues) {
    if (const std::optional<std::string> why = WhyForEver(scene, cue)) found.push_back(*why);
  }
  for (const RouteSpec& route : scene.routes) {
    if (const std::optional<std::string> why = WhyDeafening(scene, route)) found.push_back(*why);
  }
  return found;
}

std::optional<std::string> FindIdleItem(const PartSettings& settings, const Input& input) {
  if (input.kind == Input::Kind::kSetList)
    return WhyListIsIdle(settings, input.name, input.values, 0);
  if (input.kind == Input::Kind::kReset) return std::nullopt;
  return WhyIdle(settings, input.name, input.index.value_or(0));
}

}  // namespace temblor
