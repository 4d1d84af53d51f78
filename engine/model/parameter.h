#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/core/status.h"

namespace temblor {

// One row of a model's parameter table. Validation, `--set`, routes, OSC, the dashboard's controls
// and the reference page all come from it.
//
// Every value but a file is held as a number: a switch as 0 or 1, a choice as its index in
// `choices`.
struct Parameter {
  enum class Type { kReal, kInteger, kSwitch, kChoice, kSoundFile, kTextFile };

  std::string name;
  Type type = Type::kReal;
  std::string unit;
  double min = 0;
  double max = 1;
  double initial = 0;
  std::vector<std::string> choices;
  // Above 0, the parameter also takes a list of up to this many values, one per particle, gap or
  // voice, and `name[3]` addresses the third. Items that the list lacks have the single value.
  int max_items = 0;
  bool live = true;          // May change while playing. A file never does.
  bool logarithmic = false;  // How a slider should move.
  std::string help;
  uint32_t revision = 1;              // The engine revision that brought it.
  std::vector<double> initial_items;  // If there are any, a list has just as many.
  // What a slider and a route span, where that is less than all that it can take.
  std::optional<std::pair<double, double>> usual;
  bool automatic = false;  // Until it is set, the model has a value of its own for it.
  bool scored = false;     // The instrument's score has values for it, which only a hold overrules.

  bool is_file() const { return type == Type::kSoundFile || type == Type::kTextFile; }

  bool is_steerable() const { return live && !is_file(); }

  // Refuses a value that the parameter cannot take, saying which it can.
  absl::Status Check(double value) const;
  absl::Status CheckListSize(size_t size) const;
  // The allowed value nearest to any finite one.
  double Nearest(double value) const;
  // "a number from 0 to 1", "one of sine, saw".
  std::string Allowed() const;
  // A value as a scene would give it: "0.5", "true", "sine".
  std::string Format(double value) const;
};

// Rows that several models share. Every instrument has a gain, which the renderer applies.
Parameter GainParameter(double initial_db = 0);
Parameter PositionParameter();
Parameter ReverbMixParameter();
Parameter ReverbTailParameter();

}  // namespace temblor
