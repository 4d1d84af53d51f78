// `links`: a list of pairs, or a table of them in a file.
#include <algorithm>
#include <cmath>
#include <numeric>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "engine/models/equations/reading/readers.h"
#include "engine/table/number.h"
#include "engine/table/rows.h"

namespace temblor::equations {
namespace {

using tabular::Cells;
using tabular::MayGroupThousands;
using tabular::PlainNumber;

constexpr size_t kMaxLinks = 100'000;

absl::Status AddLink(std::span<const double> numbers, int copies, std::vector<Link>& links) {
  if (numbers.size() != 2 && numbers.size() != 3)
    return Invalid("a link is two copies and perhaps a weight, and this has ",
                   Counted(numbers.size(), "number"));
  for (const double copy : numbers.first(2)) {
    if (copy >= 1 && copy <= copies && copy == std::floor(copy)) continue;
    return Invalid("there is no copy ", FormatNumber(copy),
                   ": they count from 1, and copies = ", copies);
  }
  const double weight = numbers.size() == 3 ? numbers[2] : 1;
  if (!(std::abs(weight) <= kLargestNumber))
    return Invalid("a weight must be within ±", FormatNumber(kLargestNumber));
  if (links.size() == kMaxLinks) return Invalid("an instrument may have ", kMaxLinks, " links");
  links.push_back({static_cast<int>(numbers[0]) - 1, static_cast<int>(numbers[1]) - 1, weight});
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Link>> ReadLinkList(const Setting& list, int copies) {
  std::vector<Link> links;
  for (const Setting& item : list.items) {
    const auto is_number = [](const Setting& each) { return each.type == Setting::Type::kNumber; };
    if (item.type != Setting::Type::kList ||
        !std::all_of(item.items.begin(), item.items.end(), is_number))
      return item.Error("each link is a list of numbers, as in links = [[1, 2], [1, 3, 0.5]]");
    std::vector<double> numbers;
    for (const Setting& each : item.items) numbers.push_back(each.number);
    const absl::Status added = AddLink(numbers, copies, links);
    if (!added.ok()) return item.Error(added.message());
  }
  return links;
}

// The columns of the two copies, and then any weight's. One with no heading numbers the rows.
absl::StatusOr<std::vector<size_t>> FindLinkColumns(const Cells& header) {
  std::vector<size_t> ends;
  std::vector<size_t> weights;
  std::vector<size_t> others;
  for (size_t column = 0; column < header.size(); ++column) {
    const std::string name = absl::AsciiStrToLower(header[column]);
    if (name.empty()) continue;
    const bool is_end = name == "from" || name == "to" || name == "source" || name == "target";
    (is_end                                            ? ends
     : absl::StartsWith(name, "weight") || name == "w" ? weights
                                                       : others)
        .push_back(column);
  }
  if (ends.size() == 2 && weights.size() == 1) return std::vector{ends[0], ends[1], weights[0]};
  std::vector<size_t> columns = ends;
  columns.insert(columns.end(), others.begin(), others.end());
  if (ends.size() != 2) std::sort(columns.begin(), columns.end());
  columns.insert(columns.end(), weights.begin(), weights.end());
  if ((columns.size() == 2 && weights.empty()) || (columns.size() == 3 && weights.size() == 1))
    return columns;
  return Invalid(
      "it is not clear which columns to read; head them from, to and weight, or leave out the "
      "others");
}

class LinkTableReader {
 public:
  explicit LinkTableReader(int copies) : copies_(copies) {}

  absl::Status Add(const Cells& cells, string_view line) {
    const auto is_number = [](const std::string& cell) { return PlainNumber(cell).has_value(); };
    if (cells.empty() || cells == header_) return absl::OkStatus();
    // Titles may come before the header, and units after it.
    if (links_.empty() &&
        std::count_if(cells.begin(), cells.end(), is_number) < (header_.empty() ? 2 : 1)) {
      if (cells.size() < 2 || std::any_of(cells.begin(), cells.end(), is_number))
        return CheckTitle(cells);
      if (!HasNamedEnds(header_)) header_ = cells;
      return absl::OkStatus();
    }
    std::vector<size_t> columns(cells.size());
    std::iota(columns.begin(), columns.end(), 0);
    if (header_.size() >= 2) {
      if (cells.size() > header_.size()) return Invalid("this row has more cells than the header");
      ASSIGN_OR_RETURN(columns, FindLinkColumns(header_));
    }
    std::vector<double> numbers;
    for (const size_t column : columns) {
      const std::string cell = column < cells.size() ? cells[column] : "";
      if (cell.empty() && numbers.size() == 2) break;
      const std::optional<double> number =
          numbers.size() == 2 ? tabular::BareNumber(cell) : PlainNumber(cell);
      if (!number)
        return Invalid(Quoted(cell), " is not a number; copies are given by their numbers");
      if (numbers.size() < 2 && absl::StrContains(cell, ','))
        return Invalid(Quoted(cell), " is not a copy's number; write it without a comma");
      if (numbers.size() == 2) RETURN_IF_ERROR(CheckDecimalMark(cell, line));
      numbers.push_back(*number);
    }
    return AddLink(numbers, copies_, links_);
  }

  std::vector<Link>& links() { return links_; }

 private:
  static bool HasNamedEnds(const Cells& header) {
    return FindName("", "from", header).ok() || FindName("", "source", header).ok();
  }

  // A row that starts with a number, or has a copy's second, is meant as a link.
  absl::Status CheckTitle(const Cells& cells) const {
    const double second = cells.size() == 2 ? PlainNumber(cells[1]).value_or(0) : 0;
    if (!PlainNumber(cells[0]) && !(second >= 1 && second <= copies_)) return absl::OkStatus();
    return Invalid("a link needs the numbers of two copies");
  }

  absl::Status CheckDecimalMark(const std::string& weight, string_view line) {
    // Beside a weight such as 1.250,5 or 1,250.5, either mark may part thousands.
    has_thousands_ = has_thousands_ || (!PlainNumber(weight) &&
                                        std::abs(tabular::BareNumber(weight).value_or(0)) >= 1000);
    has_decimal_comma_ = has_decimal_comma_ || absl::StrContains(weight, ',');
    if (MayGroupThousands(weight, '.') || MayGroupThousands(weight, ',')) three_decimals_ = weight;
    if (MayGroupThousands(weight, '.') ||
        (MayGroupThousands(weight, ',') && !absl::StrContains(line, ';')))
      doubtful_ = weight;
    if (has_thousands_) doubtful_ = three_decimals_;
    if (!(has_decimal_comma_ || has_thousands_) || doubtful_.empty()) return absl::OkStatus();
    return Invalid(Quoted(doubtful_),
                   " could mean two things here; write weights such as 1500 and 1.5");
  }

  int copies_;
  bool has_decimal_comma_ = false;
  bool has_thousands_ = false;
  std::string three_decimals_;
  std::string doubtful_;
  Cells header_;
  std::vector<Link> links_;
};

absl::StatusOr<std::vector<Link>> ReadLinkTable(string_view text, int copies) {
  LinkTableReader reader(copies);
  for (tabular::RowReader row(text, {tabular::kAnySeparator}); row.Next();) {
    RETURN_IF_ERROR(
        Within(absl::StrCat("line ", row.line()), reader.Add(row.Copy(), row.first_line())));
  }
  if (reader.links().empty()) return Invalid("it has no row such as 1,2");
  return std::move(reader.links());
}

std::optional<Link> FindRepeated(const std::vector<Link>& links) {
  std::set<std::pair<int, int>> seen;
  for (const Link& link : links) {
    if (!seen.insert(std::minmax(link.from, link.to)).second) return link;
  }
  return std::nullopt;
}

}  // namespace

absl::StatusOr<std::vector<Link>> ReadLinks(const Setting& setting, int copies,
                                            const ModelSource& source,
                                            std::vector<std::string>& warnings) {
  absl::StatusOr<std::vector<Link>> links;
  if (setting.type == Setting::Type::kList) {
    ASSIGN_OR_RETURN(links, ReadLinkList(setting, copies));
  } else {
    RETURN_IF_ERROR(AddFile(setting, Parameter::Type::kTextFile, source));
    const absl::StatusOr<string_view> text = FindText(source.assets, setting.text);
    links = text.ok() ? ReadLinkTable(*text, copies) : text.status();
    if (!links.ok()) return setting.Error(Within(Quoted(setting.text), links.status()).message());
  }
  if (const std::optional<Link> link = FindRepeated(*links)) {
    warnings.emplace_back(setting
                              .Error(absl::StrCat("copies ", link->from + 1, " and ", link->to + 1,
                                                  " are linked more than once, so the weights add "
                                                  "up; one link works both ways"))
                              .message());
  }
  return links;
}

}  // namespace temblor::equations
