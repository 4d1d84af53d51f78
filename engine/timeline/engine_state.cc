// An engine's state as bytes. It begins with kNamedLayout, the revision and the tick, and goes on
// with records: "parts", which holds one for each instrument and room by its name, "routes", and
// "cues" in a scene that has any.
//
// The positional layout begins with the revision, which is 1, and the tick. The fields of each part
// and then those of the routes follow without names or lengths.
#include <algorithm>

#include "engine/core/names.h"
#include "engine/math/float_mode.h"
#include "engine/timeline/engine.h"
#include "engine/timeline/part_state.h"

namespace temblor {
namespace {

constexpr uint32_t kNamedLayout = 0x74617453;    // "Stat"
constexpr int64_t kLastTick = int64_t{1} << 42;  // 139 years, which still fits in nanoseconds.

struct StateHeader {
  bool named = true;
  uint32_t revision = 1;
  int64_t tick = 0;

  size_t bytes() const { return (named ? sizeof kNamedLayout : 0) + sizeof revision + sizeof tick; }

  void Transfer(StateArchive& archive) {
    uint32_t first = named ? kNamedLayout : revision;
    archive.Field(first);
    named = first == kNamedLayout;
    archive.Require(named || first == 1);
    if (named) archive.Field(revision, 1);
    archive.Field(tick, 0, kLastTick);
  }
};

absl::Status DamagedState() {
  return absl::DataLossError("the state is damaged, or belongs to another scene");
}

}  // namespace

absl::StatusOr<Engine> Engine::Restore(std::shared_ptr<const Scene> scene, string_view state) {
  const StandardFloatMode mode;
  StateHeader header;
  StateArchive archive = StateArchive::Loading(state);
  header.Transfer(archive);
  if (archive.failed()) return DamagedState();
  if (header.revision > std::max(kEngineRevision, scene->revision)) {
    return absl::DataLossError(absl::StrCat("the state is of engine revision ", header.revision,
                                            ", and this version plays up to ", kEngineRevision,
                                            "; update Temblor"));
  }
  Engine engine(std::move(scene), header.revision);
  engine.now_ = TickAt(header.tick);
  state.remove_prefix(header.bytes());
  if (!(header.named ? engine.LoadNamed(state) : engine.LoadPositional(state)))
    return DamagedState();
  return engine;
}

std::string Engine::Save() const {
  StateHeader header{.revision = revision_, .tick = Count(now_)};
  std::string state = StateArchive::Save([&](StateArchive& archive) { header.Transfer(archive); });
  std::string parts;
  for (int index = 0; index < scene_->parts(); ++index) {
    AppendRecord(FoldedName(scene_->part(index).name), SavePart(index), parts);
  }
  AppendRecord("parts", parts, state);
  AppendRecord("routes", router_.Save(), state);
  if (!scene_->cues.empty()) AppendRecord("cues", cues_.Save(), state);
  return state;
}

bool Engine::LoadNamed(string_view records) {
  RecordReader reader(records);
  RecordReader parts(reader.Take("parts").value_or(""));
  for (int index = 0; index < scene_->parts(); ++index) {
    const PartSpec& spec = scene_->part(index);
    parts_.push_back(
        LoadPartState(spec, revision_, parts.Take(FoldedName(spec.name)).value_or("")));
    if (!parts_.back()) return false;
  }
  return router_.Load(reader.Take("routes").value_or("")) &&
         cues_.Load(reader.Take("cues").value_or(""), now_) && parts.finished() &&
         reader.finished();
}

std::optional<std::string> Engine::SavePositional() const {
  if (revision_ != 1) return std::nullopt;
  StateArchive archive = StateArchive::Saving();
  StateHeader{.named = false, .tick = Count(now_)}.Transfer(archive);
  for (const std::unique_ptr<Part>& part : parts_) {
    if (!SavePositionalPartState(*part, archive)) return std::nullopt;
  }
  Router(router_).TransferPositional(archive);
  return archive.TakeBytes();
}

bool Engine::LoadPositional(string_view fields) {
  return cues_.Load("", now_) && StateArchive::Load(fields, [&](StateArchive& archive) {
           for (int index = 0; index < scene_->parts() && !archive.failed(); ++index) {
             parts_.push_back(LoadPositionalPartState(scene_->part(index), archive));
           }
           router_.TransferPositional(archive);
         });
}

std::string Engine::SavePart(int index) const { return SavePartState(*parts_[index]); }

absl::Status Engine::RestorePart(int index, string_view state) {
  const StandardFloatMode mode;
  std::unique_ptr<Part> restored = LoadPartState(scene_->part(index), revision_, state);
  if (!restored) return Within(scene_->part(index).name, DamagedState());
  parts_[index] = std::move(restored);
  return absl::OkStatus();
}

std::vector<std::string> Engine::Differences(const Engine& other) const {
  std::vector<std::string> names;
  for (int index = 0; index < scene_->parts(); ++index) {
    if (!PlayAlike(*parts_[index], *other.parts_[index])) names.push_back(scene_->part(index).name);
  }
  if (router_.Save() != other.router_.Save()) names.emplace_back("routes");
  if (cues_.Save() != other.cues_.Save()) names.emplace_back("cues");
  return names;
}

}  // namespace temblor
