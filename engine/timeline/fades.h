#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/scene/part_settings.h"

namespace temblor {

// The parameters of one part that are on their way to other values. They are part of its state.
class Fades {
 public:
  // The combination fades as a choice does, with this for its row.
  static constexpr int kCombinationRow = -1;
  static Parameter ParameterOf(const PartSpec& spec, int row);

  struct Running {
    int row = 0;
    std::optional<int> item;  // From 0. Then only the numbers of `from` and `to` count.
    Value from;
    Value to;
    Value::Source by = Value::Source::kHand;  // The parameter's source meanwhile.
    Fade fade;
    Ticks elapsed{0};  // Below 0 after a shift to before its start.

    bool operator==(const Running&) const = default;
  };

  // Begins the fade of a setting as if that were `late` ago, from where its parameter stood.
  void Start(const Input& input, const Resolved& found, Value::Source by, Ticks late,
             PartSettings& settings);
  // It takes over from those that it overlaps.
  void Add(const Running& added);
  // Ends the fades of a parameter, or of one item, which has been given `value`.
  void TakeOver(int row, std::optional<int> item, const Value& value);
  // Has the fades of a parameter that a hand began count as someone else's.
  void Credit(int row, Value::Source to);

  struct Step {
    bool moved = false;
    std::optional<int> combination;  // The caller moves to it.
    Value::Source by = Value::Source::kHand;
  };
  Step Advance(PartSettings& settings);
  // See Input::Kind::kShift.
  void Shift(Ticks jump);
  // Gives a copy of the settings the values that they are fading to.
  void Arrive(const std::vector<int>& but_rows, PartSettings& settings) const;

  const std::vector<Running>& running() const { return running_; }
  bool Moves(int row) const;

  // By the parameters' names. Empty while nothing fades.
  std::string Save(const PartSpec& spec) const;
  bool Load(const PartSpec& spec, string_view bytes);

 private:
  std::vector<Running> running_;  // A parameter's own comes before those of its items.
};

}  // namespace temblor
