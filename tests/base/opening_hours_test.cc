#include "base/opening_hours.h"

#include "tests/support/checks.h"

namespace temblor {
namespace {

using test::FailsWith;
using test::Must;
using testing::ElementsAre;
using testing::IsEmpty;

// For the rooms `hall` and `court`.
absl::StatusOr<OpeningHours> HoursOf(const std::string& zone, const std::string& rest) {
  ASSIGN_OR_RETURN(const Setting table, ParseToml("time_zone = '" + zone + "'\n" + rest, "s.toml"));
  ASSIGN_OR_RETURN(HoursSpec hours, ReadHours(table, std::vector<std::string>{"hall", "court"}));
  return OpeningHours::Create(std::move(hours));
}

std::string Daily(const char* from, const char* to) {
  return absl::StrCat("[[open]]\nfrom = '", from, "'\nto = '", to, "'\n");
}

// Each opening and closing of the hall in some days, in UTC, looking every minute.
std::vector<std::string> Changes(const OpeningHours& hours, absl::CivilDay first, int days) {
  std::vector<std::string> changes;
  absl::Time now = absl::FromCivil(first, absl::UTCTimeZone());
  for (int minute = 0; minute < days * 24 * 60; ++minute) {
    const std::optional<bool> before = hours.IsOpen(0, now);
    now += absl::Minutes(1);
    if (hours.IsOpen(0, now) == before) continue;
    changes.push_back(absl::FormatTime(before == true ? "close %d %H:%M" : "open %d %H:%M", now,
                                       absl::UTCTimeZone()));
  }
  return changes;
}

// In Oslo the clocks go forward at 01:00 UTC on 28 March 2027, and back on 31 October.
TEST(OpeningHours, FollowTheClockOnTheWallThroughBothChanges) {
  const OpeningHours hours = Must(HoursOf("Europe/Oslo", Daily("10:00", "18:00")));
  EXPECT_THAT(Changes(hours, absl::CivilDay(2027, 3, 27), 2),
              ElementsAre("open 27 09:00", "close 27 17:00", "open 28 08:00", "close 28 16:00"));
  EXPECT_THAT(Changes(hours, absl::CivilDay(2027, 10, 30), 2),
              ElementsAre("open 30 08:00", "close 30 16:00", "open 31 09:00", "close 31 17:00"));
}

TEST(OpeningHours, ASkippedTimeComesAtTheChangeAndARepeatedOneOnce) {
  const OpeningHours night = Must(HoursOf("Europe/Oslo", Daily("22:00", "02:30")));
  EXPECT_THAT(Changes(night, absl::CivilDay(2027, 3, 28), 1),
              ElementsAre("close 28 01:00", "open 28 20:00"));
  EXPECT_THAT(Changes(night, absl::CivilDay(2027, 10, 31), 1),
              ElementsAre("close 31 00:30", "open 31 21:00"));
  const OpeningHours early = Must(HoursOf("Europe/Oslo", Daily("02:30", "06:00")));
  EXPECT_THAT(Changes(early, absl::CivilDay(2027, 3, 28), 1),
              ElementsAre("open 28 01:00", "close 28 04:00"));
  EXPECT_THAT(Changes(early, absl::CivilDay(2027, 10, 31), 1),
              ElementsAre("open 31 00:30", "close 31 05:00"));
}

// Santiago and Havana change at midnight, and Lord Howe Island by half an hour.
TEST(OpeningHours, WholeDaysHaveNoGapAtAnyChange) {
  for (const char* zone : {"America/Santiago", "America/Havana", "Australia/Lord_Howe"}) {
    const OpeningHours hours = Must(HoursOf(zone, Daily("00:00", "24:00")));
    absl::TimeZone rules;
    ASSERT_TRUE(absl::LoadTimeZone(zone, &rules));
    absl::Time after = absl::FromCivil(absl::CivilDay(2025, 2, 1), rules);
    for (int i = 0; i < 2; ++i) {
      absl::TimeZone::CivilTransition change;
      ASSERT_TRUE(rules.NextTransition(after, &change));
      EXPECT_EQ(hours.IsOpen(0, after), true);
      EXPECT_THAT(Changes(hours, absl::CivilDay(change.to) - 1, 3), IsEmpty()) << zone;
      after = absl::FromCivil(absl::CivilDay(change.to) + 2, rules);
    }
  }
}

// 4 January 2027 is a Monday.
TEST(OpeningHours, ANightBelongsToTheDayOnWhichItStarts) {
  for (const char* days : {"'sun-mon'", "['Sunday', 'MON']", "'mon, sun'", "'Sun – Mon'"}) {
    const OpeningHours hours = Must(HoursOf("UTC", Daily("23:00", "1:00") + "days = " + days));
    EXPECT_THAT(Changes(hours, absl::CivilDay(2027, 1, 2), 7),
                ElementsAre("open 03 23:00", "close 04 01:00", "open 04 23:00", "close 05 01:00"))
        << days;
  }
}

TEST(OpeningHours, ClosedDatesGiveWayOnlyToPeriodsWithDates) {
  const OpeningHours hours =
      Must(HoursOf("UTC", "closed = ['12-30 to 01-02', '2027-01-04']\n" + Daily("10:00", "18:00") +
                              Daily("22:00", "23:00") + "dates = '2026-12-31'"));
  EXPECT_THAT(Changes(hours, absl::CivilDay(2026, 12, 30), 6),
              ElementsAre("open 31 22:00", "close 31 23:00", "open 03 10:00", "close 03 18:00"));
}

TEST(OpeningHours, SayNothingOfOtherRoomsOrOnAnUnsetClock) {
  const OpeningHours hours = Must(HoursOf("UTC", Daily("10:00", "18:00") + "rooms = 'court'"));
  EXPECT_EQ(hours.IsOpen(1, kEarliestPlausibleTime), false);
  EXPECT_EQ(hours.IsOpen(0, kEarliestPlausibleTime), std::nullopt);
  EXPECT_EQ(hours.IsOpen(1, absl::UnixEpoch()), std::nullopt);
}

TEST(OpeningHours, NameWhatIsWrong) {
  const std::string day = Daily("10:00", "18:00");
  EXPECT_THAT(HoursOf("Europe/Olso", day),
              FailsWith("s.toml:1: time_zone: this computer does not"));
  EXPECT_THAT(HoursOf("../zone", day), FailsWith("write a name such as"));
  EXPECT_THAT(HoursOf("UTC", ""), FailsWith("at least one [[hours.open]]"));
  EXPECT_THAT(HoursOf("UTC", Daily("10:00", "6 pm")), FailsWith("s.toml:4: to: write a time"));
  EXPECT_THAT(HoursOf("UTC", Daily("10:00", "24:01")), FailsWith("write a time"));
  EXPECT_THAT(HoursOf("UTC", Daily("10:00", "10:00")), FailsWith("a whole day is"));
  EXPECT_THAT(HoursOf("UTC", day + "days = 'teusday'"), FailsWith("tuesday"));
  EXPECT_THAT(HoursOf("UTC", day + "days = []"), FailsWith("list at least one"));
  EXPECT_THAT(HoursOf("UTC", day + "rooms = 'hal'"), FailsWith("hall"));
  EXPECT_THAT(HoursOf("UTC", day + "dates = '2027-02-29'"), FailsWith("is not a date"));
  EXPECT_THAT(HoursOf("UTC", day + "dates = '01/02/2027'"), FailsWith("YEAR-MONTH-DAY"));
  EXPECT_THAT(HoursOf("UTC", day + "dates = '2027-02-02 to 2027-02-01'"), FailsWith("ends before"));
}

}  // namespace
}  // namespace temblor
