#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/scene/scene.h"

namespace temblor {

// A model as it plays, with its parameters and its combination.
class Part final : public Host {
 public:
  // Continues from `state` if there is one. `spec` and `assets` must outlive the part.
  static absl::StatusOr<std::unique_ptr<Part>> Create(const PartSpec& spec, const Assets& assets,
                                                      StateArchive* state = nullptr);

  const PartSpec& spec() const { return spec_; }
  const Parameters& parameters() const { return parameters_; }
  const Model& model() const { return *model_; }
  Model& model() { return *model_; }

  int combination() const override { return combination_; }
  int combinations() const { return CombinationCount(spec_.cycles); }
  // Whether the parameter is among the combinations, and not pinned.
  bool Cycles(int row) const;

  void NextCombination(string_view event_kind) override { NextCombination(event_kind, ""); }
  void NextCombination(string_view event_kind, string_view source);
  // Gives a parameter, or one item of it (from 0), a value that it allows, and pins it.
  void Set(int row, std::optional<int> item, double number);
  // Gives a parameter a whole value. One that is not `given` follows the combinations again.
  void Set(int row, Value value);

  // Tells the model of the changes above, once for all of them.
  void Settle();

  // Each of these settles first.
  void Act(int action, std::optional<int> item, std::span<const double> arguments);
  void Advance(Sound& sound);

  // Moves the events since the last call to the end of `events`.
  void TakeEvents(Tick tick, std::vector<Event>& events);

  void Save(StateArchive& archive);

 private:
  explicit Part(const PartSpec& spec) : spec_(spec), parameters_(spec.parameters) {}

  void TransferSettings(StateArchive& archive);

  const PartSpec& spec_;
  Parameters parameters_;
  int combination_ = 0;
  std::unique_ptr<Model> model_;
  bool unsettled_ = false;
  std::vector<Event> events_;
};

// Gives each cycling parameter that is not pinned its value in combination `number`.
void ApplyCombination(const std::vector<Cycle>& cycles, int number, Parameters& parameters);

// Gives `value`, or one item of it (from 0), a number, and pins it.
void Assign(Value& value, std::optional<int> item, double number);

// The first conflict among the parameters, in any of the combinations.
std::optional<Conflict> FindConflict(const PartSpec& spec, Parameters parameters);

}  // namespace temblor
