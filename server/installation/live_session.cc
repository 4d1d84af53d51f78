#include "server/installation/live_session.h"

#include <algorithm>

#include "server/log/commit_wait.h"
#include "server/steering/preset_inputs.h"

namespace temblor::server {

std::vector<LoggedInput> SentBy(const std::string& sender, std::vector<Input> inputs) {
  std::vector<LoggedInput> sent;
  sent.reserve(inputs.size());
  for (Input& input : inputs) sent.push_back({std::move(input), sender});
  return sent;
}

absl::StatusOr<Receipt> AwaitCommit(const Answer& answer) {
  if (answer.wait_for(kLongestCommit) != std::future_status::ready) {
    return absl::DeadlineExceededError("the input is not in the log yet, and may still play");
  }
  RETURN_IF_ERROR(answer.get().status());
  RETURN_IF_ERROR(Within("it plays, but is not in the log", answer.get()->logged));
  return answer.get();
}

absl::StatusOr<Receipt> LiveSession::Play(Request request, bool replaying) {
  const auto for_room = [&](const LoggedInput& each) { return IsForRoom(*scene(), each.input); };
  if (replaying &&
      (request.compose || !std::all_of(request.inputs.begin(), request.inputs.end(), for_room))) {
    return absl::FailedPreconditionError("the rooms are hearing a replay; return to live first");
  }
  return AwaitCommit(runner_->Submit(std::move(request)));
}

std::vector<Presets::Entry> LiveSession::ListPresets() const {
  return Presets(*scene(), log_.settings()).List();
}

absl::StatusOr<Presets::Recalled> LiveSession::LoadPreset(const std::string& name) {
  return Presets(*scene(), log_.settings()).Load(name);
}

absl::StatusOr<Receipt> LiveSession::RecallPreset(Presets::Recalled preset, Fade fade,
                                                  const std::string& sender, bool replaying) {
  const auto faded = [sender, fade](std::vector<Input> inputs) {
    for (Input& input : inputs) input.fade = fade;
    return SentBy(sender, std::move(inputs));
  };
  Request request;
  if (preset.from_scene) {
    request.inputs = faded(std::move(preset.inputs));
  } else {
    request.compose = [faded, inputs = std::move(preset.inputs)](const PendingSettings& now) {
      return faded(ChangesForPreset(now, inputs));
    };
  }
  ASSIGN_OR_RETURN(Receipt receipt, Play(std::move(request), replaying));
  receipt.notes.insert(receipt.notes.begin(), preset.notes.begin(), preset.notes.end());
  return receipt;
}

absl::StatusOr<Receipt> LiveSession::FireCue(const std::string& name, const std::string& sender,
                                             bool replaying) {
  const auto compose = [name, sender](const PendingSettings& now) {
    Input input{Input::Kind::kCue, name};
    std::optional<int> cue = now.engine().cues().Standby();
    if (!name.empty()) {
      const absl::StatusOr<Resolved> found = Resolve(now.scene(), input);
      cue = found.ok() ? std::optional(found->target) : std::nullopt;
    }
    if (cue) input.target = now.scene().cues[*cue].name;
    return SentBy(sender, {input});
  };
  return Play({.compose = compose}, replaying);
}

absl::Status LiveSession::SavePreset(const std::string& name, bool with_combination) {
  const SceneSettings now = runner_->CopySettings();
  {
    const std::lock_guard lock(presets_mutex_);
    RETURN_IF_ERROR(Presets(*now.scene, log_.settings())
                        .Save(name, CapturePreset(*now.scene, now.parts, with_combination)));
  }
  return CommitWithin(log_);
}

absl::Status LiveSession::DeletePreset(const std::string& name) {
  {
    const std::lock_guard lock(presets_mutex_);
    RETURN_IF_ERROR(Presets(*scene(), log_.settings()).Delete(name));
  }
  return CommitWithin(log_);
}

}  // namespace temblor::server
