#include "engine/synthesis/channels.h"

#include <algorithm>
#include <numeric>

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"

namespace temblor {
namespace {

Channels Consecutive(int first, int count) {
  Channels channels{std::vector<int>(count)};
  std::iota(channels.speakers.begin(), channels.speakers.end(), first);
  return channels;
}

absl::StatusOr<Channels> ChannelsOfOne(const Scene& scene, string_view name) {
  std::vector<std::string> names = NamesOf(scene.groups);
  for (const GroupSpec& group : scene.groups) {
    if (SameName(group.name, name)) return Channels{group.speakers};
  }
  for (const RoomSpec& room : scene.rooms) {
    if (SameName(room.name, name)) return Consecutive(room.first_speaker, room.speakers());
    if (std::count(names.begin(), names.end(), room.name) == 0) names.push_back(room.name);
  }
  return FindName("group", name, names).status();
}

}  // namespace

absl::StatusOr<Channels> ChannelsOf(const Scene& scene, string_view names) {
  if (names.empty()) return Consecutive(0, scene.speakers());
  Channels all{.names = std::string(names)};
  for (const string_view name : absl::StrSplit(names, ',')) {
    ASSIGN_OR_RETURN(const Channels one, ChannelsOfOne(scene, absl::StripAsciiWhitespace(name)));
    if (std::ranges::find_first_of(one.speakers, all.speakers) != one.speakers.end()) {
      return Invalid(Quoted(names), " would play speakers of ", Quoted(name), " twice");
    }
    all.speakers.insert(all.speakers.end(), one.speakers.begin(), one.speakers.end());
  }
  return all;
}

absl::StatusOr<Channels> ChannelsAfterEdit(const Scene& scene, Channels before) {
  ASSIGN_OR_RETURN(Channels chosen, ChannelsOf(scene, before.names));
  before.speakers = std::move(chosen.speakers);
  return before;
}

SpeakerLocation Locate(const Scene& scene, int speaker) {
  int room = 0;
  while (speaker >= scene.rooms[room].first_speaker + scene.rooms[room].speakers()) ++room;
  const RoomSpec& spec = scene.rooms[room];
  const int index = speaker - spec.first_speaker;
  return {room, index, spec.layout[index].output};
}

std::vector<int> UsualOutputs(const Scene& scene, const Channels& channels) {
  if (channels.mixed_down()) return Consecutive(0, channels.count()).speakers;
  std::vector<int> outputs;
  while (outputs.size() < channels.speakers.size()) {
    const auto rest = std::span(channels.speakers).subspan(outputs.size());
    const RoomSpec& room = scene.rooms[Locate(scene, rest[0]).room];
    const std::vector<int> whole = Consecutive(room.first_speaker, room.speakers()).speakers;
    const int next = outputs.empty() ? 0 : outputs.back() + 1;
    if (std::ranges::mismatch(whole, rest).in1 != whole.end()) {
      outputs.push_back(next);
      continue;
    }
    for (const Speaker& speaker : room.layout) outputs.push_back(next + speaker.output - 1);
  }
  return outputs;
}

}  // namespace temblor
