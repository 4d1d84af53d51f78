// A room's speakers: a `ring`, or a `layout` in the scene or in a file.
#include <algorithm>
#include <cmath>

#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "engine/room/files/layout_file.h"
#include "engine/scene/readers.h"

namespace temblor {
namespace {

double WrappedTurns(double degrees) { return degrees / 360 - std::floor(degrees / 360); }

// A listed speaker's gain and delay are where its controls start.
void ReadTrims(TableReader& reader, const Speaker& speaker, RoomSpec& room) {
  for (const std::string key : {"gain_db", "delay_ms"}) {
    const int row = room.parameters.RowOf("speaker_" + key);
    Parameter parameter = room.parameters.table()[row];
    parameter.name = key;
    parameter.max_items = 0;
    const Value value = reader.Read(parameter);
    if (value.pinned())
      room.parameters.at(row).Assign(speaker.output - 1, value.number, value.source);
  }
}

// `ring` and `subwoofers` are each a count or a list of speakers.
std::vector<Setting> CountedSpeakers(TableReader& reader, string_view key, int usual, int least) {
  const Setting* setting = reader.Take(key);
  if (setting == nullptr || setting->type != Setting::Type::kList || setting->items.empty())
    return std::vector<Setting>(reader.Integer(key, usual, least, kMaxSpeakers));
  const std::span<const Setting> listed = reader.List(key, kMaxSpeakers);
  return {listed.begin(), listed.end()};
}

void ReadRing(TableReader& reader, RoomSpec& room) {
  const std::vector<Setting> ring = CountedSpeakers(reader, "ring", 2, 1);
  const auto count = static_cast<int>(ring.size());
  for (int i = 0; i < count; ++i) {
    TableReader listed(ring[i]);
    // A pair stands left and right.
    double turns = count == 2 ? 0.75 - 0.5 * i : 1.0 * i / count;
    if (!ring[i].location.empty())
      turns = WrappedTurns(listed.Number("angle", 360 * turns, -360, 360));
    room.angles.push_back(turns);
    room.layout.push_back(
        {.output = i + 1, .position = Point::At(360 * turns, 0), .measured = false});
    ReadTrims(listed, room.layout.back(), room);
    reader.Fail(listed.Finish());
  }
}

// By x, y and z, or by angle, elevation and distance.
Point ReadPosition(TableReader& reader, bool needed) {
  const auto any = [&](std::initializer_list<string_view> keys) {
    return std::ranges::count_if(keys,
                                 [&](string_view key) { return reader.Take(key) != nullptr; }) > 0;
  };
  const bool by_axes = any({"x", "y", "z"});
  const bool by_angle = any({"angle", "elevation", "distance"});
  if (reader.Take("azimuth") != nullptr)
    reader.Fail("azimuth",
                "programs differ in which way this turns; write angle, which is clockwise");
  if (by_axes && by_angle)
    reader.Fail(reader.Take("z") != nullptr ? "z" : "x",
                "give x, y and z, or angle, elevation and distance, but not some of each");
  if (by_axes) {
    reader.Require("x");
    reader.Require("y");
    const auto metres = [&](string_view key) {
      return reader.Number(key, 0, -kFarthestSpeaker, kFarthestSpeaker);
    };
    return {metres("x"), metres("y"), metres("z")};
  }
  if (!by_angle && !needed) return {};
  const double elevation = reader.Number("elevation", 0, -90, 90);
  if (!by_angle) reader.Fail("angle", "a speaker needs its angle, or its x and y");
  if (std::abs(elevation) != 90) reader.Require("angle");
  const double angle = reader.Number("angle", 0, -360, 360);
  return Point::At(angle, elevation, reader.Number("distance", 1, 0, kFarthestSpeaker));
}

Point ReadListener(TableReader& reader) {
  if (reader.Take("listener") == nullptr) return {};
  if (reader.Take("layout") == nullptr) reader.Fail("listener", "goes with a layout");
  std::vector<double> at = reader.Numbers("listener", -kFarthestSpeaker, kFarthestSpeaker, 3);
  if (at.size() < 2) reader.Fail("listener", "must be [x, y] or [x, y, z], in metres");
  at.resize(3);
  return {at[0], at[1], at[2]};
}

absl::Status ReadSpeaker(const Setting& table, bool subwoofer, Point listener, RoomSpec& room) {
  TableReader reader(table);
  const int next = room.layout.empty() ? 1 : room.layout.back().output + 1;
  subwoofer = subwoofer || reader.Switch("subwoofer", false);
  Speaker speaker{.output = reader.Integer("output", next, 1, kMaxSpeakers),
                  .position = ReadPosition(reader, !subwoofer),
                  .role = subwoofer ? Speaker::Role::kSubwoofer : Speaker::Role::kPanned,
                  .measured = reader.Take("x") != nullptr || reader.Take("distance") != nullptr};
  if (const absl::Status moved = MeasureFrom(listener, speaker); !moved.ok())
    reader.Fail("distance", moved.message());
  ReadTrims(reader, speaker, room);
  room.layout.push_back(speaker);
  return reader.Finish();
}

absl::Status ReadFromFile(const Setting& name, std::optional<Azimuth> azimuth, Point listener,
                          const AssetLoader& load_asset, Assets& assets, RoomSpec& room) {
  RETURN_IF_ERROR(AddAsset({name.text}, load_asset, assets));
  ASSIGN_OR_RETURN(const string_view text, FindText(assets, name.text));
  ASSIGN_OR_RETURN(LayoutFile file, ReadLayoutFile(name.text, text, azimuth, listener));
  room.layout = std::move(file.speakers);
  room.notes = std::move(file.notes);
  for (const Speaker& speaker : room.layout) {
    for (const auto& [key, number] : {std::pair("speaker_gain_db", speaker.gain_db),
                                      std::pair("speaker_delay_ms", speaker.delay_ms)}) {
      const int row = room.parameters.RowOf(key);
      RETURN_IF_ERROR(Within(absl::StrCat(name.text, ": output ", speaker.output, ": ", key),
                             room.parameters.table()[row].Check(number)));
      if (number != 0)
        room.parameters.at(row).Assign(speaker.output - 1, number, Value::Source::kScene);
    }
  }
  return absl::OkStatus();
}

void ReadLayout(const Setting& layout, Point listener, const AssetLoader& load_asset,
                Assets& assets, TableReader& reader, RoomSpec& room) {
  std::optional<Azimuth> azimuth;
  if (reader.Take("azimuth") != nullptr)
    azimuth = static_cast<Azimuth>(reader.Choice("azimuth", 0, {"clockwise", "anticlockwise"}));
  if (layout.type == Setting::Type::kText) {
    const absl::Status read = ReadFromFile(layout, azimuth, listener, load_asset, assets, room);
    if (!read.ok()) reader.Fail("layout", read.message());
    return;
  }
  if (azimuth) reader.Fail("azimuth", "goes with a layout in a CSV file; an angle is clockwise");
  const Setting& first =
      layout.type == Setting::Type::kList && !layout.items.empty() ? layout.items[0] : layout;
  if (first.type != Setting::Type::kList && first.type != Setting::Type::kTable) {
    return reader.Fail(
        "layout",
        "must be a file's name, or a list such as [{ angle = -30 }, { x = 2, y = 3, z = 1 }]");
  }
  for (const Setting& table : reader.List("layout", kMaxSpeakers))
    reader.Fail(ReadSpeaker(table, /*subwoofer=*/false, listener, room));
  std::ranges::stable_sort(room.layout, {}, &Speaker::output);
}

// A file's speaker on such an output becomes a subwoofer, and a free output gains one.
void ReadSubwooferOutputs(TableReader& reader, RoomSpec& room) {
  const Parameter output{.type = Parameter::Type::kInteger, .min = 1, .max = kMaxSpeakers};
  for (const Setting& item : reader.List("subwoofer_outputs", kMaxSpeakers)) {
    const absl::StatusOr<double> number = ReadNumber(output, item);
    if (!number.ok()) return reader.Fail(number.status());
    const auto found = std::ranges::find(room.layout, *number, &Speaker::output);
    Speaker& speaker = found != room.layout.end()
                           ? *found
                           : room.layout.emplace_back(Speaker{.output = static_cast<int>(*number)});
    speaker.role = Speaker::Role::kSubwoofer;
  }
}

}  // namespace

void ReadSpeakers(const AssetLoader& load_asset, Assets& assets, TableReader& reader,
                  RoomSpec& room) {
  const Setting* ring = reader.Take("ring");
  const Setting* layout = reader.Take("layout");
  if (ring != nullptr && layout != nullptr)
    reader.Fail("layout", "a room has a ring or a layout, not both");
  const Point listener = ReadListener(reader);
  if (layout != nullptr) {
    ReadLayout(*layout, listener, load_asset, assets, reader, room);
  } else {
    if (reader.Take("azimuth") != nullptr)
      reader.Fail("azimuth", "goes with a layout in a CSV file");
    ReadRing(reader, room);
  }
  for (const Setting& table : CountedSpeakers(reader, "subwoofers", 0, 0))
    reader.Fail(ReadSpeaker(table, /*subwoofer=*/true, listener, room));
  ReadSubwooferOutputs(reader, room);

  const char* const blamed = layout != nullptr ? "layout" : "ring";
  if (room.speakers() > kMaxSpeakers) reader.Fail(blamed, TooManySpeakers());
  if (const absl::Status valid = SortAndCheck(room.layout); !valid.ok())
    reader.Fail(blamed, valid.message());
  // A ring keeps its angles as they were written, to the last bit.
  for (size_t i = room.angles.size(); i < room.layout.size(); ++i)
    room.angles.push_back(WrappedTurns(room.layout[i].position.angle()));
  room.has_layout = layout != nullptr;
  if (room.Count(Speaker::Role::kDirect) == 0)
    std::erase_if(room.notes, [](const std::string& note) {
      return absl::StrContains(note, "subwoofer_outputs");
    });
}

}  // namespace temblor
