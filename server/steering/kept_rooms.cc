#include "server/steering/kept_rooms.h"

#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "server/steering/assignments.h"

namespace temblor::server {
namespace {

constexpr const char* kDeskKind = "desk";
constexpr const char* kKeptDeskParameters[] = {"volume_db", "mute", "speaker_gain_db",
                                               "speaker_delay_ms"};

std::string DeskAddress(const RoomSpec& room, string_view parameter) {
  return absl::StrCat(room.name, ".", parameter);
}

// The first line of a kept value, which tells whether the scene still says what it did.
std::string SceneRemark(const RoomSpec& room, string_view parameter) {
  const Value& value = room.parameters[parameter];
  return absl::StrCat("# in place of ", value.given ? "" : "the default ",
                      FormatNumber(value.number), " ", FormatList(value.items), "\n");
}

}  // namespace

bool KeepRoomSettings(const Engine& engine, std::span<const Input> played, LogWriter& log) {
  const Scene& scene = engine.scene();
  bool kept = false;
  for (size_t i = 0; i < scene.rooms.size(); ++i) {
    const RoomSpec& room = scene.rooms[i];
    const Part& controls = engine.part(static_cast<int>(scene.instruments.size() + i));
    for (const char* parameter : kKeptDeskParameters) {
      const bool changed = std::any_of(played.begin(), played.end(), [&](const Input& input) {
        return input.target == room.name && input.name == parameter;
      });
      if (!changed) continue;
      const std::string address = DeskAddress(room, parameter);
      log.settings().Keep(kDeskKind, address,
                          SceneRemark(room, parameter) + WriteAssignments(controls, parameter));
      kept = true;
    }
  }
  return kept;
}

std::vector<Input> KeptRoomInputs(const Scene& scene, const LogWriter& log) {
  const KeptValues kept = log.settings().Kept(kDeskKind);
  std::vector<Input> inputs;
  for (const RoomSpec& room : scene.rooms) {
    for (const char* parameter : kKeptDeskParameters) {
      const auto found = kept.find(DeskAddress(room, parameter));
      if (found == kept.end()) continue;
      string_view text = found->second;
      if (!absl::ConsumePrefix(&text, SceneRemark(room, parameter))) continue;
      const absl::StatusOr<std::vector<Input>> read = ReadAssignments(scene, text);
      if (read.ok()) inputs.insert(inputs.end(), read->begin(), read->end());
    }
  }
  return inputs;
}

}  // namespace temblor::server
