#include "engine/timeline/fades.h"

#include <algorithm>

#include "engine/timeline/value_state.h"

namespace temblor {
namespace {

bool IsPastHalfway(const Fades::Running& running) {
  return 2 * running.elapsed >= running.fade.length;
}

double Between(const Fades::Running& running, const Parameter& parameter, double from, double to) {
  if (from == to) return to;
  if (parameter.type == Parameter::Type::kChoice || parameter.type == Parameter::Type::kSwitch)
    return IsPastHalfway(running) ? to : from;
  const double level = static_cast<double>(std::max(running.elapsed, Ticks(0)).count()) /
                       static_cast<double>(running.fade.length.count());
  return parameter.Nearest(Interpolate(running.fade.curve, from, to, level)) + 0.0;
}

// Tells whether a model would notice.
bool WriteFaded(const Fades::Running& running, PartSettings& settings) {
  const Parameter& parameter = settings.parameters().table()[running.row];
  const auto& [row, item, from, to, by, fade, elapsed] = running;
  const bool arrived = elapsed >= fade.length;
  const double number = arrived ? to.number : Between(running, parameter, from.number, to.number);
  Value value{.number = number, .source = by};
  if (item) {
    value = settings.at(row);
    value.Assign(item, number, by);
  } else if (arrived) {
    value = to;
  } else {
    for (size_t i = 0; i < std::max(from.items.size(), to.items.size()); ++i)
      value.items.push_back(Between(running, parameter, from.item(i), to.item(i)));
  }
  const bool moved = !value.PlaysLike(settings.at(row));
  settings.Put(row, std::move(value));
  return moved;
}

void TransferFade(const Parameter& parameter, Fades::Running& running, StateArchive& archive) {
  int item = running.item.value_or(-1);
  auto curve = static_cast<uint8_t>(running.fade.curve);
  int64_t length = running.fade.length.count();
  int64_t elapsed = running.elapsed.count();
  archive.Field(item, -1, parameter.max_items - 1);
  archive.Field(curve, 0, static_cast<uint8_t>(Curve::kSmooth));
  archive.Field(length, 1, kLongestDuration.count());
  archive.Field(elapsed, -kLongestDuration.count(), length - 1);
  TransferSource(running.by, archive);
  TransferValue(parameter, running.from, archive);
  TransferValue(parameter, running.to, archive);
  running.item = item < 0 ? std::nullopt : std::optional(item);
  running.fade = {Ticks(length), static_cast<Curve>(curve), running.fade.by_clock};
  running.elapsed = Ticks(elapsed);
}

}  // namespace

Parameter Fades::ParameterOf(const PartSpec& spec, int row) {
  return row == kCombinationRow ? CombinationParameter(spec) : spec.model->parameters[row];
}

void Fades::Start(const Input& input, const Resolved& found, Value::Source by, Ticks late,
                  PartSettings& settings) {
  Running started{.row = found.row, .item = found.item, .by = by, .fade = input.fade};
  started.elapsed = late;
  if (input.kind == Input::Kind::kCombination) {
    started.row = kCombinationRow;
    started.to.number = input.values[0];
    return Add(started);
  }
  // A list leaves the parameter's single number as it is, or on its way.
  PartSettings destination = settings;
  PartSettings origin = settings;
  for (Running each : running_) {
    if (each.row != found.row) continue;
    if (!each.item) destination.Put(each.row, each.to);
    each.elapsed -= late;
    if (late > Ticks(0)) WriteFaded(each, origin);
  }
  destination.Apply(input, found, by);
  started.from = origin.at(found.row);
  started.to = destination.at(found.row);
  if (started.to.held()) started.by = Value::Source::kHold;
  if (found.item) {
    started.from = {.number = started.from.item(*found.item)};
    started.to = {.number = started.to.item(*found.item)};
  }
  Add(started);
  if (late > Ticks(0)) WriteFaded(started, settings);
}

void Fades::Add(const Running& added) {
  TakeOver(added.row, added.item, added.to);
  running_.push_back(added);
}

void Fades::TakeOver(int row, std::optional<int> item, const Value& value) {
  std::erase_if(running_, [&](const Running& each) {
    return each.row == row && (!item || each.item == item);
  });
  for (Running& whole : running_) {
    if (whole.row != row || whole.item) continue;
    for (Value* end : {&whole.from, &whole.to}) end->Assign(item, value.item(*item), whole.by);
  }
}

void Fades::Credit(int row, Value::Source to) {
  for (Running& each : running_) {
    if (each.row != row) continue;
    for (Value::Source* source : {&each.by, &each.to.source}) {
      if (*source == Value::Source::kHand) *source = to;
    }
  }
}

Fades::Step Fades::Advance(PartSettings& settings) {
  Step step;
  for (Running& each : running_) {
    ++each.elapsed;
    if (each.row != kCombinationRow) {
      step.moved = WriteFaded(each, settings) || step.moved;
    } else if (IsPastHalfway(each)) {
      step.combination = each.to.integer();
      step.by = each.by;
      each.elapsed = each.fade.length;
    }
  }
  std::erase_if(running_, [](const Running& each) { return each.elapsed >= each.fade.length; });
  return step;
}

void Fades::Shift(Ticks jump) {
  for (Running& each : running_) {
    if (each.fade.by_clock) each.elapsed = std::max(each.elapsed + jump, -kLongestDuration);
  }
}

void Fades::Arrive(const std::vector<int>& but_rows, PartSettings& settings) const {
  for (Running each : running_) {
    each.elapsed = each.fade.length;
    if (each.row != kCombinationRow && std::ranges::count(but_rows, each.row) == 0)
      WriteFaded(each, settings);
  }
}

bool Fades::Moves(int row) const { return std::ranges::count(running_, row, &Running::row) > 0; }

std::string Fades::Save(const PartSpec& spec) const {
  std::string records;
  int position = 0;
  for (Running each : running_) {
    const Parameter parameter = ParameterOf(spec, each.row);
    std::string record;
    AppendRecord("parameter", each.row == kCombinationRow ? "" : parameter.name, record);
    AppendRecord("fields", StateArchive::Save([&](StateArchive& archive) {
                   TransferFade(parameter, each, archive);
                 }),
                 record);
    if (each.fade.by_clock) AppendRecord("by_clock", "", record);
    AppendRecord(absl::StrCat(position++), record, records);
  }
  return records;
}

bool Fades::Load(const PartSpec& spec, string_view bytes) {
  const std::vector<Parameter>& table = spec.model->parameters;
  RecordReader records(bytes);
  while (const std::optional<string_view> saved = records.Take(absl::StrCat(running_.size()))) {
    RecordReader record(*saved);
    const string_view name = record.Take("parameter").value_or("");
    const auto found = std::ranges::find(table, name, &Parameter::name);
    if (!name.empty() && (found == table.end() || !found->is_steerable())) return false;
    Running& each = running_.emplace_back();
    each.row = name.empty() ? kCombinationRow : static_cast<int>(found - table.begin());
    const auto transfer = [&](StateArchive& archive) {
      TransferFade(ParameterOf(spec, each.row), each, archive);
    };
    if (!StateArchive::Load(record.Take("fields").value_or(""), transfer)) return false;
    each.fade.by_clock = record.Take("by_clock").has_value();
    if (!record.finished()) return false;
  }
  return records.finished();
}

}  // namespace temblor
