#include "engine/scene/scene.h"

#include <algorithm>
#include <utility>

#include "engine/core/names.h"
#include "engine/math/float_mode.h"
#include "engine/scene/format.h"
#include "engine/scene/keys.h"
#include "engine/scene/readers.h"
#include "engine/text/encoding.h"

namespace temblor {
namespace {

constexpr size_t kMaxRooms = 64;
constexpr size_t kMaxInstruments = 64;
constexpr size_t kMaxSensors = 1024;
constexpr size_t kMaxRoutes = 1024;
constexpr size_t kMaxPresets = 256;
constexpr size_t kMaxCues = 1024;
constexpr size_t kMaxOverrides = 1024;
constexpr size_t kMaxTitleBytes = 200;

absl::Status CheckSource(const SceneSource& source) {
  if (source.text.size() > kMaxSceneBytes)
    return Invalid("a scene may have ", kMaxSceneBytes >> 20, " MiB of text");
  if (source.overrides.size() > kMaxOverrides)
    return Invalid("a scene takes ", kMaxOverrides, " of --set at most");
  for (const std::string& text : source.overrides) {
    if (!IsUtf8(text)) return Invalid("--set takes text in UTF-8");
  }
  return CheckAssetSizes(source.assets);
}

void AddDefaultRoom(Setting& document) {
  if (document.Find("room") != nullptr) return;
  const Setting name{.type = Setting::Type::kText, .key = "name", .text = kDefaultRoom};
  document.items.push_back({.key = "room", .location = document.location, .items = {name}});
}

absl::Status AddSensor(const Setting& table, Scene& scene) {
  ASSIGN_OR_RETURN(SensorSpec sensor, ReadSensor(table, NamesOf(scene.instruments)));
  const auto index = static_cast<int>(scene.sensors.size());
  if (!scene.sensor_indices.emplace(FoldedName(sensor.name), index).second) {
    return table.Error("another sensor is called " + Quoted(sensor.name));
  }
  scene.sensors.push_back(std::move(sensor));
  return absl::OkStatus();
}

absl::Status ReadDocument(const Setting& document, const AssetLoader& load_asset,
                          const std::vector<const ModelInfo*>& models, Scene& scene) {
  TableReader reader(document);
  reader.Take("format");
  scene.title = reader.Text("title", scene.source.name);
  if (scene.title.size() > kMaxTitleBytes && reader.Take("title") != nullptr) {
    reader.Fail("title", absl::StrCat("may have ", kMaxTitleBytes, " bytes at most"));
  }
  const auto seed = static_cast<uint64_t>(
      reader.Read({.name = "seed", .type = Parameter::Type::kInteger, .max = 1e15}).number);
  scene.lead = Ticks(reader.Integer("lead_ms", static_cast<int>(scene.lead.count()), 10, 5000));
  scene.carries_on = reader.Choice("reload", 0, {"restart", "carry-on"}) == 1;
  scene.fast_sines = reader.Switch("fast_sines", false);
  scene.loop = ReadDuration(reader, "loop_s");
  if (scene.loop == Ticks(0))
    reader.Fail("loop_s", "must be above 0; leave the key out for a piece that does not loop");
  const auto rooms = reader.List("room", kMaxRooms);
  const auto instruments = reader.List("instrument", kMaxInstruments);
  const auto sensors = reader.List("sensor", kMaxSensors);
  const auto routes = reader.List("route", kMaxRoutes);
  const auto presets = reader.List("preset", kMaxPresets);
  const auto cues = reader.List("cue", kMaxCues);
  const Setting* hours = reader.Take("hours");
  if (rooms.empty())
    reader.Fail("room", "list at least one, or leave the key out for a stereo pair");
  if (instruments.empty())
    reader.Fail("instrument", "a scene needs at least one [[instrument]] with a model");
  RETURN_IF_ERROR(reader.Finish());

  for (const Setting& table : rooms) RETURN_IF_ERROR(ReadRoom(table, load_asset, scene));
  for (const Setting& table : instruments)
    RETURN_IF_ERROR(ReadInstrument(table, seed, load_asset, models, scene));
  for (const Setting& table : sensors) RETURN_IF_ERROR(AddSensor(table, scene));
  for (size_t index = 0; index < instruments.size(); ++index)
    RETURN_IF_ERROR(ConnectInstrument(instruments[index], scene.instruments[index], scene));
  for (const Setting& table : routes) RETURN_IF_ERROR(ReadRoute(table, scene));
  for (const Setting& table : presets) RETURN_IF_ERROR(ReadPreset(table, scene));
  RETURN_IF_ERROR(ReadCues(cues, scene));
  if (hours == nullptr) return absl::OkStatus();
  ASSIGN_OR_RETURN(scene.hours, ReadHours(*hours, NamesOf(scene.rooms), scene.HasClockCues()));
  return absl::OkStatus();
}

uint32_t RevisionOf(const Scene& scene) {
  uint32_t revision = scene.cues.empty() ? 1 : kCuesSince;
  for (int index = 0; index < scene.parts(); ++index) {
    const PartSpec& part = scene.part(index);
    revision = std::max(revision, part.model->revision);
    for (int row = 0; row < part.parameters.rows(); ++row) {
      const Parameter& parameter = part.model->parameters[row];
      const bool used = !part.parameters.at(row).is_default() ||
                        part.parameters.at(row).number != parameter.initial || part.HasCycle(row) ||
                        part.IsAutomated(row);
      if (used) revision = std::max(revision, parameter.revision);
    }
  }
  for (const SensorSpec& sensor : scene.sensors) revision = std::max(revision, sensor.revision());
  for (const RouteSpec& route : scene.routes) {
    if (route.takeover != RouteSpec::Takeover::kJump) revision = std::max(revision, 4U);
  }
  return revision;
}

}  // namespace

bool PartSpec::HasCycle(int row) const {
  return std::any_of(cycles.begin(), cycles.end(),
                     [&](const Cycle& each) { return each.row == row; });
}

bool PartSpec::HasRoute(int row) const {
  return std::any_of(routed.begin(), routed.end(),
                     [&](const Routed& each) { return each.row == row; });
}

bool Scene::HasClockCues() const {
  return std::ranges::any_of(cues, [](const CueSpec& cue) { return cue.clock.has_value(); });
}

const PartSpec& Scene::part(int index) const {
  const auto first_room = static_cast<int>(instruments.size());
  if (index < first_room) return instruments[index];
  return rooms[index - first_room];
}

PartSpec& Scene::part(int index) { return const_cast<PartSpec&>(std::as_const(*this).part(index)); }

absl::StatusOr<int> Scene::FindSensor(string_view name) const {
  const auto found = sensor_indices.find(FoldedName(name));
  return found != sensor_indices.end() ? found->second : FindNamed("sensor", name, sensors);
}

absl::StatusOr<int> Scene::FindPart(string_view name) const {
  for (int index = 0; index < parts(); ++index) {
    if (SameName(part(index).name, name)) return index;
  }
  std::vector<std::string> names;
  names.reserve(parts());
  for (int index = 0; index < parts(); ++index) names.push_back(part(index).name);
  return FindName("instrument or room", name, names);
}

absl::StatusOr<Setting> ParseDocument(const SceneSource& source) {
  RETURN_IF_ERROR(Within(source.name, CheckSource(source)));
  ASSIGN_OR_RETURN(Setting document, ParseToml(source.text, source.name));
  ASSIGN_OR_RETURN(const int format, ReadFormat(document));
  AddDefaultRoom(document);
  RETURN_IF_ERROR(ApplyOverrides(source.overrides, document));
  RETURN_IF_ERROR(KeySpelling(document.Tables("instrument")).CheckNoneTwice(document));
  for (const Setting& instrument : document.Tables("instrument"))
    RETURN_IF_ERROR(KeySpelling({&instrument, 1}).CheckNoneTwice(instrument));
  ImplyDefaults(format, FormatDefaults(), document);
  return document;
}

absl::StatusOr<std::shared_ptr<const Scene>> ParseScene(
    SceneSource source, const AssetLoader& load_asset,
    const std::vector<const ModelInfo*>& models) {
  const StandardFloatMode mode;
  ASSIGN_OR_RETURN(const Setting document, ParseDocument(source));
  auto scene = std::make_shared<Scene>();
  scene->source = std::move(source);
  RETURN_IF_ERROR(ReadDocument(document, load_asset, models, *scene));
  scene->revision = RevisionOf(*scene);
  return scene;
}

}  // namespace temblor
