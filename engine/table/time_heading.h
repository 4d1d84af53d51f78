// What a column's header says about time.
#pragma once

#include "engine/table/grid.h"

namespace temblor::tabular {

struct TimeHeading {
  enum class Claim {
    kNone,
    kMention,  // "response time": perhaps a measurement.
    kHint,     // "t" or "ms".
    kPlain,    // "Time (s)", "date" or "last_changed".
  };
  enum class Part {
    kNone,
    kYear,
    kQuarter,
    kMonth,
    kWeek,
    kDay,
    kDayOfYear,
    kHour,
    kMinute,
    kSecond
  };

  Claim claim = Claim::kNone;
  Part part = Part::kNone;  // If it may be one of several columns that make up a date.
  bool says_date = false;
  bool says_stamp = false;
  std::string unit;  // As the key `time_unit` has them, or empty.
};

TimeHeading ReadTimeHeading(const Grid::Column& column);

}  // namespace temblor::tabular
