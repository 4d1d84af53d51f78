#include "engine/room/files/csv_columns.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"

namespace temblor {
namespace {

using enum CsvColumn::Kind;

struct ColumnWords {
  CsvColumn::Kind kind;
  string_view words;   // The first is the one that messages ask for.
  string_view beside;  // Words that may stand with them, and change nothing.
};

// Of a heading's words, the one that comes first here decides: "output channel", "speaker type".
constexpr ColumnWords kColumnWords[] = {
    {kName, "name label"},
    {kX, "x", "right"},
    {kY, "y", "front"},
    {kZ, "z", "up"},
    {kElevation, "elevation elev ele el", "angle"},
    {kAngle, "angle azimuth azim azi az"},
    {kDistance, "distance dist radius r"},
    {kGain, "gain trim"},
    {kDelay, "delay"},
    {kType, "type role kind"},
    {kSubwoofer, "subwoofer sub lfe"},
    {kOutput, "output out patch", "channel chan ch"},
    {kChannel, "channel chan ch"},
    {kId, "speaker loudspeaker id index number no nr #"},
};
constexpr string_view kFillerWords =
    "speaker loudspeaker id index number no nr # position pos coordinate coord is";

bool AmongWords(string_view word, string_view words) {
  return absl::StrContains(absl::StrCat(" ", words, " "), absl::StrCat(" ", word, " "));
}

// In lower case. "PosX (cm)" has three.
std::vector<std::string> WordsOfHeading(string_view heading) {
  constexpr size_t kLongest = 200;
  std::string spaced;
  char last = ' ';
  for (const char c : heading.substr(0, kLongest)) {
    if (absl::ascii_islower(last) && absl::ascii_isupper(c) && c != 'B') spaced += ' ';  // dB.
    spaced += absl::ascii_tolower(c);
    last = c;
  }
  absl::StrReplaceAll(
      {{"°", " ° "}, {"º", " ° "}, {"anti-", "anti"}, {"counter-", "counter"}, {"#", " # "}},
      &spaced);
  return absl::StrSplit(spaced, absl::ByAnyChar(" \n_-.:,?/()[]"), absl::SkipEmpty());
}

struct Heading {
  CsvColumn column;
  string_view usual_name;
  std::string stray_word;  // One that is not understood, and might change the meaning.
};

std::optional<Heading> ReadHeading(const std::string& text) {
  const std::vector<std::string> words = WordsOfHeading(text);
  for (const auto& [kind, names, beside] : kColumnWords) {
    const auto is_name = [&names = names](string_view word) { return AmongWords(word, names); };
    if (std::ranges::none_of(words, is_name)) continue;
    Heading heading{{kind, 0, text}, names.substr(0, names.find(' '))};
    CsvColumn& column = heading.column;
    for (const std::string& word : words) {
      // "x in cm", but "x (in)".
      const bool filler =
          AmongWords(word, kFillerWords) || (word == "in" && &word != &words.back());
      if (is_name(word) || filler || kind == kName || AmongWords(word, beside)) continue;
      if (column.unit.empty() && UnitScale(kind, word)) {
        column.unit = word;
      } else if (kind == kAngle && AmongWords(word, "clockwise cw")) {
        column.turn = Azimuth::kClockwise;
      } else if (kind == kAngle && AmongWords(word, "anticlockwise counterclockwise ccw acw")) {
        column.turn = Azimuth::kAnticlockwise;
      } else {
        heading.stray_word = word;
      }
    }
    const auto is_azimuth = [](string_view word) { return absl::StartsWith(word, "az"); };
    if (kind == kAngle && !column.turn && std::ranges::none_of(words, is_azimuth))
      column.turn = Azimuth::kClockwise;
    return heading;
  }
  return std::nullopt;
}

// Without it the speakers would lie flat or at one distance, and nobody might notice.
absl::Status CheckIgnorable(const std::string& heading, const CsvColumns& columns) {
  const bool has_height = columns.contains(kZ) || columns.contains(kElevation);
  for (const std::string& word : WordsOfHeading(heading)) {
    if (!has_height &&
        AmongWords(word, "height altitude zenith inclination colatitude polar theta phi")) {
      return Invalid("it is not clear where the column ", Quoted(heading),
                     " is measured from; head it z or elevation. If it is from the floor, also say "
                     "how high the ears are, as in listener = [0, 0, 1.6]");
    }
    for (const auto& [kind, name] :
         {std::pair<CsvColumn::Kind, std::string>{kElevation, "elevation"},
          {kDistance, "distance"},
          {kSubwoofer, "subwoofer"},
          {kOutput, "output"},
          {kChannel, "channel"}}) {
      if (!columns.contains(kind) && LikelyMeant(word, {&name, 1}) != nullptr)
        return Invalid("the column ", Quoted(heading), " is not known; did you mean ", name, "?");
    }
  }
  return absl::OkStatus();
}

}  // namespace

std::optional<double> UnitScale(CsvColumn::Kind kind, string_view unit) {
  const std::string word = absl::AsciiStrToLower(unit);
  if (kind == kX || kind == kY || kind == kZ || kind == kDistance) {
    if (AmongWords(word, "m metre metres meter meters")) return 1;
    if (AmongWords(word, "cm centimetres centimeters")) return 0.01;
    if (AmongWords(word, "mm millimetres millimeters")) return 0.001;
    if (AmongWords(word, "ft foot feet")) return 0.3048;
    if (AmongWords(word, "in inch inches")) return 0.0254;
  } else if (kind == kAngle || kind == kElevation) {
    if (AmongWords(word, "° º deg degree degrees")) return 1;
    if (AmongWords(word, "rad radian radians")) return 180 / portable::kPi;
  } else if (kind == kDelay) {
    if (AmongWords(word, "ms milliseconds")) return 1;
    if (AmongWords(word, "s sec seconds")) return 1000;
  } else if (kind == kGain && word == "db") {
    return 1;
  }
  return std::nullopt;
}

bool IsLayoutHeading(const std::string& cell) { return ReadHeading(cell).has_value(); }

bool IsLayoutHeader(const tabular::Cells& cells) {
  bool x = false;
  bool y = false;
  for (const std::string& cell : cells) {
    const std::optional<Heading> heading = ReadHeading(cell);
    if (!heading) continue;
    x = x || heading->column.kind == kX;
    y = y || heading->column.kind == kY;
    if (heading->column.kind == kAngle && heading->stray_word.empty()) return true;
  }
  return x && y;
}

absl::StatusOr<CsvColumns> FindLayoutColumns(const tabular::Cells& header,
                                             const std::vector<bool>& has_numbers,
                                             LayoutBuilder& layout) {
  CsvColumns columns;
  std::vector<Heading> unclear;
  std::vector<std::string> ignored;
  for (size_t index = 0; index < header.size(); ++index) {
    std::optional<Heading> heading = ReadHeading(header[index]);
    if (!heading || !heading->stray_word.empty()) {
      if (heading) unclear.push_back(*heading);
      if (!header[index].empty()) ignored.push_back(header[index]);
      continue;
    }
    CsvColumn& column = heading->column;
    column.index = index;
    if (column.kind == kId && !has_numbers[index]) column.kind = kName;
    const auto [earlier, is_new] = columns.emplace(column.kind, column);
    if (is_new || column.kind == kName) continue;
    return Invalid("the columns ", Quoted(earlier->second.heading), " and ", Quoted(column.heading),
                   " mean the same; leave one out");
  }
  const bool by_position = columns.contains(kX) && columns.contains(kY);
  for (const Heading& heading : unclear) {
    const CsvColumn::Kind kind = heading.column.kind;
    const bool spare = (by_position && (kind == kAngle || kind == kDistance)) ||
                       (kind == kChannel && columns.contains(kOutput));
    if (spare || columns.contains(kind) || kind == kId || kind == kType) continue;
    return Invalid(Quoted(heading.stray_word), " is not understood in the heading ",
                   Quoted(heading.column.heading), "; head the column ", heading.usual_name,
                   " to have it read, or leave it out");
  }
  for (const std::string& heading : ignored) {
    RETURN_IF_ERROR(CheckIgnorable(heading, columns));
    layout.Note(absl::StrCat("The column ", Quoted(heading), " is ignored."));
  }
  return columns;
}

}  // namespace temblor
