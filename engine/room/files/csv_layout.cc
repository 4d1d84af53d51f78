// A table with a header, and a row for each speaker.
#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "engine/room/files/csv_columns.h"
#include "engine/room/files/formats.h"
#include "engine/table/named_header.h"
#include "engine/table/number.h"

namespace temblor {
namespace {

using enum CsvColumn::Kind;

using tabular::BareNumber;
using tabular::Cells;
using tabular::MayGroupThousands;
using tabular::PlainNumber;

constexpr int kMaxTableLines = 10'000;

absl::StatusOr<tabular::NamedHeader> FindTableHeader(string_view text) {
  ASSIGN_OR_RETURN(auto header, tabular::FindNamedHeader(text, {IsLayoutHeading, IsLayoutHeader}));
  if (header) return *std::move(header);
  return Invalid(
      "this is no layout from SpatGRIS, IEM or SSR, and as a table it has no header such as "
      "x,y,z or angle,elevation,distance");
}

class SpeakerTableReader {
 public:
  absl::StatusOr<LayoutFile> Read(string_view text, std::optional<Azimuth> azimuth) {
    ASSIGN_OR_RETURN(header_, FindTableHeader(text));
    NoteTitles(text.substr(0, header_.start));
    ASSIGN_OR_RETURN(std::vector<Row> rows, SplitRows(text));
    RETURN_IF_ERROR(Within(absl::StrCat("line ", header_.line), ChooseColumns(rows, azimuth)));
    for (const Row& row : rows) {
      SpeakerEntry entry{absl::StrCat("line ", row.line)};
      RETURN_IF_ERROR(Within(entry.location, ReadSettings(row.cells, entry)));
      RETURN_IF_ERROR(ReadPosition(row.cells, entry));
      RETURN_IF_ERROR(layout_.Add(std::move(entry)));
    }
    return layout_.Finish();
  }

 private:
  struct Row {
    int line;
    Cells cells;
  };

  bool Has(CsvColumn::Kind kind) const { return columns_.contains(kind); }

  string_view Cell(const Cells& cells, CsvColumn::Kind kind) const {
    if (!Has(kind) || columns_.at(kind).index >= cells.size()) return "";
    const string_view cell = cells[columns_.at(kind).index];
    return cell.substr(0, cell.find(" #"));
  }

  // A title might say "in feet".
  void NoteTitles(string_view text) {
    while (!text.empty()) {
      const string_view line = FirstLine(text);
      text.remove_prefix(line.size() + 1);
      if (tabular::IsComment(line) || absl::StartsWith(line, "sep=") ||
          line.find_first_not_of(" \t\r,;|\"") == string_view::npos)
        continue;
      layout_.Note(absl::StrCat(Quoted(line), " comes before the header, and is ignored."));
    }
  }

  absl::StatusOr<std::vector<Row>> SplitRows(string_view text) {
    std::vector<Row> rows;
    tabular::RowReader row(text, {header_.separator, false, tabular::kMaxNamedRowBytes},
                           header_.end, 1 + CountLineEnds(text.substr(0, header_.end)));
    while (row.Next()) {
      const int line = row.line();
      if (line > kMaxTableLines) return Invalid("a table may have ", kMaxTableLines, " lines");
      if (row.length == tabular::kMaxNamedRowBytes) return tabular::RowTooLong(line);
      // A stray quote would hide the speakers up to the next one.
      if (row.next_line() > line + 1)
        layout_.Note(absl::StrCat("A quoted cell of line ", line, " takes in the next line."));
      if (row.is_comment()) {
        if (row.cells.size() > 1 && PlainNumber(row.cells[1]))
          layout_.Note(absl::StrCat("Line ", line, " starts with #, so it is no speaker."));
      } else if (row.unclosed) {
        return Invalid("line ", line, ": a quote is never closed");
      } else if (Cells cells = row.Copy(); !cells.empty() && cells != header_.cells) {
        rows.push_back({line, std::move(cells)});
      }
    }
    return rows;
  }

  // A row of units may follow the header.
  bool TakeUnits(const Cells& cells) {
    CsvColumns columns = columns_;
    bool any = false;
    for (auto& [kind, column] : columns) {
      string_view unit = Cell(cells, kind);
      any = any || unit == "-";
      if (unit.empty() || unit == "-") continue;
      if (unit.size() > 2 && absl::StrContains("([", unit[0]))
        unit = unit.substr(1, unit.size() - 2);
      const std::optional<double> scale = UnitScale(kind, unit);
      if (!scale || (!column.unit.empty() && scale != UnitScale(kind, column.unit))) return false;
      column.unit = std::string(unit);
      any = true;
    }
    if (any) columns_ = std::move(columns);
    return any;
  }

  absl::Status ChooseColumns(std::vector<Row>& rows, std::optional<Azimuth> azimuth) {
    std::vector<bool> has_numbers(header_.cells.size());
    for (const Row& row : rows) {
      for (size_t i = 0; i < std::min(row.cells.size(), has_numbers.size()); ++i)
        has_numbers[i] = has_numbers[i] || PlainNumber(row.cells[i]);
    }
    ASSIGN_OR_RETURN(columns_, FindLayoutColumns(header_.cells, has_numbers, layout_));
    if (!rows.empty() && TakeUnits(rows[0].cells)) rows.erase(rows.begin());
    if (Has(kX) != Has(kY)) return Invalid("the header needs both x and y, or neither");
    if (Has(kZ) && !Has(kX))
      return Invalid("z goes with x and y; beside an angle, give the elevation");
    if (Has(kElevation) && !Has(kAngle) && !Has(kZ))
      return Invalid("elevation goes with an angle; beside x and y, give z");
    RETURN_IF_ERROR(CheckUnitsAlike({kX, kY, kZ}));
    RETURN_IF_ERROR(CheckUnitsAlike({kAngle, kElevation}));
    RETURN_IF_ERROR(ChooseTurn(azimuth));
    ChooseOutput();
    if (Has(kX)) layout_.Note("x is taken as right and y as front.");
    if (Has(kX) && (Has(kAngle) || Has(kElevation) || Has(kDistance)))
      layout_.Note("The positions are from x, y and z, not from angles or distances.");
    if (!Has(kZ) && !Has(kElevation))
      layout_.Note("No column is z or elevation, so all speakers are at the height of the ears.");
    if (!Has(kX) && !Has(kDistance))
      layout_.Note("No column is the distance, so all speakers are 1 m away.");
    return absl::OkStatus();
  }

  // In "x, y, z (cm)", the unit may be meant for all three.
  absl::Status CheckUnitsAlike(std::initializer_list<CsvColumn::Kind> kinds) const {
    const CsvColumn* bare = nullptr;
    const CsvColumn* scaled = nullptr;
    for (const CsvColumn::Kind kind : kinds) {
      if (!Has(kind)) continue;
      const CsvColumn& column = columns_.at(kind);
      if (column.unit.empty()) bare = &column;
      if (UnitScale(kind, column.unit).value_or(1) != 1) scaled = &column;
    }
    if (bare == nullptr || scaled == nullptr) return absl::OkStatus();
    return Invalid(Quoted(scaled->heading), " has a unit, so give ", Quoted(bare->heading),
                   " one too");
  }

  absl::Status ChooseTurn(std::optional<Azimuth> azimuth) {
    if (!Has(kAngle)) {
      if (azimuth) layout_.Note("The azimuth setting is not used: no column is an azimuth.");
      return absl::OkStatus();
    }
    CsvColumn& column = columns_.at(kAngle);
    if (!column.turn) column.turn = azimuth;
    if (!column.turn) {
      return Invalid("say which way the column ", Quoted(column.heading),
                     " turns, seen from above: azimuth = \"clockwise\" or \"anticlockwise\" in the "
                     "room, or --azimuth for temblor layout");
    }
    if (!azimuth || azimuth == column.turn) return absl::OkStatus();
    return Invalid("a column headed ", Quoted(column.heading), " runs ",
                   column.turn == Azimuth::kClockwise ? "clockwise" : "anticlockwise",
                   ", against the azimuth setting; head it azimuth to have the setting decide");
  }

  void ChooseOutput() {
    for (const CsvColumn::Kind kind : {kOutput, kChannel, kId}) {
      if (!Has(kind)) continue;
      if (output_) {
        layout_.Note(absl::StrCat("The outputs are from the column ",
                                  Quoted(columns_.at(*output_).heading), ", not from ",
                                  Quoted(columns_.at(kind).heading), "."));
      }
      output_ = output_.value_or(kind);
    }
    if (!output_) layout_.Note("No column is the output, so the rows are numbered from 1.");
  }

  // In our own unit. A cell may have its unit after it.
  absl::StatusOr<double> Number(const Cells& cells, CsvColumn::Kind kind) const {
    const CsvColumn& column = columns_.at(kind);
    const string_view cell = Cell(cells, kind);
    const std::string where = absl::StrCat(" in the column ", Quoted(column.heading));
    if (cell.empty()) return Invalid("a number is missing", where);
    const string_view digits =
        BareNumber(cell) ? cell : cell.substr(0, cell.find_last_of("0123456789.") + 1);
    const string_view suffix = absl::StripAsciiWhitespace(cell.substr(digits.size()));
    const std::optional<double> number = BareNumber(digits);
    std::optional<double> scale = UnitScale(kind, column.unit);
    if (!number || absl::StrContains(digits, 'x') || absl::StrContains(digits, 'X') ||
        (!suffix.empty() && !UnitScale(kind, suffix)))
      return Invalid(Quoted(cell), where, " is not a number");
    if (!suffix.empty()) {
      if (scale && scale != UnitScale(kind, suffix))
        return Invalid(Quoted(cell), where, " has another unit than its heading");
      scale = UnitScale(kind, suffix);
    }
    if (!scale && *number != 0 && (kind == kGain || kind == kDelay)) {
      return Invalid("the column ", Quoted(column.heading), " needs its unit: head it ",
                     kind == kGain ? "gain_db" : "delay_ms");
    }
    // A thousand metres or degrees would be out of range, so only small units leave a doubt.
    if (scale.value_or(1) < 0.1 &&
        (MayGroupThousands(digits, ',') || MayGroupThousands(digits, '.')))
      return Invalid(Quoted(cell), where,
                     " could mean two things; write numbers such as 1500 and 1.5");
    return *number * scale.value_or(1);
  }

  absl::StatusOr<double> NumberOr(const Cells& cells, CsvColumn::Kind kind, double other) const {
    return Has(kind) ? Number(cells, kind) : other;
  }

  static bool IsAnyOf(string_view cell, std::initializer_list<string_view> words) {
    return std::ranges::any_of(words, [cell](string_view word) { return SameName(cell, word); });
  }

  absl::Status ReadRole(const Cells& cells, SpeakerEntry& entry) const {
    const string_view flag = Cell(cells, kSubwoofer);
    const bool marked = IsAnyOf(flag, {"1", "true", "yes", "y", "x"});
    if (!marked && !IsAnyOf(flag, {"", "-", "0", "false", "no", "n"})) {
      return Invalid(Quoted(flag), " in the column ", Quoted(columns_.at(kSubwoofer).heading),
                     " is neither yes nor no");
    }
    if (marked || IsAnyOf(Cell(cells, kType), {"sub", "subwoofer", "lfe"})) {
      entry.role = Speaker::Role::kSubwoofer;
      return absl::OkStatus();
    }
    const std::string words =
        absl::AsciiStrToLower(absl::StrCat(Cell(cells, kType), " ", Cell(cells, kName)));
    if (!Has(kSubwoofer) && (absl::StrContains(words, "sub") || absl::StrContains(words, "lfe")))
      entry.remarks.emplace_back(
          "panned, despite the name. Mark subwoofers in a subwoofer column.");
    return absl::OkStatus();
  }

  absl::Status ReadSettings(const Cells& cells, SpeakerEntry& entry) {
    const size_t columns = header_.cells.size();
    if (cells.size() > columns || (header_.separator == ' ' && cells.size() < columns)) {
      return Invalid("this row has ", Counted(cells.size(), "cell"), ", and the header has ",
                     columns,
                     header_.separator == ',' ? "; a decimal comma needs quotes here" : "");
    }
    entry.output = ++rows_read_;
    if (output_) {
      ASSIGN_OR_RETURN(entry.output, Number(cells, *output_));
    }
    ASSIGN_OR_RETURN(entry.gain_db, Cell(cells, kGain).empty() ? 0.0 : Number(cells, kGain));
    ASSIGN_OR_RETURN(entry.delay_ms, Cell(cells, kDelay).empty() ? 0.0 : Number(cells, kDelay));
    return ReadRole(cells, entry);
  }

  absl::Status ReadPosition(const Cells& cells, SpeakerEntry& entry) const {
    constexpr CsvColumn::Kind kKinds[] = {kX, kY, kZ, kAngle, kElevation, kDistance};
    const auto is_empty = [&](CsvColumn::Kind kind) { return Cell(cells, kind).empty(); };
    if (entry.role == Speaker::Role::kSubwoofer && std::ranges::all_of(kKinds, is_empty)) {
      entry.measured = false;
      return absl::OkStatus();
    }
    std::map<CsvColumn::Kind, double> given;
    for (const CsvColumn::Kind kind : kKinds) {
      const absl::StatusOr<double> number = NumberOr(cells, kind, kind == kDistance ? 1 : 0);
      RETURN_IF_ERROR(Within(entry.location, number.status()));
      given[kind] = *number;
    }
    entry.measured = Has(kX) || Has(kDistance);
    if (Has(kAngle)) {
      const double sign = columns_.at(kAngle).turn == Azimuth::kClockwise ? 1 : -1;
      RETURN_IF_ERROR(entry.PlaceAt(sign * given[kAngle], given[kElevation], given[kDistance]));
    }
    if (!Has(kX)) return absl::OkStatus();
    Point by_angle = entry.position;
    entry.position = {given[kX], given[kY], given[kZ]};
    Point by_axes = entry.position;
    if (!Has(kElevation)) by_axes.z = by_angle.z = 0;
    // Within 3 degrees, which allows for rounding. A table with other axes shows itself here.
    constexpr double kCosine = 0.9986;
    if (Dot(by_angle, by_axes) >= kCosine * by_angle.distance() * by_axes.distance())
      return absl::OkStatus();
    return Invalid(entry.location,
                   ": the angles disagree with x (right), y (front) and z (up); leave out the "
                   "columns that are not to be read");
  }

  LayoutBuilder layout_{"CSV"};
  tabular::NamedHeader header_;
  CsvColumns columns_;
  std::optional<CsvColumn::Kind> output_;
  int rows_read_ = 0;
};

}  // namespace

absl::StatusOr<LayoutFile> ReadCsvLayout(string_view text, std::optional<Azimuth> azimuth) {
  return SpeakerTableReader().Read(text, azimuth);
}

}  // namespace temblor
