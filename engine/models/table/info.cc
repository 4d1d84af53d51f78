// The description of `table`, and how an instrument completes it as its scene loads.
#include <algorithm>

#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "engine/core/time.h"
#include "engine/models/table/player.h"
#include "engine/table/built_in_tables.h"
#include "engine/text/toml_writer.h"

namespace temblor::table {
namespace {

constexpr double kNoticeableWaitTicks = 500;
constexpr char kBuiltIn[] = "built-in:";

std::vector<Parameter> TableParameters() {
  using Type = Parameter::Type;
  return {
      {.name = "seconds",
       .unit = "s",
       .min = 0.001,
       .max = 1e8,
       .initial = 60,
       .live = false,
       .help = "From the first row to the last"},
      {.name = "between",
       .type = Type::kChoice,
       .choices = {"hold", "line"},
       .live = false,
       .help = "What a column does from one row to the next"},
      {.name = "same_tick",
       .type = Type::kChoice,
       .choices = {"queue", "mean"},
       .live = false,
       .help = "Rows in one millisecond follow one another, or play as their mean"},
      {.name = "loop", .type = Type::kSwitch, .initial = 1, .help = "Starts again at the end"},
      {.name = "speed",
       .max = Playhead::kFastest,
       .initial = 1,
       .help = "How fast it plays: 2 takes half the time",
       .usual = {{0, 4}}},
      {.name = "paused", .type = Type::kSwitch, .help = "Stands still, and holds its values"},
  };
}

std::vector<std::string> TableSections() {
  std::vector<std::string> sections = NamesOf(TableKeys());
  sections.emplace_back("file");
  return sections;
}

// Logged sessions find their tables by this, so it must never change.
std::string ConversionName(Setting keys) {
  for (Setting& entry : keys.items) entry.key = FoldedName(entry.key);
  std::ranges::sort(keys.items, {}, &Setting::key);
  return "table;" + absl::StrReplaceAll(WriteToml(std::move(keys)), {{"\n", ";"}});
}

absl::StatusOr<StoredTable> LoadTable(const ModelSource& source, const std::string& name) {
  Setting keys = source.sections;
  keys.Erase("file");
  const auto convert = [&](string_view text) -> absl::StatusOr<std::string> {
    const absl::StatusOr<DataTable> table = ReadDataTable(text, keys);
    absl::StatusOr<std::string> bytes = table.ok() ? StoredTable::Encode(*table) : table.status();
    RETURN_IF_ERROR(Within(name, bytes.status()));
    return bytes;
  };
  if (string_view built_in = name; absl::ConsumePrefix(&built_in, kBuiltIn)) {
    const std::vector<BuiltInTable> tables = BuiltInTables();
    ASSIGN_OR_RETURN(const int found, FindNamed("built-in table", built_in, tables));
    ASSIGN_OR_RETURN(std::string converted, convert(tables[found].text));
    const auto bytes = std::make_shared<const std::string>(std::move(converted));
    return StoredTable::Open(std::make_shared<AssetContents>(bytes, *bytes));
  }
  const FileRequest request{.name = name, .convert = convert, .conversion = ConversionName(keys)};
  RETURN_IF_ERROR(source.add_file(request));
  ASSIGN_OR_RETURN(auto contents, FindContents(source.assets, request.AssetName()));
  return StoredTable::Open(std::move(contents));
}

void DescribeColumns(const StoredTable& table, ModelInfo& own) {
  std::vector<Output> outputs;
  for (size_t k = 0; k < table.columns.size(); ++k) {
    const Chart::Column& column = table.chart.columns[k];
    outputs.push_back({.name = column.name,
                       .low = table.columns[k].low,
                       .high = table.columns[k].high,
                       .help = "The column " + Quoted(column.header)});
  }
  // A column keeps its name.
  if (FindNamed("column", own.outputs[kFilled].name, outputs).ok()) own.outputs.pop_back();
  own.outputs.insert(own.outputs.begin(), outputs.begin(), outputs.end());
}

void WarnOfLateRows(const StoredTable& table, const ModelSource& source, ModelInfo& own) {
  const double wait =
      Playhead(table, StyleOf(source.parameters)).LongestWait(source.parameters.Number("speed"));
  if (wait < kNoticeableWaitTicks) return;
  own.warnings.push_back(
      absl::StrFormat("%s plays one row in a millisecond, so some come up to %.1f s late; raise "
                      "seconds, or set same_tick = \"mean\" for a dense series",
                      source.name, wait / kTickRate));
}

absl::Status PrepareTable(const ModelSource& source, ModelInfo& own) {
  const Setting* file = source.sections.Find("file");
  if (file == nullptr) return Invalid("needs the key \"file\": a table, such as \"quakes.csv\"");
  if (file->type != Setting::Type::kText || file->text.empty())
    return file->Error(absl::StrCat("must be a file's name in quotes, not ", file->Shown()));
  absl::StatusOr<StoredTable> loaded = LoadTable(source, file->text);
  if (!loaded.ok()) return file->Error(loaded.status().message());
  loaded->chart.file = file->text;
  if (file->text.starts_with(kBuiltIn)) own.revision = kBuiltInTablesSince;
  const auto table = std::make_shared<const StoredTable>(*std::move(loaded));

  DescribeColumns(*table, own);
  own.chart = {table, &table->chart};
  own.notes = table->notes;
  for (const std::string& warning : table->warnings)
    own.warnings.push_back(absl::StrCat(file->text, ": ", warning));
  WarnOfLateRows(*table, source, own);
  own.create = [table](const ModelSetup& setup) { return CreatePlayer(table, setup.parameters); };
  return absl::OkStatus();
}

}  // namespace

const ModelInfo& Info() {
  static const ModelInfo info = {
      .name = "table",
      .summary = "Plays the rows of a data file, for routes and equations to read",
      .revision = 4,
      .parameters = TableParameters(),
      .groups =
          {
              {"Main", {"speed", "paused", "loop"}},
          },
      .actions = {{"seek",
                   0,
                   {{.name = "progress", .help = "From 0 for the first row to 1 for the last"}},
                   "Moves the playhead, and leaves out the rows between"}},
      .outputs = {{.name = "row", .pulse = true, .low = 0, .help = "A row is played"},
                  {.name = "progress", .low = 0, .help = "From the first row to the last"},
                  {.name = "filled",
                   .indexed = true,
                   .pulse = true,
                   .low = 0,
                   .help = "A row is played that has a value in this column of numbers"}},
      .sections = TableSections(),
      .prepare = PrepareTable,
      .estimate =
          [](const Parameters& /*parameters*/) {
            return Cost{0.1, 32};
          },
  };
  return info;
}

}  // namespace temblor::table
