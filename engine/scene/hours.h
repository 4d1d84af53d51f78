// When the rooms sound: a scene's [hours]. base/opening_hours.h lays them on the calendar.
#pragma once

#include <bitset>
#include <chrono>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/model/table_reader.h"

namespace temblor {

struct HoursSpec {
  struct Date {
    std::optional<int> year;  // None means every year.
    int month = 1;
    int day = 1;
  };

  // Both ends included.
  struct Dates {
    Date first;
    Date last;
  };

  // A stretch of a day in which some rooms are open. It belongs to the day on which it starts.
  struct Period {
    std::vector<int> rooms;        // Indices in Scene::rooms.
    std::bitset<7> weekdays;       // From Monday.
    std::vector<Dates> dates;      // If any, on these alone.
    std::chrono::minutes from{0};  // After midnight, by the clock on the wall.
    std::chrono::minutes to{0};    // Later than `from`; past 24 hours it is on the next day.
  };

  bool Names(int room) const;

  std::string time_zone;           // Such as "Europe/Oslo". Empty means the server's.
  std::string time_zone_location;  // For a message.
  std::vector<Period> periods;     // A room that none of them names is always open.
  std::vector<Dates> closed;       // On these, only periods with dates of their own hold.
};

// "17:30", up to "24:00". Nothing if the key is absent.
std::optional<std::chrono::minutes> ReadTimeOfDay(TableReader& reader, string_view key);
// The key `days`, from Monday. All of them if it is absent.
std::bitset<7> ReadWeekdays(TableReader& reader);

// Reads the table `hours`, in a scene with these rooms. Cues by the clock may need only its zone.
absl::StatusOr<HoursSpec> ReadHours(const Setting& table, std::span<const std::string> rooms,
                                    bool has_clock_cues = false);

}  // namespace temblor
