#include "engine/models/table/stored_table.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "engine/text/encoding.h"

namespace temblor::table {
namespace {

// After it come the size of the head, the head, and then the positions and each column in turn.
constexpr string_view kSignature = "TBL1";
constexpr uint32_t kLongestList = 1 << 16;

void TransferText(StateArchive& archive, std::string& text) {
  if (!archive.loading() && text.size() > kLongestList) text = Quoted(text);
  archive.Size(text, kLongestList);
  archive.Fields(text);
  archive.Require(IsUtf8(text));
}

void TransferTexts(StateArchive& archive, std::vector<std::string>& texts) {
  archive.Size(texts, kLongestList);
  for (size_t i = 0; i < texts.size() && !archive.failed(); ++i) TransferText(archive, texts[i]);
}

void TransferChart(StateArchive& archive, Chart& chart) {
  constexpr double kLargest = PackedColumn::kLargest;
  archive.Field(chart.rows, 1, INT32_MAX);
  auto kind = static_cast<uint8_t>(chart.time_kind);
  archive.Field(kind, 0, static_cast<uint8_t>(DataTable::TimeKind::kCalendar));
  chart.time_kind = static_cast<DataTable::TimeKind>(kind);
  TransferText(archive, chart.time_header);
  TransferText(archive, chart.time_unit);
  archive.Field(chart.first_time, -kLargest, kLargest);
  archive.Field(chart.last_time, -kLargest, kLargest);
  archive.Size(chart.counts, kLongestList);
  archive.Fields(chart.counts);
  chart.positions.resize(chart.counts.size());
  archive.Fields(chart.positions, 0, 1);
  archive.Size(chart.columns, kLongestList);
  for (Chart::Column& column : chart.columns) {
    if (archive.failed()) return;
    for (std::string* text : {&column.name, &column.header, &column.unit})
      TransferText(archive, *text);
    archive.Field(column.min, -kLargest, kLargest);
    archive.Field(column.max, -kLargest, kLargest);
    for (std::vector<int16_t>* heights : {&column.lows, &column.highs}) {
      heights->resize(chart.counts.size());
      archive.Fields(*heights, Chart::kGap, Chart::kTop);
    }
  }
}

void TransferHead(StateArchive& archive, StoredTable& table) {
  TransferChart(archive, table.chart);
  table.positions.Transfer(archive);
  table.columns.resize(table.chart.columns.size());
  for (StoredTable::Column& column : table.columns) {
    column.values.Transfer(archive);
    archive.Field(column.low, -2 * PackedColumn::kLargest, 2 * PackedColumn::kLargest);
    archive.Field(column.high, -2 * PackedColumn::kLargest, 2 * PackedColumn::kLargest);
    archive.Require(column.low < column.high);
  }
  TransferTexts(archive, table.notes);
  TransferTexts(archive, table.warnings);
}

absl::Status CheckMagnitude(string_view header, double min, double max) {
  const double largest = -min > max ? min : max;
  if (std::abs(largest) <= PackedColumn::kLargest) return absl::OkStatus();
  return Invalid("the column ", Quoted(header), " holds ", FormatNumber(largest),
                 ", and a table's numbers may reach ", FormatNumber(PackedColumn::kLargest));
}

bool AttachRows(string_view bytes, StoredTable& table) {
  if (!table.positions.Attach(table.rows(), bytes)) return false;
  double last = 0;
  for (uint32_t row = 0; row < table.rows(); ++row) {
    if (table.positions[row] < last) return false;
    last = table.positions[row];
  }
  const auto attach = [&](StoredTable::Column& column) {
    return column.values.Attach(table.rows(), bytes);
  };
  return last <= 1 && std::ranges::all_of(table.columns, attach) && bytes.empty();
}

}  // namespace

absl::StatusOr<std::string> StoredTable::Encode(const DataTable& table) {
  RETURN_IF_ERROR(CheckMagnitude(table.time_header, table.times.front(), table.times.back()));
  StoredTable stored{.notes = table.notes, .warnings = table.warnings};
  const std::vector<double> positions = PositionsOf(table);
  std::string rows;
  stored.positions = PackedColumn::Pack(positions, rows);
  std::vector<ColumnRange> ranges;
  for (const DataColumn& column : table.columns) {
    const ColumnRange range = ranges.emplace_back(RangeOf(column.values));
    RETURN_IF_ERROR(CheckMagnitude(column.header, range.min, range.max));
    stored.columns.push_back({PackedColumn::Pack(column.values, rows), range.low, range.high});
  }
  stored.chart = MakeChart(table, positions, ranges);

  std::string head =
      StateArchive::Save([&](StateArchive& archive) { TransferHead(archive, stored); });
  const auto size = static_cast<uint32_t>(head.size());
  head.insert(0, reinterpret_cast<const char*>(&size), sizeof size);
  return std::move(rows.insert(0, absl::StrCat(kSignature, head)));
}

absl::StatusOr<StoredTable> StoredTable::Open(std::shared_ptr<const AssetContents> contents) {
  const absl::Status damaged = Invalid("the table that came with the scene is damaged");
  string_view bytes = contents->bytes();
  StoredTable table{.contents = std::move(contents)};
  uint32_t size = 0;
  if (!absl::ConsumePrefix(&bytes, kSignature) || bytes.size() < sizeof size) return damaged;
  bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&size), sizeof size));
  const auto load = [&](StateArchive& archive) { TransferHead(archive, table); };
  if (size > bytes.size() || !StateArchive::Load(bytes.substr(0, size), load) ||
      !AttachRows(bytes.substr(size), table)) {
    return damaged;
  }
  return table;
}

}  // namespace temblor::table
