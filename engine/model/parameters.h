#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/core/state_archive.h"
#include "engine/model/parameter.h"

namespace temblor {

// What one parameter holds.
struct Value {
  // Who chose it last. kHold is a hand that routes, cues and scores must not overrule. States hold
  // these numbers.
  enum class Source : uint8_t { kDefault, kCombination, kScene, kHand, kRoute, kHold, kCue };

  double number = 0;
  std::vector<double> items;  // See Parameter::max_items.
  std::string file;           // The name of an asset, or empty.
  Source source = Source::kDefault;

  // `items`, made as long as a list of this parameter must be.
  std::vector<double> List(const Parameter& parameter) const;
  // Counts from 0.
  double item(size_t i) const { return i < items.size() ? items[i] : number; }
  int integer() const { return static_cast<int>(number); }
  bool on() const { return number != 0; }
  template <typename Enum>
  Enum choice() const {
    return static_cast<Enum>(integer());
  }

  bool is_default() const { return source == Source::kDefault; }
  // Whether the combinations must leave it alone.
  bool pinned() const { return !is_default() && source != Source::kCombination; }
  bool by_hand() const { return source == Source::kHand || held(); }
  bool held() const { return source == Source::kHold; }

  // Gives it, or one item of it (from 0), a number.
  void Assign(std::optional<int> index, double assigned, Source by);

  // Whether the two will sound the same. For that it does not matter who pinned a value.
  bool PlaysLike(const Value& other) const {
    return number == other.number && items == other.items && pinned() == other.pinned() &&
           held() == other.held();
  }
  bool operator==(const Value&) const = default;
};

// As `--set` takes it: "0.5", "sine", "[1, 2.5]" or a file's name.
std::string FormatValue(const Parameter& parameter, const Value& value);

// A value for each row of a parameter table. Asking for a name that the table lacks is a bug, and
// aborts. A look-up by name is a search, so a model makes it once, when it is created, and keeps
// the reference: values change in place.
class Parameters {
 public:
  Parameters() = default;
  // `table` must outlive this.
  explicit Parameters(std::span<const Parameter> table);

  int RowOf(string_view name) const;
  // Whether a person who writes `name`, in any letter case, means this row.
  bool IsRowOf(string_view name, int row) const;
  const Value& operator[](string_view name) const { return at(RowOf(name)); }
  double Number(string_view name) const { return (*this)[name].number; }
  int Integer(string_view name) const { return (*this)[name].integer(); }
  bool Switch(string_view name) const { return (*this)[name].on(); }

  std::span<const Parameter> table() const { return table_; }
  int rows() const { return static_cast<int>(table_.size()); }
  const Value& at(int row) const { return values_[row]; }
  Value& at(int row) { return values_[row]; }

 private:
  std::span<const Parameter> table_;
  std::vector<Value> values_;
};

}  // namespace temblor
