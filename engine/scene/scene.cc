#include "engine/scene/scene.h"

#include "engine/core/names.h"
#include "engine/math/float_mode.h"
#include "engine/scene/readers.h"
#include "engine/text/encoding.h"

namespace temblor {
namespace {

constexpr size_t kMaxRooms = 64;
constexpr size_t kMaxInstruments = 64;
constexpr size_t kMaxSensors = 1024;
constexpr size_t kMaxRoutes = 1024;
constexpr size_t kMaxPresets = 256;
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

// A later format may have keys that we lack, so it is told apart from a misspelling first.
absl::Status CheckFormat(const Setting& document) {
  const Setting* format = document.Find("format");
  if (format == nullptr || format->type != Setting::Type::kNumber ||
      !(format->number > kSceneFormat)) {
    return absl::OkStatus();
  }
  return format->Error(absl::StrCat("this scene has format ", format->Shown(),
                                    ", and this version of Temblor reads format ", kSceneFormat,
                                    "; upgrade Temblor"));
}

void AddDefaultRoom(Setting& document) {
  if (document.Find("room") != nullptr) return;
  const Setting name{.type = Setting::Type::kText, .key = "name", .text = kDefaultRoom};
  document.items.push_back({.key = "room", .location = document.location, .items = {name}});
}

absl::Status AddSensor(const Setting& table, Scene& scene) {
  ASSIGN_OR_RETURN(SensorSpec sensor, ReadSensor(table, NamesOf(scene.instruments)));
  if (FindNamed("sensor", sensor.name, scene.sensors).ok()) {
    return table.Error("another sensor is called " + Quoted(sensor.name));
  }
  scene.sensors.push_back(std::move(sensor));
  return absl::OkStatus();
}

absl::Status ReadDocument(const Setting& document, const AssetLoader& load_asset, Scene& scene) {
  TableReader reader(document);
  reader.Integer("format", kSceneFormat, 1, kSceneFormat);
  scene.title = reader.Text("title", scene.source.name);
  if (scene.title.size() > kMaxTitleBytes && reader.Take("title") != nullptr) {
    reader.Fail("title", absl::StrCat("may have ", kMaxTitleBytes, " bytes at most"));
  }
  const auto seed = static_cast<uint64_t>(
      reader.Read({.name = "seed", .type = Parameter::Type::kInteger, .max = 1e15}).number);
  scene.lead = Ticks(reader.Integer("lead_ms", static_cast<int>(scene.lead.count()), 10, 5000));
  const auto rooms = reader.List("room", kMaxRooms);
  const auto instruments = reader.List("instrument", kMaxInstruments);
  const auto sensors = reader.List("sensor", kMaxSensors);
  const auto routes = reader.List("route", kMaxRoutes);
  const auto presets = reader.List("preset", kMaxPresets);
  const Setting* hours = reader.Take("hours");
  if (rooms.empty())
    reader.Fail("room", "list at least one, or leave the key out for a stereo pair");
  if (instruments.empty())
    reader.Fail("instrument", "a scene needs at least one [[instrument]] with a model");
  RETURN_IF_ERROR(reader.Finish());

  for (const Setting& table : rooms) RETURN_IF_ERROR(ReadRoom(table, scene));
  for (const Setting& table : instruments)
    RETURN_IF_ERROR(ReadInstrument(table, seed, load_asset, scene));
  for (const Setting& table : sensors) RETURN_IF_ERROR(AddSensor(table, scene));
  for (const Setting& table : routes) RETURN_IF_ERROR(ReadRoute(table, scene));
  for (const Setting& table : presets) RETURN_IF_ERROR(ReadPreset(table, scene));
  if (hours != nullptr) {
    ASSIGN_OR_RETURN(scene.hours, ReadHours(*hours, NamesOf(scene.rooms)));
  }
  return absl::OkStatus();
}

}  // namespace

const PartSpec& Scene::part(int index) const {
  const auto first_room = static_cast<int>(instruments.size());
  if (index < first_room) return instruments[index];
  return rooms[index - first_room];
}

absl::StatusOr<int> Scene::FindPart(string_view name) const {
  std::vector<std::string> names;
  names.reserve(parts());
  for (int index = 0; index < parts(); ++index) names.push_back(part(index).name);
  return FindName("instrument or room", name, names);
}

absl::StatusOr<Setting> ParseDocument(const SceneSource& source) {
  RETURN_IF_ERROR(Within(source.name, CheckSource(source)));
  ASSIGN_OR_RETURN(Setting document, ParseToml(source.text, source.name));
  RETURN_IF_ERROR(CheckFormat(document));
  AddDefaultRoom(document);
  RETURN_IF_ERROR(ApplyOverrides(source.overrides, document));
  return document;
}

absl::StatusOr<std::shared_ptr<const Scene>> ParseScene(SceneSource source,
                                                        const AssetLoader& load_asset) {
  const StandardFloatMode mode;
  ASSIGN_OR_RETURN(const Setting document, ParseDocument(source));
  auto scene = std::make_shared<Scene>();
  scene->source = std::move(source);
  RETURN_IF_ERROR(ReadDocument(document, load_asset, *scene));
  return scene;
}

}  // namespace temblor
