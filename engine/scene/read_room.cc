#include <algorithm>
#include <array>
#include <numeric>

#include "engine/core/names.h"
#include "engine/model/room_controls.h"
#include "engine/room/advice.h"
#include "engine/room/alignment.h"
#include "engine/room/vbap.h"
#include "engine/scene/readers.h"

namespace temblor {
namespace {

constexpr std::array<const char*, 3> kPanningNames = {"ring", "vbap", "dbap"};

// A number, or `false` for none.
std::optional<double> ReadOptional(TableReader& reader, string_view key, double min, double max) {
  const Setting* given = reader.Take(key);
  if (given == nullptr || (given->type == Setting::Type::kSwitch && given->number == 0))
    return std::nullopt;
  return reader.Number(key, max, min, max);
}

void ReadAcoustics(TableReader& reader, RoomSpec& room) {
  const RoomSpec::Panning usual =
      room.has_layout ? RoomSpec::Panning::kVbap : RoomSpec::Panning::kRing;
  room.panning = static_cast<RoomSpec::Panning>(reader.Choice(
      "panning", static_cast<int>(usual), {kPanningNames.begin(), kPanningNames.end()}));
  room.rolloff_db = reader.Number("rolloff_db", room.rolloff_db, 0, 18);
  room.blur = reader.Number("blur", 0, 0, kFarthestSpeaker);
  room.align = reader.Switch("align", false);
  room.crossover_hz = ReadOptional(reader, "crossover_hz", 30, 500);
  room.ceiling_db = ReadOptional(reader, "ceiling_db", -60, 0);
  room.reverb = static_cast<RoomSpec::Reverb>(reader.Choice("reverb", 0, {"local", "surround"}));
}

bool IsWritten(const Setting* setting) { return setting != nullptr && !setting->implied; }

// A node of an earlier revision would refuse these keys. Format 2's defaults of them alone are no
// reason to turn it away: it plays its speakers as it always did.
uint32_t RevisionOfKeys(const Setting& table) {
  const Setting* subwoofers = table.Find("subwoofers");
  for (const Setting& listed : subwoofers != nullptr ? subwoofers->items : std::vector<Setting>()) {
    const auto is_trim = [](const Setting& key) {
      return SameName(key.key, "gain_db") || SameName(key.key, "delay_ms");
    };
    if (!std::ranges::all_of(listed.items, is_trim)) return 3;
  }
  for (const char* key : kRoomKeysIn3d) {
    if (IsWritten(table.Find(key))) return 3;
  }
  return 1;
}

void WarnOfIdleKeys(const Setting& table, const RoomSpec& room,
                    std::vector<std::string>& warnings) {
  const auto warn = [&](const char* key, const char* reason) {
    if (IsWritten(table.Find(key))) warnings.emplace_back(table.Find(key)->Error(reason).message());
  };
  if (room.panning != RoomSpec::Panning::kDbap) {
    for (const char* key : {"rolloff_db", "blur"})
      warn(key, "has no effect without panning = \"dbap\"");
  }
  if (room.crossover_hz && room.Count(Speaker::Role::kSubwoofer) == 0)
    warn("crossover_hz", "has no effect, since the room has no subwoofer");
}

// Makes what the room's keys need of its layout, and notes where the two do not suit each other.
absl::Status PrepareLayout(const Setting& table, RoomSpec& room,
                           std::vector<std::string>& warnings) {
  const auto note = [&](std::optional<std::string> text) {
    if (text) room.notes.push_back(*std::move(text));
  };
  note(WhyNotMetres(room.layout));
  const std::optional<std::string> off_centre =
      room.has_layout ? WhyNotFromListener(room.layout) : std::nullopt;
  if (off_centre && table.Find("listener") == nullptr)
    warnings.emplace_back(table.Find("layout")->Error(*off_centre).message());
  if (room.align) {
    if (const absl::Status known = CheckAlignable(room.layout); !known.ok())
      return table.Find("align")->Error(known.message());
    note(DescribeAlignment(room.layout));
  }
  if (room.panning == RoomSpec::Panning::kRing) note(WhyNotRing(room.layout));
  if (room.panning != RoomSpec::Panning::kVbap) return absl::OkStatus();
  absl::StatusOr<Vbap> vbap = Vbap::Create(room.layout);
  if (!vbap.ok()) return table.Error(vbap.status().message());
  if (!off_centre) note(WhyDbapSuits(room.layout, vbap->triangulation()));
  room.vbap = std::make_shared<const Vbap>(*std::move(vbap));
  return absl::OkStatus();
}

// A whole list of trims takes the place of those that the speakers came with.
void ReadControl(const Setting& table, int row, TableReader& reader, ModelInfo& controls,
                 RoomSpec& room) {
  const size_t trimmed = room.parameters.at(row).items.size();
  ReadParameter(table, row, reader, room.parameters);
  const Setting* whole = table.Find(controls.parameters[row].name);
  if (whole == nullptr || room.parameters.at(row).items.size() >= trimmed) return;
  const absl::Status warning =
      whole->Error(absl::StrCat("replaces the trim that speaker ", trimmed, " has of its own; \"",
                                whole->key, "[1]\" sets one speaker alone"));
  controls.warnings.emplace_back(warning.message());
}

std::vector<int> OutputsOf(const RoomSpec& room) {
  std::vector<int> outputs;
  outputs.reserve(room.layout.size());
  for (const Speaker& speaker : room.layout) outputs.push_back(speaker.output);
  return outputs;
}

absl::Status AddGroup(const Setting& blamed, GroupSpec group, Scene& scene) {
  if (FindNamed("group", group.name, scene.groups).ok()) {
    return blamed.Error(absl::StrCat("another group is called ", Quoted(group.name)));
  }
  std::sort(group.speakers.begin(), group.speakers.end());
  scene.groups.push_back(std::move(group));
  return absl::OkStatus();
}

std::string HasSpeakers(const RoomSpec& room) {
  return absl::StrCat("; the room has speakers ", ListOutputs(room.layout),
                      room.layout.back().subwoofer() ? ", with subwoofers last" : "");
}

absl::Status ReadGroups(const Setting& groups, const RoomSpec& room, Scene& scene) {
  if (groups.type != Setting::Type::kTable) {
    return groups.Error("must be a table such as { front = [1, 2], back = [3, 4] }");
  }
  const Parameter number{.type = Parameter::Type::kInteger,
                         .min = 1,
                         .max = 1.0 * room.layout.back().output,
                         .max_items = kMaxSpeakers};
  std::vector<std::string> group_of(room.speakers());
  for (const Setting& entry : groups.items) {
    if (const absl::Status valid = CheckName(entry.key); !valid.ok())
      return groups.Error(valid.message());
    ASSIGN_OR_RETURN(const Value members, ReadValue(number, entry));
    if (members.items.empty()) return entry.Error("must list its speakers, such as [1, 2]");
    GroupSpec group{.name = entry.key, .room = static_cast<int>(scene.rooms.size())};
    for (const double member : members.items) {
      const auto speaker = static_cast<int>(
          std::ranges::find(room.layout, member, &Speaker::output) - room.layout.begin());
      if (speaker == room.speakers())
        return entry.Error(absl::StrCat("no speaker is on output ", member, HasSpeakers(room)));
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
  return groups.Error(absl::StrCat("speaker ", room.layout[missing - group_of.begin()].output,
                                   " is in no group", HasSpeakers(room)));
}

}  // namespace

int RoomSpec::Count(Speaker::Role role) const {
  return static_cast<int>(std::ranges::count(layout, role, &Speaker::role));
}

const char* RoomSpec::panning_name() const { return kPanningNames[static_cast<size_t>(panning)]; }

absl::Status ReadRoom(const Setting& table, const AssetLoader& load_asset, Scene& scene) {
  TableReader reader(table);
  RoomSpec room;
  const auto controls = std::make_shared<ModelInfo>(RoomControlsInfo());
  room.model = controls;
  room.parameters = Parameters(controls->parameters);
  room.name = reader.Name("name", kDefaultRoom);
  RequireNewName(scene, room.name, reader);
  room.first_speaker = scene.rooms.empty() ? 0 : scene.speakers();
  ReadSpeakers(load_asset, scene.source.assets, reader, room);
  if (room.first_speaker + room.speakers() > kMaxSpeakers)
    reader.Fail(room.has_layout ? "layout" : "ring", TooManySpeakers());
  ReadAcoustics(reader, room);
  const Setting* groups = reader.Take("groups");
  for (int row = 0; row < std::ssize(controls->parameters); ++row) {
    if (controls->parameters[row].live) ReadControl(table, row, reader, *controls, room);
  }
  RETURN_IF_ERROR(reader.Finish());

  FitRoomControls(OutputsOf(room), *controls, room.parameters);
  controls->revision = RevisionOfKeys(table);
  WarnOfIdleKeys(table, room, controls->warnings);
  RETURN_IF_ERROR(CheckPart(table, room));
  RETURN_IF_ERROR(PrepareLayout(table, room, controls->warnings));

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
