#include "engine/table/time_heading.h"

#include <algorithm>

#include "engine/table/words.h"

namespace temblor::tabular {
namespace {

constexpr string_view kDateWords =
    " date dates datetime datum fecha dato dat yyyymmdd yyyymm yyyymmddhh yearmonth ";
constexpr string_view kTimeWords =
    " time times timestamp stamp elapsed uptime clock changed updated created recorded zeit "
    "uhrzeit zeitstempel zeitpunkt temps heure horodatage tiempo hora tijd tid unixtime "
    "timeseries ";
constexpr string_view kWordsBesideTime =
    " of in at and since start last utc gmt local lst iso decimal dec frac fractional excel serial "
    "obs observation observed sample event origin measurement reading log system relative rel "
    "mess tdb tt mid hhmm hh mm ss dd yy yyyy / & ";

string_view TimeUnitOf(string_view word) {
  constexpr std::pair<string_view, string_view> kUnits[] = {
      {"ns", " ns nanos nanoseconds "},
      {"us", " us µs μs usec micros microseconds "},
      {"ms", " ms msec millis millisecond milliseconds "},
      {"s", " s sec secs second seconds sekunden "},
      {"min", " min mins minute minutes minuten "},
      {"h", " h hr hrs hour hours stunden "},
      {"days", " d day days tage btjd bkjd "},
      {"years", " yr year years jahr année annee año anno jaar "},
      {"unix", " unix epoch unixtime posix "},
      {"jd", " jd bjd hjd julian "},
      {"mjd", " mjd bmjd "}};
  for (const auto& [unit, words] : kUnits) {
    if (IsAmong(word, words)) return unit;
  }
  return "";
}

TimeHeading::Part PartNamed(string_view name) {
  using enum TimeHeading::Part;
  constexpr std::pair<TimeHeading::Part, string_view> kParts[] = {
      {kYear, " year yr yyyy yy jahr année annee año anno jaar "},
      {kMonth, " month mon mo mm mn monat mois mes mese maand "},
      {kQuarter, " quarter qtr quartal trimestre "},
      {kWeek, " week wk woche semaine semana "},
      {kDay, " day dd dy da tag jour día dia giorno dag day_of_month "},
      {kDayOfYear, " doy yday day_of_year dayofyear julian_day jday "},
      {kHour, " hour hr hh stunde uur "},
      {kMinute, " minute min mi "},
      {kSecond, " second sec ss "}};
  for (const auto& [part, names] : kParts) {
    if (IsAmong(name, names)) return part;
  }
  return kNone;
}

}  // namespace

TimeHeading ReadTimeHeading(const Grid::Column& column) {
  using enum TimeHeading::Claim;
  TimeHeading heading{.part = PartNamed(column.name)};
  std::vector<std::string> words = WordsOfHeader(column.header);
  const size_t unbracketed =
      WordsOfHeader(column.header.substr(0, column.header.find_first_of("(["))).size();
  if (!column.unit.empty() && !TimeUnitOf(column.unit).empty()) words.push_back(column.unit);
  bool names_time = false;
  bool hints = false;
  bool strays = false;
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    const string_view unit = TimeUnitOf(word);
    if (!unit.empty() && (heading.unit.empty() || heading.unit == "unix"))
      heading.unit = std::string(unit);
    heading.says_date = heading.says_date || IsAmong(word, kDateWords);
    heading.says_stamp = heading.says_stamp || IsAmong(word, " timestamp zeitstempel ");
    if (IsAmong(word, kDateWords) || IsAmong(word, kTimeWords) ||
        IsAmong(word, " jd bjd hjd mjd bmjd btjd bkjd unix ")) {
      names_time = true;
    } else if (IsAmong(word, " t ts dt when ") || !unit.empty()) {
      hints = true;
    } else if (!IsAmong(word, kWordsBesideTime) && i < unbracketed &&
               word.find_first_not_of("0123456789") != std::string::npos) {
      strays = true;
    }
  }
  // T (°C) is no time.
  const bool other_unit =
      IsKnownUnit(column.unit) && heading.unit.empty() && !IsAmong(column.unit, " utc gmt ts ");
  if (names_time) heading.claim = strays ? kMention : kPlain;
  if (!names_time && !strays && !other_unit && (hints || heading.part == TimeHeading::Part::kYear))
    heading.claim = kHint;
  if (heading.part == TimeHeading::Part::kYear) heading.unit = "years";
  return heading;
}

}  // namespace temblor::tabular
