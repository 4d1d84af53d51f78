#include "engine/scene/format.h"

#include "engine/core/names.h"
#include "engine/model/table_reader.h"
#include "engine/scene/sensor.h"

namespace temblor {
namespace {

constexpr FormatDefault kFormatDefaults[] = {
    {2, "", "", "reload", "\"carry-on\""},
    {2, "", "", "fast_sines", "true"},
    {2, "room", "", "crossover_hz", "120"},
    {2, "room", "", "ceiling_db", "-1"},
    {2, "room", "", "reverb", "\"surround\""},
    {2, "instrument", "fracwave", "antialias", "true"},
    {2, "instrument", "fracwave", "random_start", "true"},
    {2, "instrument", "lattice", "pan_height", "90"},
    {2, "instrument", "lattice", "random_start", "true"},
    {2, "instrument", "scratch", "random_start", "true"},
    {2, "instrument", "standard-map", "random_start", "true"},
    {2, "instrument", "standard-map", "wander", "false"},
    {2, "instrument", "standard-map", "wavetable_frame_size", "2048"},
    {2, "sensor", "distance", "repeat", "true"},
};

bool IsOfKind(const Setting& table, const FormatDefault& row) {
  if (row.kind.empty()) return true;
  const Setting* kind = table.Find(row.table == "sensor" ? "kind" : "model");
  return SameName(kind != nullptr ? kind->text : SensorSpec().kind, row.kind);
}

void MakeExplicit(Setting& setting) {
  setting.implied = false;
  for (Setting& item : setting.items) MakeExplicit(item);
}

}  // namespace

std::span<const FormatDefault> FormatDefaults() { return kFormatDefaults; }

absl::StatusOr<int> ReadFormat(const Setting& document) {
  const Setting* format = document.Find("format");
  if (format == nullptr) return 1;
  // A later format may have keys that we lack, so it is told apart from a misspelling first.
  if (format->type == Setting::Type::kNumber && format->number > kSceneFormat) {
    return format->Error(absl::StrCat("this scene has format ", format->Shown(),
                                      ", and this version of Temblor reads up to format ",
                                      kSceneFormat, "; upgrade Temblor"));
  }
  ASSIGN_OR_RETURN(
      const double number,
      ReadNumber({.type = Parameter::Type::kInteger, .min = 1, .max = kSceneFormat}, *format));
  return static_cast<int>(number);
}

void ImplyDefaults(int format, std::span<const FormatDefault> defaults, Setting& document) {
  for (const FormatDefault& row : defaults) {
    if (row.format > format) continue;
    for (Setting& table :
         row.table.empty() ? std::span(&document, 1) : document.Tables(row.table)) {
      const Setting* given = table.Find(row.key);
      if (table.type != Setting::Type::kTable || !IsOfKind(table, row) ||
          (given != nullptr && !given->implied))
        continue;
      Setting value = ParseValue(row.value);
      value.Relabel(std::string(row.key), table.location);
      value.implied = true;
      table.Put(std::string(row.key), std::move(value));
    }
  }
}

Setting AsFormat1(Setting document) {
  document.Erase("format");
  MakeExplicit(document);
  return document;
}

}  // namespace temblor
