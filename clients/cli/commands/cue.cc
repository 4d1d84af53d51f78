#include <algorithm>
#include <iostream>

#include "clients/cli/remote.h"
#include "clients/cli/table.h"
#include "engine/core/duration.h"
#include "temblor/v1/control.pb.h"

namespace temblor::cli {
namespace {

std::string InWholeSeconds(int64_t ms) {
  return FormatDuration(std::chrono::floor<std::chrono::seconds>(Ticks(ms)));
}

// What is still to come is never "0s".
std::string TimeLeft(int64_t ms) { return InWholeSeconds(ms + 999); }

std::string StateOfCue(const v1::CueState& state, const std::string& name) {
  const auto cue = std::ranges::find(state.cues(), name, &v1::CueState::Cue::name);
  if (cue == state.cues().end()) return "";
  return cue->has_due_ms() ? "due in " + TimeLeft(cue->due_ms())
                           : InWholeSeconds(cue->fired_ms()) + " ago";
}

struct CueCommand {
  Remote remote;
  std::optional<std::string> name;
  bool go = false;

  absl::Status Run() const {
    if (name && go) return Invalid("give a NAME or --go, not both");
    if (!name && !go) return List();
    if (name == "") return Invalid("NAME is empty");
    v1::CueRequest request;
    request.set_name(name.value_or(""));
    ASSIGN_OR_RETURN(const auto receipt, remote.Call<v1::Receipt>("Control/Cue", request));
    std::string words;
    for (const v1::Event& event : receipt.events()) {
      if (event.instrument().empty()) absl::StrAppend(&words, "Fired ", event.source(), ".\n");
    }
    remote.Report(receipt, words);
    return absl::OkStatus();
  }

  absl::Status List() const {
    ASSIGN_OR_RETURN(const auto status,
                     remote.Call<v1::Status>("Control/GetStatus", v1::StatusRequest()));
    ASSIGN_OR_RETURN(const auto scene,
                     remote.Call<v1::SceneDescription>("Control/Describe", v1::DescribeRequest()));
    const v1::CueState& state = status.cues();
    remote.Report(
        state,
        absl::StrCat("The piece is at ", InWholeSeconds(state.piece_ms()),
                     scene.loop_ms() > 0 ? " of " + FormatDuration(Ticks(scene.loop_ms())) : "",
                     scene.cues().empty() ? ", and has no cues" : "", ".\n"));
    if (remote.json()) return absl::OkStatus();
    std::vector<std::vector<std::string>> rows = {{"", "CUE", "FIRED", "WHEN", "WHAT"}};
    for (const v1::CueDescription& cue : scene.cues()) {
      rows.push_back({cue.name() == state.standby() ? "go" : "", cue.name(),
                      StateOfCue(state, cue.name()), cue.when(), cue.what()});
    }
    if (rows.size() > 1) PrintTable(rows);
    for (const v1::CueState::Fade& fade : state.fades()) {
      std::cout << fade.parameter() << " is fading to " << fade.to() << ", for another "
                << TimeLeft(fade.length_ms() - fade.elapsed_ms()) << ".\n";
    }
    return absl::OkStatus();
  }
};

void DefineCue(Command& command) {
  auto& options = command.Keep<CueCommand>();
  command.Text("NAME", "", options.name, "The cue to fire (default: list them, and the fades)")
      .Flag("--go", options.go, "Fire the next cue by hand, as the dashboard's Go does");
  options.remote.AddTo(command);
  command.Example("temblor cue", "See where the piece has got to")
      .Example("temblor cue dusk", "Fire one now")
      .Run([&options] { return options.Run(); });
}

const Registration kCueCommand(Registration::Group::kSteer, "cue", "Fire a cue, or list them",
                               DefineCue);

}  // namespace
}  // namespace temblor::cli
