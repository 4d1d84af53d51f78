#include "server/watch/frame_maker.h"

#include "proto/convert.h"
#include "proto/describe.h"
#include "server/watch/frame_voices.h"
#include "temblor/v1/watch.pb.h"

namespace temblor::server {
namespace {

constexpr size_t kMaxEventsPerFrame = 10000;

}  // namespace

FrameMaker::FrameMaker(const FeedInfo& feed, const v1::WatchRequest& request, TimeOfDay time_of_day,
                       const std::optional<BinauralWatch>& binaural)
    : feed_(feed),
      outputs_(request.outputs().begin(), request.outputs().end()),
      trail_addresses_(request.trails().begin(), request.trails().end()),
      time_of_day_(std::move(time_of_day)),
      voices_(request.voices()),
      watch_id_(binaural ? binaural->entry->id() : "") {
  const std::shared_ptr<const Scene>& scene = feed.scene;
  unmet_ = Follow(scene);
  if (request.notes()) notes_.emplace();
  if (request.mixer()) mixer_.emplace();
  auto monitor = AudioMonitor::Create(scene, request.levels(), request.listen(), binaural);
  unmet_.Update(monitor.status());
  if (!monitor.ok()) monitor = AudioMonitor::Create(scene, request.levels(), "");
  monitor_ = std::move(monitor).value_or(AudioMonitor());
}

absl::Status FrameMaker::Follow(const std::shared_ptr<const Scene>& scene) {
  taps_ = {};
  trails_ = {};
  feed_.scene = scene;
  introduced_ = false;
  shown_.assign(scene->parts(), std::nullopt);
  absl::Status unmet;
  for (const std::string& address : outputs_) unmet.Update(taps_.Add(*scene, address));
  for (const std::string& address : trail_addresses_) unmet.Update(trails_.Add(*scene, address));
  return unmet;
}

void FrameMaker::Show(const EngineReplica& replica) {
  const Engine& engine = replica.engine();
  if (engine.shared_scene() != feed_.scene) Follow(engine.shared_scene()).IgnoreError();
  monitor_.Render(replica);
  taps_.CountPulses(engine);
  trails_.Extend(engine);
  if (notes_) notes_->Collect(engine, taps_);
  if (mixer_) mixer_->Collect(engine);
  KeepEvents(engine);
}

void FrameMaker::WarmUp(const EngineReplica& replica) {
  monitor_.Render(replica);
  monitor_.TakeLevels();
  monitor_.TakeAudio();
}

void FrameMaker::KeepEvents(const Engine& engine) {
  if (events_.size() >= kMaxEventsPerFrame) return;
  events_.insert(events_.end(), engine.events().begin(), engine.events().end());
}

v1::WatchFrame FrameMaker::Take(const Engine& engine) {
  v1::WatchFrame frame;
  frame.set_tick(Count(engine.now()));
  if (!std::exchange(introduced_, true)) {
    frame.mutable_session()->set_id(feed_.session);
    frame.mutable_session()->set_timeline(feed_.timeline);
    frame.mutable_session()->set_replay(feed_.replay);
    *frame.mutable_scene() = Describe(*feed_.scene);
    frame.set_watch_id(watch_id_);
    frame.set_edited(std::exchange(begun_, true));
  }
  if (v1::CueState cues = DescribeCues(engine); !feed_.scene->cues.empty() || !cues.fades().empty())
    *frame.mutable_cues() = std::move(cues);
  AddChangedParts(engine, frame);
  for (const OutputTaps::Reading& reading : taps_.Take(engine)) {
    v1::WatchFrame::Output& output = *frame.add_outputs();
    output.set_instrument(std::string(reading.part));
    output.set_name(std::string(reading.name));
    output.mutable_values()->Add(reading.values.begin(), reading.values.end());
  }
  for (const OutputTrails::Trail& taken : trails_.Take()) {
    v1::WatchFrame::Trail& trail = *frame.add_trails();
    trail.set_address(taken.address);
    trail.mutable_values()->Add(taken.values.begin(), taken.values.end());
  }
  for (const Event& event : std::exchange(events_, {})) {
    (*frame.add_events() = ToProto(event))
        .set_unix_ms(absl::ToUnixMillis(time_of_day_(event.tick)));
  }
  if (notes_) notes_->MoveTo(engine.scene(), frame);
  if (mixer_) mixer_->MoveTo(engine, frame);
  if (voices_) AddVoices(engine, frame);
  for (const float level : monitor_.TakeLevels()) frame.add_levels(level);
  frame.set_audio(monitor_.TakeAudio());
  return frame;
}

void FrameMaker::AddChangedParts(const Engine& engine, v1::WatchFrame& frame) {
  for (int index = 0; index < std::ssize(shown_); ++index) {
    const Part& part = engine.part(index);
    ShownPart now{.combination = part.combination(), .fades = part.fades().running()};
    for (int row = 0; row < std::ssize(part.parameters().table()); ++row) {
      now.values.push_back(part.parameters().at(row));
      now.overrides.push_back(part.model().OverrideOf(part.parameters().table()[row].name));
    }
    if (shown_[index] == now) continue;
    shown_[index] = std::move(now);
    *frame.add_parts() = Describe(part);
  }
}

}  // namespace temblor::server
