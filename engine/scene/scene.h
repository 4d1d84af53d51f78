// A scene once it has been read and checked. docs/reference/scenes.md describes the file.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/core/time.h"
#include "engine/model/combinations.h"
#include "engine/model/registry.h"
#include "engine/model/room_controls.h"
#include "engine/scene/cue.h"
#include "engine/scene/hours.h"
#include "engine/scene/input.h"
#include "engine/scene/sensor.h"

namespace temblor {

class Vbap;

inline constexpr size_t kMaxSceneBytes = 1 << 20;

// All that a scene is made from. This is what travels and is logged; everyone parses it for
// themselves.
struct SceneSource {
  std::string name;                    // For messages: a file's name or a built-in one.
  std::string text;                    // TOML in UTF-8.
  std::vector<std::string> overrides;  // "sand.h=2", as `--set` takes them.
  Assets assets;

  bool operator==(const SceneSource&) const = default;
};

// Something with parameters, addressed as NAME.PARAMETER: an instrument or a room. A room's model
// is its controls; see engine/model/room_controls.h.
struct PartSpec {
  // A parameter, or one item of it (from 0), that a route writes.
  struct Routed {
    int row = 0;
    std::optional<int> item;
  };

  std::string name;
  std::shared_ptr<const ModelInfo> model;
  Parameters parameters;      // As the scene gives them, without the combinations.
  std::vector<Cycle> cycles;  // The combinations.
  int first_combination = 0;
  std::vector<Routed> routed;
  std::set<int> cued;  // The rows that cues set.
  uint64_t seed = 0;
  // A hash of what an instrument is made from, but for its live parameters. An edit that leaves it
  // as it is leaves the model's state too.
  uint64_t definition = 0;

  bool HasCycle(int row) const;
  bool HasRoute(int row) const;
  bool IsAutomated(int row) const { return HasRoute(row) || cued.contains(row); }
  // Not a number that equations have by that name.
  bool IsAutomatedMute(int row) const {
    const Parameter& parameter = model->parameters[row];
    return parameter.name == "mute" && parameter.type == Parameter::Type::kSwitch &&
           IsAutomated(row);
  }
};

struct InstrumentSpec : PartSpec {
  std::vector<int> rooms;  // Indices in Scene::rooms.
};

// The keys of a room that came with engine revision 3. None is live.
inline constexpr const char* kRoomKeysIn3d[] = {
    "layout", "subwoofer_outputs", "panning",    "rolloff_db", "blur",
    "align",  "crossover_hz",      "ceiling_db", "reverb"};

struct RoomSpec : PartSpec {
  enum class Panning { kRing, kVbap, kDbap };
  enum class Reverb { kLocal, kSurround };

  Layout layout;
  bool has_layout = false;     // The scene gave that, and not a `ring`.
  std::vector<double> angles;  // Of each speaker, in turns clockwise from the front, from 0 to 1.
  int first_speaker = 0;       // The index of the room's first speaker among all of the scene's.

  Panning panning = Panning::kRing;
  std::shared_ptr<const Vbap> vbap;  // For that panning.
  double rolloff_db = 6.02;          // For DBAP: the fall with each doubling of the distance.
  double blur = 0;                   // For DBAP, in metres.
  bool align = false;
  std::optional<double> crossover_hz;
  std::optional<double> ceiling_db;  // On true peaks.
  Reverb reverb = Reverb::kLocal;

  std::vector<std::string> notes;  // For `temblor check`: what was assumed, or may not be meant.

  int speakers() const { return static_cast<int>(layout.size()); }
  int Count(Speaker::Role role) const;
  const char* panning_name() const;
};

// What one node plays.
struct GroupSpec {
  std::string name;
  int room = 0;
  std::vector<int> speakers;  // Indices among all of the scene's, from 0, ascending.
};

struct RouteSpec {
  enum class To { kParameter, kAction, kNextCombination };
  // What a source that moves does to a parameter that stands elsewhere.
  enum class Takeover { kJump, kPickup, kScale };

  std::string location;  // For a message.

  std::string from_address;  // As written.
  SourceRef source;
  int source_index = 0;

  std::string to_address;
  To to = To::kParameter;
  int part = 0;  // See Scene::part.
  int row = 0;   // Of the parameter or action.
  std::optional<int> item;

  double in_low = 0, in_high = 1, out_low = 0, out_high = 1;
  Curve curve = Curve::kLinear;
  Takeover takeover = Takeover::kJump;
  double smoothing_ms = 0;
  int recover_ms = 0;             // For an action or the next combination.
  std::vector<double> arguments;  // For an action.
};

struct PresetSpec {
  std::string name;
  std::vector<Input> inputs;
};

struct Scene {
  SceneSource source;
  std::string title;
  uint32_t revision = 1;      // The oldest engine revision that can play it.
  Ticks lead{100};            // How far the server runs ahead of the loudspeakers.
  bool carries_on = false;    // Whether a reload of this scene is an edit, unless told otherwise.
  bool fast_sines = false;    // Whether the bank may compute a sine at only some frames.
  std::optional<Ticks> loop;  // Piece time starts again after this.
  std::vector<RoomSpec> rooms;
  std::vector<GroupSpec> groups;
  std::vector<InstrumentSpec> instruments;
  std::vector<SensorSpec> sensors;
  std::vector<RouteSpec> routes;
  std::vector<PresetSpec> presets;
  std::vector<CueSpec> cues;
  HoursSpec hours;
  std::unordered_map<std::string, int> sensor_indices;  // By FoldedName.

  int speakers() const { return rooms.back().first_speaker + rooms.back().speakers(); }

  // The instruments, and then the rooms.
  int parts() const { return static_cast<int>(instruments.size() + rooms.size()); }
  const PartSpec& part(int index) const;
  PartSpec& part(int index);
  bool IsRoom(int part) const { return part >= std::ssize(instruments); }
  int PartOfRoom(int room) const { return static_cast<int>(instruments.size()) + room; }

  bool HasClockCues() const;

  absl::StatusOr<int> FindPart(string_view name) const;
  absl::StatusOr<int> FindSensor(string_view name) const;
};

// Gives an asset that the source lacks; see Assets.
using AssetLoader = std::function<absl::StatusOr<Asset>(const FileRequest&)>;

// The scene's TOML as it is meant: with the overrides and its format's defaults written in, and a
// room if it names none. It needs none of the scene's files.
absl::StatusOr<Setting> ParseDocument(const SceneSource& source);

// Reads and checks a scene. Any error is InvalidArgument, and names the file, line and key.
absl::StatusOr<std::shared_ptr<const Scene>> ParseScene(
    SceneSource source, const AssetLoader& load_asset = nullptr,
    const std::vector<const ModelInfo*>& models = Models());

}  // namespace temblor
