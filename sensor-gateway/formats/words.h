// What the words of a sensor's message mean: units, distances and failures.
#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string>

#include "engine/core/status.h"

namespace temblor::gateway {

// In any letter case.
bool IsOneOf(string_view word, std::initializer_list<string_view> choices);

// The centimetres in the unit that `word` names, if that is mm, cm, m or in.
std::optional<double> UnitCm(string_view word);

// Whether `word` is another unit that a rangefinder may give: feet, say, or an echo's time.
bool IsOtherRangeUnit(string_view word);

bool IsTimeUnit(string_view word);

bool IsRangeUnit(string_view word);

// Short enough to be labels as well, so that their place must tell.
bool IsOtherUnit(string_view word);

// Whether `word` says only that a distance follows, and not whose.
bool MeansDistance(string_view word);

// "ERR", "failed" and the like.
bool MeansFailure(string_view word);

bool SameLabel(std::span<const std::string> a, std::span<const std::string> b);

}  // namespace temblor::gateway
