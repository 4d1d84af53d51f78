#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/model/parameters.h"
#include "engine/text/setting.h"

namespace temblor {

// One number, switch or choice for `parameter`, checked.
absl::StatusOr<double> ReadNumber(const Parameter& parameter, const Setting& setting);
// The whole value of `parameter`: also a list or a file name, if it takes one.
absl::StatusOr<Value> ReadValue(const Parameter& parameter, const Setting& setting);

// Takes typed values from a table. A wrong value gives the fallback and is remembered, so read
// everything and then ask Finish.
class TableReader {
 public:
  explicit TableReader(const Setting& table);

  // Makes `key` known, and gives its entry or null.
  const Setting* Take(string_view key);
  // Fails unless the key is there.
  void Require(string_view key);

  double Number(string_view key, double fallback, double min, double max);
  int Integer(string_view key, int fallback, int min, int max);
  bool Switch(string_view key, bool fallback);
  int Choice(string_view key, int fallback, const std::vector<std::string>& choices);
  std::string Text(string_view key, string_view fallback = "");
  // Text that passes CheckName.
  std::string Name(string_view key, string_view fallback = "");
  Value Read(const Parameter& parameter);

  // The items of a list. A lone value or table counts as a list of one.
  std::span<const Setting> List(string_view key, size_t max_items);
  std::vector<double> Numbers(string_view key, double min, double max, size_t max_items);
  // The indices among `known` of a list of names of a `what`; all of them if the key is absent.
  std::vector<int> Selection(string_view key, string_view what, std::span<const std::string> known);

  // Blames `key`, or the table if that is absent.
  void Fail(string_view key, string_view reason);
  void Fail(const absl::Status& status) { status_.Update(status); }

  bool failed() const { return !status_.ok(); }

  // A key that nobody took, since a misspelling explains most other errors; or else the first
  // error.
  absl::Status Finish() const;

 private:
  const Setting& table_;
  std::vector<std::string> known_;
  absl::Status status_;
};

}  // namespace temblor
