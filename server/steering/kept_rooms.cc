#include "server/steering/kept_rooms.h"

#include <algorithm>
#include <utility>

#include "engine/core/names.h"
#include "server/steering/stored_inputs.h"

namespace temblor::server {
namespace {

constexpr const char* kRoomKind = "desk";

std::vector<int> KeptRows(const PartSettings& room) {
  std::vector<int> rows;
  for (const char* name : {"volume_db", "mute", "speaker_gain_db", "speaker_delay_ms"}) {
    rows.push_back(room.parameters().RowOf(name));
  }
  return rows;
}

std::string AddressOf(const PartSettings& room, int row) {
  return absl::StrCat(room.spec().name, ".", room.parameters().table()[row].name);
}

// The value that inputs for one parameter give, starting from the model's default.
Value ValueAfter(const Parameter& parameter, std::span<const Input> inputs) {
  Value value{.number = parameter.initial};
  for (const Input& input : inputs) {
    const auto allowed = [&](double number) { return parameter.Check(number).ok(); };
    if (input.values.empty() || !std::all_of(input.values.begin(), input.values.end(), allowed))
      continue;
    if (input.kind == Input::Kind::kSet || (input.kind == Input::Kind::kHold && !input.index))
      value.Assign({}, input.values[0], Value::Source::kHand);
    if (input.kind == Input::Kind::kSetList && parameter.max_items > 0) value.items = input.values;
  }
  return value;
}

// `kept`, but for the speakers for which the scene's value holds.
Value MergeSpeakers(Value kept, const Value& in_scene, const std::set<int>& overruled,
                    int speakers) {
  if (std::ssize(kept.items) > speakers) kept.items.resize(speakers);
  bool differs = false;
  for (int i = 0; i < speakers; ++i) {
    if (overruled.contains(i)) kept.Assign(i, in_scene.item(i), Value::Source::kHand);
    differs = differs || kept.item(i) != in_scene.item(i);
  }
  return differs ? kept : in_scene;
}

}  // namespace

KeptRooms::KeptRooms(const Scene& scene, SettingsCache& settings)
    : scene_(scene), settings_(settings) {
  const KeptValues kept = settings.Kept(kRoomKind);
  rooms_.reserve(scene.rooms.size());
  for (const RoomSpec& spec : scene.rooms) {
    PartSettings& room = rooms_.emplace_back(spec);
    for (const int row : KeptRows(room)) {
      const auto found = kept.find(AddressOf(room, row));
      if (found != kept.end()) Load(room, row, found->second);
    }
  }
}

void KeptRooms::Load(PartSettings& room, int row, const std::string& bytes) {
  absl::StatusOr<StoredInputs> stored = DecodeInputs(bytes, scene_);
  if (!stored.ok()) return;
  const Parameter& parameter = room.parameters().table()[row];
  const Value kept = ValueAfter(parameter, stored->inputs);
  const Value before = ValueAfter(parameter, stored->replaced);
  const Value now = room.Unset(row);
  const int speakers = room.parameters().Integer("speakers");
  std::set<int> overruled = stored->overruled[scene_.source.name];
  if (parameter.max_items > 0) {
    for (int i = 0; i < speakers; ++i) {
      if (before.item(i) != now.item(i)) overruled.insert(i);
    }
    room.Put(row, MergeSpeakers(kept, now, overruled, speakers));
  } else {
    if (!before.PlaysLike(now)) overruled.insert(0);
    if (overruled.empty()) room.Put(row, kept);
  }
  if (std::exchange(stored->overruled[scene_.source.name], overruled) == overruled) return;
  settings_.Keep(kRoomKind, AddressOf(room, row), EncodeInputs(*stored));
}

void KeptRooms::Store(const PartSettings& room, int row) {
  const std::string address = AddressOf(room, row);
  if (!room.at(row).by_hand()) return settings_.Keep(kRoomKind, address, std::nullopt);
  Value kept = room.at(row);
  Value replaced = room.Unset(row);
  // A larger room of this name keeps the trims of its further speakers.
  if (const auto earlier = DecodeInputs(settings_.Kept(kRoomKind)[address], scene_); earlier.ok()) {
    const Parameter& parameter = room.parameters().table()[row];
    const Value further = ValueAfter(parameter, earlier->inputs);
    const Value before = ValueAfter(parameter, earlier->replaced);
    for (int i = room.parameters().Integer("speakers"); i < std::ssize(further.items); ++i) {
      kept.Assign(i, further.item(i), Value::Source::kHand);
      replaced.Assign(i, before.item(i), Value::Source::kScene);
    }
  }
  settings_.Keep(kRoomKind, address,
                 EncodeInputs({temblor::InputsFor(room.spec(), row, kept),
                               temblor::InputsFor(room.spec(), row, replaced)}));
}

void KeptRooms::Note(std::span<const Input> inputs) {
  for (const Input& input : inputs) {
    if (!input.is_setting()) continue;
    const absl::StatusOr<Resolved> found = Resolve(scene_, input);
    if (!found.ok() || !scene_.IsRoom(found->target)) continue;
    PartSettings& room = rooms_[found->target - scene_.PartOfRoom(0)];
    const std::vector<int> rows = KeptRows(room);
    if (std::find(rows.begin(), rows.end(), found->row) == rows.end()) continue;
    room.Apply(input, *found);
    Store(room, found->row);
  }
}

std::vector<Input> KeptRooms::InputsFor(const Engine& engine) const {
  std::vector<Input> inputs;
  for (int index = 0; index < std::ssize(rooms_); ++index) {
    const PartSettings& kept = rooms_[index];
    const PartSettings& playing = engine.part(scene_.PartOfRoom(index)).settings();
    const Fades& fades = engine.part(scene_.PartOfRoom(index)).fades();
    PartSettings wanted = playing;
    for (const int row : KeptRows(kept)) {
      const Value::Source source = playing.at(row).source;
      if (source != Value::Source::kRoute && source != Value::Source::kCue && !fades.Moves(row))
        wanted.Put(row, kept.at(row));
    }
    for (Input& input : InputsBetween(playing, wanted)) inputs.push_back(std::move(input));
  }
  return inputs;
}

std::vector<std::string> KeptRooms::Describe() const {
  std::vector<std::string> lines;
  for (const PartSettings& room : rooms_) {
    for (const int row : KeptRows(room)) {
      const Value& kept = room.at(row);
      const Value unset = room.Unset(row);
      if (kept.number == unset.number && kept.items == unset.items) continue;
      const std::string address = AddressOf(room, row);
      lines.push_back(absl::StrCat(address, "=", room.Format(row),
                                   " is kept from before; to clear it: temblor set ", address,
                                   "=default"));
    }
  }
  return lines;
}

}  // namespace temblor::server
