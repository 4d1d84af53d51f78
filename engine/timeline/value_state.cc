#include "engine/timeline/value_state.h"

#include <algorithm>

namespace temblor {

bool Allows(const Parameter& parameter, const Value& value) {
  const auto allowed = [&](double number) { return parameter.Nearest(number) == number; };
  return allowed(value.number) && std::ssize(value.items) <= parameter.max_items &&
         std::ranges::all_of(value.items, allowed);
}

void TransferSource(Value::Source& source, StateArchive& archive) {
  auto number = static_cast<uint8_t>(source);
  archive.Field(number, 0, static_cast<uint8_t>(Value::Source::kCue));
  source = static_cast<Value::Source>(number);
}

void TransferNumbers(const Parameter& parameter, Value& value, StateArchive& archive) {
  archive.Field(value.number);
  if (parameter.max_items > 0) {
    archive.Size(value.items, parameter.max_items);
    archive.Fields(value.items);
  }
  if (archive.loading()) archive.Require(Allows(parameter, value));
}

void TransferValue(const Parameter& parameter, Value& value, StateArchive& archive) {
  TransferSource(value.source, archive);
  TransferNumbers(parameter, value, archive);
}

}  // namespace temblor
