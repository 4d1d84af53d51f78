#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/scene/resolve.h"

namespace temblor {

// The parameters and the combination of an instrument or a room, without its model. A copy can
// try out inputs, or stand for a preset.
class PartSettings {
 public:
  // As the scene starts. `spec` must outlive this.
  explicit PartSettings(const PartSpec& spec);

  const PartSpec& spec() const { return *spec_; }
  const Parameters& parameters() const { return parameters_; }
  const Value& at(int row) const { return parameters_.at(row); }
  int combination() const { return combination_; }
  int combinations() const { return CombinationCount(spec_->cycles); }

  // Whether the parameter is among the combinations, and not pinned.
  bool Cycles(int row) const { return at(row).source == Value::Source::kCombination; }
  // What the parameter would be now if nobody had set it.
  Value Unset(int row) const;
  // As `--set` takes it. A list is written out unless the rest of it has the default.
  std::string Format(int row) const;

  // `input` is a setting of this part. One that fades arrives at once.
  void Apply(const Input& input, const Resolved& found, Value::Source by = Value::Source::kHand);
  void Put(int row, Value value);
  void SetCombination(int combination);
  // Tells whether a model would notice.
  bool SetByRoute(int row, std::optional<int> item, double number);

  // The first conflict in any of the combinations; with `rows`, only of the constraints that read
  // one of them, so that a conflict which a route has caused blocks nothing else.
  std::optional<Conflict> FindConflict(const std::optional<std::vector<int>>& rows = {}) const;

 private:
  const PartSpec* spec_;
  Parameters parameters_;
  int combination_ = 0;
};

// To whom an input gives the credit for a value, if that is what it does.
std::optional<Value::Source> CreditedBy(const Input& input);

// Inputs that give a live parameter this value, whatever it is before.
std::vector<Input> InputsFor(const PartSpec& spec, int row, const Value& value);

// The fewest inputs that make `from` play like `to`. Even an input that changes no value can be
// heard, so none is given for what is already so.
std::vector<Input> InputsBetween(const PartSettings& from, const PartSettings& to);

}  // namespace temblor
