// The steps of ParseScene, one for each kind of table. Each adds to a scene that has had those
// above it.
#pragma once

#include "engine/model/table_reader.h"
#include "engine/scene/scene.h"

namespace temblor {

inline constexpr char kDefaultRoom[] = "main";

// Writes each override into the document, as if it had stood in the file.
absl::Status ApplyOverrides(std::span<const std::string> overrides, Setting& document);

absl::Status ReadRoom(const Setting& table, const AssetLoader& load_asset, Scene& scene);
// A step of that.
void ReadSpeakers(const AssetLoader& load_asset, Assets& assets, TableReader& reader,
                  RoomSpec& room);
inline std::string TooManySpeakers() {
  return absl::StrCat("a scene may have ", kMaxSpeakers, " speakers in all its rooms together");
}

absl::Status ReadInstrument(const Setting& table, uint64_t seed, const AssetLoader& load_asset,
                            const std::vector<const ModelInfo*>& models, Scene& scene);
// Finds what one of the scene's instruments reads of the others, and of the sensors.
absl::Status ConnectInstrument(const Setting& table, InstrumentSpec& instrument,
                               const Scene& scene);
absl::Status ReadRoute(const Setting& table, Scene& scene);
absl::Status ReadPreset(const Setting& table, Scene& scene);
absl::Status ReadCues(std::span<const Setting> tables, Scene& scene);

// Appends the inputs of a table such as { sand.h = 2 }.
absl::Status ReadAssignments(const Setting& set, const Scene& scene, std::vector<Input>& inputs);
// Seconds, or a text such as "20m". Nothing if the key is absent.
std::optional<Ticks> ReadDuration(TableReader& reader, const std::string& key);

// Brings a file that the scene names into `assets`, unless it is there.
absl::Status AddAsset(const FileRequest& file, const AssetLoader& load, Assets& assets);

// Reads one parameter of a part, and its single items: `"mass[3]" = 2`.
void ReadParameter(const Setting& table, int row, TableReader& reader, Parameters& parameters);

// The error of a conflict, at the line that gave the parameter its value.
absl::Status Blame(const Setting& table, const Conflict& conflict);

// Refuses parameters in conflict.
absl::Status CheckPart(const Setting& table, const PartSpec& part);

// Instruments and rooms share their addresses.
void RequireNewName(const Scene& scene, const std::string& name, TableReader& reader);

}  // namespace temblor
