#include "server/timeline/room_mirror.h"

#include <algorithm>
#include <utility>

#include "engine/core/names.h"

namespace temblor::server {
namespace {

// The one that a node of this name plays on the output where it then played `speaker`.
std::optional<SpeakerLocation> FindByName(const std::string& name, const Scene& logged, int speaker,
                                          const Scene& today) {
  const absl::StatusOr<Channels> then = ChannelsOf(logged, name);
  const absl::StatusOr<Channels> now = ChannelsOf(today, name);
  if (!then.ok() || !now.ok()) return std::nullopt;
  const auto channel = std::ranges::find(then->speakers, speaker);
  if (channel == then->speakers.end()) return std::nullopt;
  const int output = UsualOutputs(logged, *then)[channel - then->speakers.begin()];
  const std::vector<int> outputs = UsualOutputs(today, *now);
  const auto found = std::ranges::find(outputs, output);
  if (found != outputs.end()) return Locate(today, now->speakers[found - outputs.begin()]);
  // No speaker is on that output today, but the room's mute still holds.
  return SpeakerLocation{.room = Locate(today, now->speakers.back()).room,
                         .output = kMaxSpeakers + 1};
}

SpeakerLocation FindTodaysSpeaker(const Scene& logged, int speaker, const Scene& today) {
  std::vector<std::string> names = NamesOf(logged.groups);
  names.insert(names.end(), {logged.rooms[Locate(logged, speaker).room].name, ""});
  for (const std::string& name : names) {
    if (const auto location = FindByName(name, logged, speaker, today)) return *location;
  }
  return {};
}

bool HasNotMoved(const Speaker& then, const Speaker& now) {
  return then.position == now.position && then.measured == now.measured && then.role == now.role;
}

// Today's, where one of the logged subwoofers still reaches a subwoofer. Otherwise the speakers
// must keep their bass.
std::optional<double> TodaysCrossover(const Scene& logged, const RoomSpec& then,
                                      const Scene& today) {
  for (int index = 0; index < then.speakers(); ++index) {
    if (!then.layout[index].subwoofer()) continue;
    const SpeakerLocation found = FindTodaysSpeaker(logged, then.first_speaker + index, today);
    const RoomSpec& now = today.rooms[found.room];
    const Speaker& speaker = now.layout[found.index];
    if (speaker.output == found.output && speaker.subwoofer()) return now.crossover_hz;
  }
  return std::nullopt;
}

}  // namespace

absl::StatusOr<std::shared_ptr<const Scene>> WithTodaysOutputStage(
    std::shared_ptr<const Scene> logged, const Scene& today) {
  // Such a scene may have nodes of version 0.1.0, which would refuse these keys.
  if (today.revision == 1) return logged;
  SceneSource source = logged->source;
  for (const RoomSpec& then : logged->rooms) {
    const auto room_of = [&](int index) -> const RoomSpec& {
      return today.rooms[FindTodaysSpeaker(*logged, then.first_speaker + index, today).room];
    };
    const RoomSpec& now = room_of(0);
    // Its speakers may be in several of today's rooms.
    std::optional<double> ceiling_db;
    for (int index = 0; index < then.speakers(); ++index) {
      if (const std::optional<double> own = room_of(index).ceiling_db)
        ceiling_db = std::min(*own, ceiling_db.value_or(0));
    }
    const auto set = [&](const char* key, std::optional<double> was, std::optional<double> is) {
      if (was != is)
        source.overrides.push_back(
            absl::StrCat(then.name, ".", key, "=", is ? FormatNumber(*is) : "false"));
    };
    set("ceiling_db", then.ceiling_db, ceiling_db);
    if (then.Count(Speaker::Role::kSubwoofer) > 0)
      set("crossover_hz", then.crossover_hz, TodaysCrossover(*logged, then, today));
    if (std::ranges::equal(then.layout, now.layout, HasNotMoved))
      set("align", then.align, now.align);
  }
  return source == logged->source ? logged : ParseScene(std::move(source));
}

RoomMirror::RoomMirror(const TimelineRunner& live, std::shared_ptr<const Scene> logged)
    : live_(live.broadcast()), logged_(std::move(logged)) {
  live.Inspect([&](const Engine& engine) {
    todays_scene_ = engine.shared_scene();
    const Scene& today = *todays_scene_;
    for (int part = today.PartOfRoom(0); part < today.parts(); ++part)
      today_.push_back(engine.part(part).settings());
    taken_until_ = engine.now();
  });
  for (int speaker = 0; speaker < logged_->speakers(); ++speaker) {
    speakers_.push_back(FindTodaysSpeaker(*logged_, speaker, *todays_scene_));
  }
  // With no value pinned, so that every control is sent.
  for (const RoomSpec& room : logged_->rooms) {
    PartSettings& sent = sent_.emplace_back(room);
    for (int row = 0; row < room.parameters.rows(); ++row)
      sent.Put(row, {.number = sent.at(row).number});
  }
  SendChanges();
  for (const RoomSpec& room : logged_->rooms)
    waiting_.push_back({Input::Kind::kAction, room.name, "skip_fade"});
}

PartSettings RoomMirror::Mirrored(int room) const {
  const RoomSpec& spec = logged_->rooms[room];
  const auto speakers = std::span(speakers_).subspan(spec.first_speaker, spec.speakers());
  PartSettings mirrored(spec);
  for (int row = 0; row < spec.parameters.rows(); ++row) {
    const Parameter& parameter = spec.model->parameters[row];
    if (!parameter.live) continue;
    Value value{.number = today_[speakers.front().room].at(row).number,
                .source = Value::Source::kHand};
    for (int i = 0; i < std::ssize(speakers); ++i) {
      const double today = today_[speakers[i].room].at(row).item(speakers[i].output - 1);
      if (parameter.max_items == 0) {
        value.number = parameter.name == "mute" ? std::max(value.number, today)
                                                : std::min(value.number, today);
      } else if (today != value.number) {
        value.Assign(spec.layout[i].output - 1, today, value.source);
      }
    }
    mirrored.Put(row, std::move(value));
  }
  // A logged route or cue could open a room that is closed today.
  const int open = spec.parameters.RowOf("open");
  if (spec.IsAutomated(open) && !mirrored.at(open).on()) {
    mirrored.Put(spec.parameters.RowOf("mute"), {.number = 1, .source = Value::Source::kHand});
  }
  return mirrored;
}

void RoomMirror::SendChanges() {
  for (int room = 0; room < std::ssize(sent_); ++room) {
    PartSettings wanted = Mirrored(room);
    for (Input& input : InputsBetween(sent_[room], wanted)) {
      HoldMute(*logged_, input);
      waiting_.push_back(std::move(input));
    }
    sent_[room] = std::move(wanted);
  }
}

void RoomMirror::ForwardAction(const Input& action, int todays_room) {
  for (const RoomSpec& room : logged_->rooms) {
    for (int i = 0; i < room.speakers(); ++i) {
      const SpeakerLocation& today = speakers_[room.first_speaker + i];
      if (today.room != todays_room || (action.index && *action.index != today.output)) continue;
      waiting_.push_back({action.kind, room.name, action.name,
                          action.index ? std::optional(room.layout[i].output) : std::nullopt,
                          action.values});
      break;
    }
  }
}

std::vector<Input> RoomMirror::Take() {
  const Scene& today = *todays_scene_;
  while (const std::optional<OutgoingBlock> outgoing = live_->Read(taken_until_)) {
    taken_until_ = outgoing->block->end;
    for (const auto& [tick, input] : outgoing->block->inputs) {
      if (!IsForRoom(today, input)) continue;
      const absl::StatusOr<Resolved> found = Resolve(today, input);
      if (!found.ok()) continue;
      const int room = found->target - today.PartOfRoom(0);
      if (input.is_setting()) {
        today_[room].Apply(input, *found);
        SendChanges();
      } else {
        ForwardAction(input, room);
      }
    }
  }
  return std::exchange(waiting_, {});
}

}  // namespace temblor::server
