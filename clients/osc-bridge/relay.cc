#include "clients/osc-bridge/relay.h"

#include "base/clock.h"
#include "base/log.h"
#include "engine/core/names.h"

namespace temblor::osc {

absl::Status Relay::Run(std::stop_token stop) {
  ThrottledLog log_outage("osc", std::chrono::minutes(1));
  while (true) {
    absl::Status status = Watch(stop);
    if (stop.stop_requested()) return absl::OkStatus();
    if (status.ok()) continue;
    if (absl::IsInvalidArgument(status) && !outbound_) return status;
    log_outage(status.message(), "; trying again");
    sending_ = false;
    wanted_.clear();
    SystemClock().SleepFor(std::chrono::milliseconds(250), stop);
  }
}

// Returns OK when it is time to watch other outputs.
absl::Status Relay::Watch(const std::stop_token& stop) {
  v1::WatchRequest request;
  request.set_frames_per_second(options_.frames_per_second);
  for (const std::string& output : wanted_) request.add_outputs(output);
  grpc::ClientContext context;
  const auto reader = viewer_->Watch(&context, request);
  const std::stop_callback cancel(stop, [&context] { context.TryCancel(); });

  for (v1::WatchFrame frame; reader->Read(&frame);) {
    if (frame.has_scene()) {
      const std::vector<std::string> watched = wanted_;
      absl::Status status = ApplyScene(frame.scene());
      if (!status.ok() || wanted_ != watched) {
        context.TryCancel();
        while (reader->Read(&frame)) continue;
        reader->Finish();
        return status;
      }
    }
    if (!outbound_) continue;
    Forward(frame);
    if (!std::exchange(sending_, true)) Log("osc", "following ", Quoted(mirror_.scene().title()));
  }
  RETURN_IF_ERROR(FromGrpc(reader->Finish(), options_.server));
  return absl::UnavailableError("the server has stopped");
}

// A later scene, such as a replay's, may lack what the options name, and the bridge must stay up.
absl::Status Relay::ApplyScene(const v1::SceneDescription& scene) {
  if (!outbound_) RETURN_IF_ERROR(Outbound::Check(scene, options_.selection));
  wanted_ = outbound_.emplace(scene, options_.selection).Wanted();
  return absl::OkStatus();
}

void Relay::Forward(const v1::WatchFrame& frame) {
  const bool was_cut_short = outbound_->cut_short();
  std::vector<Message> messages = outbound_->Translate(frame);
  destinations_.Send(messages);
  const std::vector<SceneMirror::Row> changed = mirror_.Apply(frame);
  if (frame.has_scene()) feedback_.clear();
  FeedBack(changed);
  query_.Show({mirror_, frame.has_scene(), changed, outbound_->TakeShapes(), std::move(messages)});
  if (outbound_->cut_short() && !was_cut_short) {
    Log("osc", "some particles or voices are left out; raise --most to send them");
  }
}

void Relay::FeedBack(std::span<const SceneMirror::Row> changed) {
  const Selection& selection = options_.selection;
  if (!selection.plain_feedback && !selection.fader_feedback) return;
  const auto interest = [&selection](const Address& address) {
    const bool fader = address.form == Form::kFader;
    return (fader ? selection.fader_feedback : selection.plain_feedback) ? address.Path() : "";
  };
  const std::set<std::string> hosts = destinations_.Hosts();
  std::erase_if(feedback_, [&hosts](const auto& entry) { return !hosts.contains(entry.first); });
  for (const std::string& host : hosts) {
    const auto [entry, is_new] = feedback_.try_emplace(host, guard_);
    Feedback& feedback = entry->second;
    if (is_new) feedback.Changed(mirror_.AllRows());
    feedback.Changed(changed);
    destinations_.SendToHost(host, feedback.TakeDue(mirror_, host, interest));
  }
}

}  // namespace temblor::osc
