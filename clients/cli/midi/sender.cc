#include "clients/cli/midi/sender.h"

#include "base/log.h"
#include "clients/cli/midi/note_mapping.h"
#include "clients/cli/midi/output_port.h"
#include "clients/cli/midi/tick_clock.h"
#include "engine/core/names.h"
#include "engine/synthesis/limiter.h"
#include "proto/connection.h"
#include "temblor/v1/watch.grpc.pb.h"

namespace temblor::midi {
namespace {

using namespace std::chrono_literals;

constexpr double kNoteFramesPerSecond = 200;
// For the network and JACK's buffers. The scene's lead_ms may allow less.
constexpr int kAheadMs = 250;
// After a stall, such notes would all come at once.
constexpr auto kLatestNote = 200ms;

class Sender {
 public:
  Sender(const std::shared_ptr<grpc::Channel>& channel, const SenderOptions& options)
      : viewer_(channel),
        options_(options),
        port_(options.port),
        scheduler_(options.selection.bend, options.selection.most_per_second) {}

  absl::Status Run(const std::stop_token& stop) {
    ThrottledLog log_outage("midi", 1min);
    while (true) {
      const absl::Status status = Watch(stop);
      Play(scheduler_.Release());
      if (stop.stop_requested()) return absl::OkStatus();
      if (status.ok()) continue;
      if (absl::IsInvalidArgument(status) && !followed_) return status;
      log_outage(status.message(), "; trying again");
      outputs_.clear();
      for (const LocalTime end = SystemClock().Now() + 250ms; SystemClock().Now() < end;)
        port_.Poll(50ms);
    }
  }

 private:
  // Returns OK when it is time to watch other outputs.
  absl::Status Watch(const std::stop_token& stop) {
    v1::WatchRequest request;
    request.set_frames_per_second(kNoteFramesPerSecond);
    request.set_notes(true);
    request.set_ahead_ms(kAheadMs + static_cast<int>(std::max(-options_.offset_ms, 0.0)));
    for (const std::string& output : outputs_) request.add_outputs(output);
    grpc::ClientContext context;
    const auto reader = viewer_.Watch(&context, request);
    const std::stop_callback cancel(stop, [&context] { context.TryCancel(); });

    for (v1::WatchFrame frame; reader->Read(&frame);) {
      const LocalTime sounds = SystemClock().Now() + std::chrono::microseconds(frame.ahead_us());
      if (frame.has_scene()) {
        // Notes ring on through an edit.
        if (!frame.edited()) {
          Play(scheduler_.Release());
          ticks_ = {};
        }
        const std::vector<std::string> watched = outputs_;
        const absl::Status status = ApplyScene(frame.scene());
        if (!status.ok() || outputs_ != watched) {
          context.TryCancel();
          while (reader->Read(&frame)) continue;
          reader->Finish();
          return status;
        }
        Log("midi", "following ", Quoted(frame.scene().title()),
            mapping_->empty() ? ", which has nothing to send: see --pulse and --events" : "");
      }
      ticks_.Observe(TickAt(frame.tick()), sounds);
      port_.Poll(0ms);
      if (mapping_) Forward(frame);
    }
    RETURN_IF_ERROR(FromGrpc(reader->Finish(), options_.server));
    return absl::UnavailableError("the server has stopped");
  }

  // A later scene, such as a replay's, may lack what the options name.
  absl::Status ApplyScene(const v1::SceneDescription& scene) {
    outputs_ = mapping_.emplace(scene, options_.selection).Outputs();
    if (!followed_) RETURN_IF_ERROR(mapping_->unmet());
    if (!mapping_->unmet().ok()) Log("midi", mapping_->unmet().message());
    if (-options_.offset_ms > scene.lead_ms() * 2.0 / 3)
      Log("midi", "notes cannot be as early as --offset-ms asks; raise the scene's lead_ms");
    followed_ = true;
    return absl::OkStatus();
  }

  void Forward(const v1::WatchFrame& frame) {
    std::vector<PlannedNote> notes = mapping_->Translate(frame);
    const LocalTime now = SystemClock().Now();
    const auto is_late = [&](const PlannedNote& note) {
      return ticks_.When(note.tick) + kLatestNote < now;
    };
    if (std::erase_if(notes, is_late) > 0) log_late_("some notes came too late, and are left out");
    const int64_t left_out = scheduler_.left_out();
    Play(scheduler_.Advance(notes, TickAt(frame.tick())));
    if (left_out == 0 && scheduler_.left_out() > 0)
      Log("midi", "some notes are left out; raise --most to send them");
  }

  void Play(const std::vector<TickMessage>& messages) {
    // A node's limiter delays the sound.
    const auto offset =
        kLookAhead + std::chrono::round<std::chrono::microseconds>(1ms * options_.offset_ms);
    std::vector<TimedMidi> timed;
    timed.reserve(messages.size());
    for (const auto& [tick, message] : messages)
      timed.push_back({ticks_.When(tick) + offset, message});
    port_.Play(timed);
  }

  v1::Viewer::Stub viewer_;
  const SenderOptions& options_;
  OutputPort port_;
  NoteScheduler scheduler_;
  TickClock ticks_;
  std::optional<NoteMapping> mapping_;
  std::vector<std::string> outputs_;
  bool followed_ = false;  // Whether a scene has had all that the options name.
  ThrottledLog log_late_{"midi", 1min};
};

}  // namespace

absl::Status SendNotes(const SenderOptions& options, std::stop_token stop) {
  ASSIGN_OR_RETURN(const std::shared_ptr<grpc::Channel> channel, Connect(options.server));
  return Sender(channel, options).Run(stop);
}

}  // namespace temblor::midi
