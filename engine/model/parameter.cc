#include "engine/model/parameter.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/str_join.h>

#include "engine/core/names.h"

namespace temblor {
namespace {

std::pair<double, double> RangeOf(const Parameter& parameter) {
  switch (parameter.type) {
    case Parameter::Type::kSwitch:
      return {0, 1};
    case Parameter::Type::kChoice:
      return {0, static_cast<double>(parameter.choices.size()) - 1};
    default:
      return {parameter.min, parameter.max};
  }
}

}  // namespace

absl::Status Parameter::Check(double value) const {
  if (!is_file() && std::isfinite(value) && Nearest(value) == value) return absl::OkStatus();
  return Invalid("must be ", Allowed(), ", not ", FormatNumber(value));
}

absl::Status Parameter::CheckListSize(size_t size) const {
  if (!initial_items.empty() && size != initial_items.size())
    return Invalid("takes one value, or a list of all ", initial_items.size());
  if (size > static_cast<size_t>(max_items)) return Invalid("takes at most ", max_items, " values");
  return absl::OkStatus();
}

double Parameter::Nearest(double value) const {
  const auto [low, high] = RangeOf(*this);
  return std::clamp(type == Type::kReal ? value : std::floor(value + 0.5), low, high);
}

std::string Parameter::Allowed() const {
  if (is_file()) return "a file's name in quotes";
  if (type == Type::kSwitch) return "true or false";
  if (type == Type::kChoice) return "one of " + absl::StrJoin(choices, ", ");
  return absl::StrCat(type == Type::kInteger ? "a whole number" : "a number", " from ",
                      FormatNumber(min), " to ", FormatNumber(max), unit.empty() ? "" : " ", unit);
}

std::string Parameter::Format(double value) const {
  if (type == Type::kSwitch) return value != 0 ? "true" : "false";
  if (type == Type::kChoice) return choices[static_cast<size_t>(Nearest(value))];
  return FormatNumber(value);
}

Parameter GainParameter(double initial_db) {
  return {.name = "gain_db",
          .unit = "dB",
          .min = -120,
          .max = 24,
          .initial = initial_db,
          .help = "The instrument's level"};
}

Parameter ReverbMixParameter() {
  return {.name = "reverb_mix", .help = "How much of the sound is reverberation"};
}

Parameter ReverbTailParameter() {
  return {.name = "reverb_tail",
          .initial = 0.15,
          .help = "The reverberation's length, from 0.3 to 12 seconds"};
}

Parameter PositionParameter() {
  return {.name = "position",
          .unit = "turns",
          .min = -1,
          .max = 1,
          .help = "Place on the ring, clockwise from the front: -0.25 is left and 0.25 is right"};
}

}  // namespace temblor
