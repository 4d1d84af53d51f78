// Bytes under names, of which a state is made. Each record is a name and then its bytes, both led
// by their length, and may hold further records.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "engine/core/status.h"

namespace temblor {

void AppendRecord(string_view name, string_view bytes, std::string& records);

// Hands out each record once. The bytes must outlive it.
class RecordReader {
 public:
  explicit RecordReader(string_view records);

  std::optional<string_view> Take(string_view name);

  // Whether the bytes were well formed, and every record has been taken.
  bool finished() const { return well_formed_ && left_.empty(); }

 private:
  std::map<string_view, string_view> left_;
  bool well_formed_ = true;
};

}  // namespace temblor
