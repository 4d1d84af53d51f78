#include "engine/table/number_column.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>

#include "engine/core/names.h"
#include "engine/table/number.h"
#include "engine/table/splitter.h"
#include "engine/table/words.h"

namespace temblor::tabular {
namespace {

constexpr size_t kCellsForDecimalMark = 20'000;
constexpr size_t kTextsToGiveUp = 2000;

// "c" for °C, degC and ℃, and empty for plain degrees.
std::string UnitKey(string_view unit) {
  return absl::StrReplaceAll(absl::AsciiStrToLower(unit),
                             {{"°", ""}, {"º", ""}, {"deg", ""}, {"_", ""}, {" ", ""}, {"℃", "c"}});
}

bool NamesCoordinate(const Grid::Column& column) {
  return std::ranges::any_of(WordsOfHeader(column.header), [](const std::string& word) {
    return IsAmong(word, " lat latitude lon lng long longitude ");
  });
}

// In a coordinate, 12.5 S is -12.5.
std::optional<WrittenNumber> ParseCell(string_view cell, bool is_coordinate) {
  std::optional<WrittenNumber> number = ParseNumber(cell);
  if (!is_coordinate || !number || !IsAmong(UnitKey(number->unit), " n e s w ")) return number;
  if (IsAmong(UnitKey(number->unit), " s w ")) number->value = -std::abs(number->value);
  number->unit = "";
  return number;
}

bool HasNumbersFrom(const ColumnCells& cells, size_t first) {
  for (size_t i = first; i < cells.size(); i += 1 + cells.size() / kTextsToGiveUp) {
    if (ParseNumber(cells[i])) return true;
  }
  return false;
}

// A column has one unit. 1.2k among plain numbers is no 1.2, and 3 m among centimetres is no 3.
void KeepOneUnit(const ColumnCells& cells, Numbers& numbers, size_t with_unit, bool units_differ,
                 Remarks& remarks) {
  const Grid::Column& column = cells.grid.columns[cells.column];
  size_t bare = 0;  // A zero is the same in most units.
  for (size_t i = 0; i < cells.size() && with_unit < numbers.count; ++i)
    bare += std::abs(numbers.values[i]) > 0 &&
                    ParseNumber(cells[i]).value_or(WrittenNumber()).unit.empty()
                ? 1
                : 0;
  const bool has_bare = bare > 0 && !UnitKey(numbers.unit).empty();
  if (!units_differ && (!has_bare || UnitKey(numbers.unit) == UnitKey(column.unit))) return;
  // Accounts give the currency in the first row alone.
  const bool is_odd = has_bare && CurrencyLength(numbers.unit) == 0 &&
                      (with_unit <= bare ||
                       IsAmong(numbers.unit, " k m b g t mio mn bn thousand million billion "));
  if (is_odd || (IsKnownUnit(column.unit) && IsKnownUnit(numbers.unit))) {
    numbers.unit = column.unit;
  } else if (has_bare) {
    remarks.Warn("In ", cells.shown, ", numbers without a unit are taken to be in ",
                 Quoted(numbers.unit), ".");
  }
  const std::string key = UnitKey(numbers.unit);
  const bool is_coordinate = NamesCoordinate(column);
  for (size_t i = 0; i < cells.size(); ++i) {
    const std::optional<WrittenNumber> number = ParseCell(cells[i], is_coordinate);
    if (std::isnan(numbers.values[i]) || !number || number->unit.empty()) continue;
    // mW and MW differ in their case alone.
    if (number->unit == numbers.unit || (key.size() == 1 && UnitKey(number->unit) == key)) continue;
    numbers.values[i] = NAN;
    --numbers.count;
    numbers.unreadable.Add(cells.line(i), cells[i]);
  }
}

}  // namespace

struct NumberReader::Marks {
  size_t points = 0;  // Beyond doubt.
  size_t commas = 0;
  bool small_wholes = false;  // Such as 987, which has no mark in either style.
  bool large_wholes = false;  // Such as 1234, which shows that thousands have no mark.
  Tally doubtful_points;
  Tally doubtful_commas;

  void Add(const WrittenNumber& number, int line, string_view cell) {
    if (number.in_doubt) {
      (number.mark == '.' ? doubtful_points : doubtful_commas).Add(line, cell);
    } else if (number.mark != 0) {
      ++(number.mark == '.' ? points : commas);
    } else if (number.value != 0) {
      (std::abs(number.value) < 1000 ? small_wholes : large_wholes) = true;
    }
  }
};

NumberReader::NumberReader(const Grid& grid, const Settings& settings) : settings_(settings) {
  const size_t step = 1 + grid.rows() * grid.columns.size() / kCellsForDecimalMark;
  size_t points = 0;
  size_t commas = 0;
  for (size_t column = 0; column < grid.columns.size(); ++column) {
    std::string marks;
    int balance = 0;
    for (size_t row = 0; row < grid.rows(); row += step) {
      const string_view cell = grid.At(row, column);
      const std::optional<WrittenNumber> number = ParseNumber(cell);
      if (number && !number->in_doubt) marks += number->mark;
      balance += number ? 1 : MeansGap(cell) ? 0 : -1;
    }
    if (balance < 0) continue;
    points += std::ranges::count(marks, '.');
    commas += std::ranges::count(marks, ',');
  }
  // A few cells, such as a list of two stars' numbers, do not speak for the table.
  has_points_ = points * 10 > commas;
  has_commas_ = commas * 10 > points;
}

absl::StatusOr<char> NumberReader::ChooseMark(const ColumnCells& cells, const Marks& marks,
                                              Remarks& remarks) const {
  const bool doubtful_commas = marks.doubtful_commas.count > 0;
  const bool doubtful_points = marks.doubtful_points.count > 0;
  // A few slips to the other mark do not matter, unless one of them is itself in doubt.
  if (marks.points > 10 * marks.commas && (marks.commas == 0 || !doubtful_commas)) return '.';
  if (marks.commas > 10 * marks.points && (marks.points == 0 || !doubtful_points)) return ',';
  const bool mixed = marks.points > 0;
  const Tally& doubtful = doubtful_commas && !(has_commas_ && doubtful_points)
                              ? marks.doubtful_commas
                              : marks.doubtful_points;
  const bool against_table = has_points_ ? doubtful_commas : doubtful_points;
  if (has_points_ != has_commas_ && !(mixed && against_table)) {
    const char mark = has_points_ ? '.' : ',';
    if (against_table) {
      remarks.Warn("The mark in ", cells.shown, " (", doubtful.First(),
                   ") is taken to part thousands, since other columns have a decimal ",
                   has_points_ ? "point" : "comma", ". The key is ",
                   settings_.Spelt("decimal", has_points_ ? "point" : "comma"), ".");
    }
    return mark;
  }
  // Those who write 1.500 for 1500 do not separate cells with commas, and do write 987 beside it.
  const char separator = cells.grid.separator;
  if (!mixed && !doubtful_commas &&
      (separator == ',' || marks.large_wholes ||
       (separator != ';' && !has_commas_ && !marks.small_wholes)))
    return '.';
  return Invalid(doubtful.First(), " in the column ", cells.shown,
                 " has a mark for either decimals or thousands; set ",
                 settings_.Spelt("decimal", "point"), " or ", settings_.Spelt("decimal", "comma"));
}

absl::StatusOr<Numbers> NumberReader::Read(const ColumnCells& cells, Remarks& remarks) const {
  Numbers numbers;
  numbers.values.reserve(cells.size());
  Marks marks;
  Tally starred;
  size_t switches = 0;
  size_t with_unit = 0;
  bool units_differ = false;
  const bool is_coordinate = NamesCoordinate(cells.grid.columns[cells.column]);
  for (size_t i = 0; i < cells.size(); ++i) {
    const string_view cell = cells[i];
    std::optional<double> value;
    // A number that stands for a gap is removed later, since in a column of times it is none.
    if (cell.empty() || (settings_.IsMissing(cell) && !PlainNumber(cell))) {
      numbers.values.push_back(NAN);
      continue;
    }
    if (const std::optional<WrittenNumber> number = ParseCell(cell, is_coordinate)) {
      value = settings_.decimal ? number->With(*settings_.decimal) : number->value;
      marks.Add(*number, cells.line(i), cell);
      if (number->starred) starred.Add(cells.line(i), cell);
      if (!number->unit.empty() && with_unit++ == 0) numbers.unit = std::string(number->unit);
      units_differ = units_differ || (!number->unit.empty() && number->unit != numbers.unit);
    } else if ((value = SwitchValue(cell))) {
      ++switches;
    }
    numbers.values.push_back(value.value_or(NAN));
    numbers.count += value ? 1 : 0;
    if (value || MeansGap(cell)) continue;
    numbers.unreadable.Add(cells.line(i), cell);
    if (numbers.count == 0 && numbers.unreadable.count == kTextsToGiveUp &&
        !HasNumbersFrom(cells, i))
      break;
  }
  if (numbers.count > 0 && numbers.count >= numbers.unreadable.count && !settings_.decimal &&
      marks.doubtful_points.count + marks.doubtful_commas.count > 0) {
    ASSIGN_OR_RETURN(const char mark, ChooseMark(cells, marks, remarks));
    const Tally& grouped = mark == '.' ? marks.doubtful_commas : marks.doubtful_points;
    for (size_t i = 0; i < cells.size() && grouped.count > 0; ++i) {
      const std::optional<WrittenNumber> number = ParseCell(cells[i], is_coordinate);
      if (number && number->in_doubt && !std::isnan(numbers.values[i]))
        numbers.values[i] = number->With(mark).value_or(NAN);
    }
  }
  if (with_unit > 0 && numbers.count >= numbers.unreadable.count)
    KeepOneUnit(cells, numbers, with_unit, units_differ, remarks);
  if (numbers.count == 0 || numbers.count < numbers.unreadable.count) {
    return Numbers{.unreadable = std::move(numbers.unreadable)};
  }
  if (numbers.unit.empty()) numbers.unit = cells.grid.columns[cells.column].unit;
  if (marks.commas > 0 && cells.grid.separator == kNoSeparator && !settings_.separator) {
    remarks.Warn("The commas are taken as decimal marks. If they separate columns, set ",
                 settings_.Spelt("separator", "comma"), ".");
  } else if (marks.commas > 0 && marks.points > 0) {
    remarks.Warn("The column ", cells.shown, " has both decimal points and decimal commas.");
  }
  if (switches > 0)
    remarks.Note("In ", cells.shown, ", words such as on and yes are 1, and their opposites 0.");
  if (starred.count > 0)
    remarks.Note("In ", cells.shown, ", a footnote's mark follows ", starred.Of("number"), ".");
  return numbers;
}

}  // namespace temblor::tabular
