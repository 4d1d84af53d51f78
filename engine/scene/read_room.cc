#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/core/names.h"
#include "engine/model/room_controls.h"
#include "engine/scene/readers.h"

namespace temblor {
namespace {

int RoomRow(string_view name) {
  return FindNamed("parameter", name, RoomControlsInfo().parameters).value();
}

// A listed speaker's gain and delay are where its controls start.
absl::Status ReadSpeaker(const Setting& table, int speaker, RoomSpec& room) {
  TableReader reader(table);
  if (speaker < static_cast<int>(room.angles.size())) {
    const double turns = reader.Number("angle", 360 * room.angles[speaker], -360, 360) / 360;
    room.angles[speaker] = turns - std::floor(turns);
  }
  for (const std::string key : {"gain_db", "delay_ms"}) {
    const int row = RoomRow("speaker_" + key);
    Parameter parameter = RoomControlsInfo().parameters[row];
    parameter.name = key;
    parameter.max_items = 0;
    const Value value = reader.Read(parameter);
    if (value.pinned()) room.parameters.at(row).Assign(speaker, value.number, value.source);
  }
  return reader.Finish();
}

// `ring` and `subwoofers` are each a count or a list of speakers.
std::span<const Setting> ListedSpeakers(TableReader& reader, string_view key) {
  const Setting* setting = reader.Take(key);
  const bool listed = setting != nullptr && setting->type == Setting::Type::kList;
  return listed ? reader.List(key, kMaxSpeakers) : std::span<const Setting>();
}

void ReadSpeakers(TableReader& reader, RoomSpec& room) {
  const std::span<const Setting> ring = ListedSpeakers(reader, "ring");
  const std::span<const Setting> subwoofers = ListedSpeakers(reader, "subwoofers");
  const int count =
      ring.empty() ? reader.Integer("ring", 2, 1, kMaxSpeakers) : static_cast<int>(ring.size());
  room.subwoofers = subwoofers.empty() ? reader.Integer("subwoofers", 0, 0, kMaxSpeakers)
                                       : static_cast<int>(subwoofers.size());
  for (int i = 0; i < count; ++i) room.angles.push_back(1.0 * i / count);
  if (count == 2) room.angles = {0.75, 0.25};  // A pair stands left and right.

  int speaker = 0;
  for (const Setting& table : ring) reader.Fail(ReadSpeaker(table, speaker++, room));
  speaker = count;
  for (const Setting& table : subwoofers) reader.Fail(ReadSpeaker(table, speaker++, room));
}

absl::Status AddGroup(const Setting& blamed, GroupSpec group, Scene& scene) {
  if (FindNamed("group", group.name, scene.groups).ok()) {
    return blamed.Error(absl::StrCat("another group is called ", Quoted(group.name)));
  }
  std::sort(group.speakers.begin(), group.speakers.end());
  scene.groups.push_back(std::move(group));
  return absl::OkStatus();
}

absl::Status ReadGroups(const Setting& groups, const RoomSpec& room, Scene& scene) {
  if (groups.type != Setting::Type::kTable) {
    return groups.Error("must be a table such as { front = [1, 2], back = [3, 4] }");
  }
  const Parameter number{.type = Parameter::Type::kInteger,
                         .min = 1,
                         .max = 1.0 * room.speakers(),
                         .max_items = kMaxSpeakers};
  std::vector<std::string> group_of(room.speakers());
  for (const Setting& entry : groups.items) {
    if (const absl::Status valid = CheckName(entry.key); !valid.ok())
      return groups.Error(valid.message());
    ASSIGN_OR_RETURN(const Value members, ReadValue(number, entry));
    if (members.items.empty()) return entry.Error("must list its speakers, such as [1, 2]");
    GroupSpec group{.name = entry.key, .room = static_cast<int>(scene.rooms.size())};
    for (const double member : members.items) {
      const int speaker = static_cast<int>(member) - 1;
      if (!group_of[speaker].empty()) {
        return entry.Error(
            absl::StrCat("speaker ", member, " is already in group ", Quoted(group_of[speaker]),
                         "; to play a speaker twice, start two nodes for its group"));
      }
      group_of[speaker] = group.name;
      group.speakers.push_back(room.first_speaker + speaker);
    }
    RETURN_IF_ERROR(AddGroup(entry, std::move(group), scene));
  }
  const auto missing = std::find(group_of.begin(), group_of.end(), "");
  if (missing == group_of.end()) return absl::OkStatus();
  return groups.Error(absl::StrCat("speaker ", missing - group_of.begin() + 1,
                                   " is in no group; the room has speakers 1 to ", room.speakers(),
                                   ", with subwoofers last"));
}

}  // namespace

absl::Status ReadRoom(const Setting& table, Scene& scene) {
  TableReader reader(table);
  RoomSpec room;
  room.model = std::make_shared<const ModelInfo>(RoomControlsInfo());
  room.parameters = Parameters(room.model->parameters);
  room.name = reader.Name("name", kDefaultRoom);
  RequireNewName(scene, room.name, reader);
  room.first_speaker = scene.rooms.empty() ? 0 : scene.speakers();
  ReadSpeakers(reader, room);
  if (room.first_speaker + room.speakers() > kMaxSpeakers) {
    reader.Fail("ring", absl::StrCat("a scene may have ", kMaxSpeakers,
                                     " speakers in all its rooms together"));
  }
  const Setting* groups = reader.Take("groups");
  room.parameters.at(RoomRow("speakers")).number = room.speakers();
  for (int row = 0; row < static_cast<int>(room.model->parameters.size()); ++row) {
    if (room.model->parameters[row].live) ReadParameter(table, row, reader, room.parameters);
  }
  RETURN_IF_ERROR(reader.Finish());
  RETURN_IF_ERROR(CheckPart(table, room));

  if (groups != nullptr) {
    RETURN_IF_ERROR(ReadGroups(*groups, room, scene));
  } else {
    GroupSpec all{room.name, static_cast<int>(scene.rooms.size()),
                  std::vector<int>(room.speakers())};
    std::iota(all.speakers.begin(), all.speakers.end(), room.first_speaker);
    RETURN_IF_ERROR(AddGroup(table, std::move(all), scene));
  }
  scene.rooms.push_back(std::move(room));
  return absl::OkStatus();
}

}  // namespace temblor
