#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/scene/part_settings.h"
#include "engine/signal/shared_parameters.h"
#include "engine/timeline/block.h"
#include "engine/timeline/fades.h"

namespace temblor {

// Of the event, when a hand or a cue moves to another combination.
string_view EventKindOf(Value::Source by);

// A model as it plays, with its settings.
class Part final : public Host {
 public:
  // See ModelSetup::revision.
  Part(PartSettings settings, uint32_t revision);
  Part(const Part&) = delete;
  Part& operator=(const Part&) = delete;

  const PartSpec& spec() const { return settings_.spec(); }
  const PartSettings& settings() const { return settings_; }
  const Parameters& parameters() const { return settings_.parameters(); }
  const Fades& fades() const { return fades_; }
  bool soloed() const { return shared_.soloed(); }
  const Model& model() const { return *model_; }
  Model& model() { return *model_; }

  int combination() const override { return settings_.combination(); }
  void NextCombination(string_view event_kind) override { NextCombination(event_kind, ""); }
  void NextCombination(string_view event_kind, string_view source);

  // `input` is a setting of this part. Its fade is as far on as if it had come `late` ago.
  void Apply(const Input& input, const Resolved& found, Value::Source by, Ticks late);
  void Put(int row, Value value);
  void Add(const Fades::Running& fade) { fades_.Add(fade); }
  void AdvanceFades();
  void ShiftFades(Ticks jump) { fades_.Shift(jump); }
  // Gives a parameter, or one item of it (from 0), a value that it allows.
  void SetByRoute(int row, std::optional<int> item, double number);

  // Tells the model of the changes above, once for all of them.
  void Settle();

  // Each of these settles first.
  void Act(int action, std::optional<int> item, std::span<const double> arguments);
  void Advance(Sound& sound);

  // All but the settings and the fades.
  void Transfer(StateArchive& archive);
  bool LoadFades(string_view bytes) { return fades_.Load(spec(), bytes); }
  // The same from the part as it was before an edit. After false, this one must be thrown away.
  bool CarryOn(Part& before);

  // Moves the events since the last call to the end of `events`.
  void TakeEvents(Tick tick, std::vector<Event>& events);

 private:
  void MoveToCombination(int combination, string_view event_kind, string_view source);

  PartSettings settings_;
  Fades fades_;
  SharedParameters shared_;
  std::unique_ptr<Model> model_;
  bool unsettled_ = false;
  std::vector<Event> events_;
};

}  // namespace temblor
