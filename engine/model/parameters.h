#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/core/state_archive.h"
#include "engine/model/parameter.h"

namespace temblor {

// What one parameter holds.
struct Value {
  double number = 0;
  std::vector<double> items;  // See Parameter::max_items.
  std::string file;           // The name of an asset, or empty.
  bool given = false;         // Whether the scene or an input chose it, rather than the default.

  // Counts from 0.
  double item(size_t i) const { return i < items.size() ? items[i] : number; }
  bool operator==(const Value&) const = default;
};

// A value for each row of a parameter table. Asking for a name that the table lacks is a bug, and
// aborts. A look-up by name is a short search: do it once per change, not once per sample.
class Parameters {
 public:
  Parameters() = default;
  // `table` must outlive this.
  explicit Parameters(std::span<const Parameter> table);

  const Value& operator[](string_view name) const;
  double Number(string_view name) const { return (*this)[name].number; }
  int Integer(string_view name) const { return static_cast<int>(Number(name)); }
  bool Switch(string_view name) const { return Number(name) != 0; }
  template <typename Enum>
  Enum Choice(string_view name) const {
    return static_cast<Enum>(Integer(name));
  }

  std::span<const Parameter> table() const { return table_; }
  const Value& at(int row) const { return values_[row]; }
  Value& at(int row) { return values_[row]; }

  // Carries the live parameters; the others are in the scene.
  void Transfer(StateArchive& archive);

 private:
  std::span<const Parameter> table_;
  std::vector<Value> values_;
};

}  // namespace temblor
