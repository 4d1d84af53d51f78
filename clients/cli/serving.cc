#include "clients/cli/serving.h"

#include "base/log.h"
#include "base/scene_file.h"
#include "clients/cli/access_options.h"
#include "clients/dashboard/files.h"
#include "engine/core/duration.h"
#include "engine/core/names.h"

namespace temblor::cli {
namespace {

constexpr double kLongestRehearsedSeconds = 4 * 3600;

bool IsOnLoopback(const std::string& address) {
  const absl::StatusOr<HostPort> parsed = ParseHostPort(address);
  return parsed.ok() && parsed->IsLoopback();
}

}  // namespace

void ServingOptions::AddTo(Command& command) {
  command.Text("--listen", "HOST:PORT", options_.listen, "For nodes, gateways and commands")
      .Text("--http", "HOST:PORT", options_.http, "For the dashboard and metrics")
      .Flag("--no-http", no_http_, "Serve neither")
      .Text("--http-host", "NAME", options_.http_hosts,
            "Another name by which browsers reach this computer; may be repeated")
      .Number("--lead-ms", "MS", lead_ms_, server::kLeastLead.count(), server::kMostLead.count(),
              "How far to run ahead of the loudspeakers (default: the scene's lead_ms)");
  AddDatabaseOption(command, database_);
  AddAccessOptions(command, options_.access);
}

void ServingOptions::AddLiveTo(Command& command, bool edit_on_loopback) {
  edit_on_loopback_ = edit_on_loopback;
  command.Flag("--watch", watch_, "Reload the scene whenever its file is saved")
      .Flag("--edit", options_.edit,
            absl::StrCat("Let operators edit and save the scene in the dashboard",
                         edit_on_loopback ? " (default: only on loopback)" : ""));
  if (edit_on_loopback) command.Flag("--no-edit", no_edit_, "Not even on loopback");
  command.Flag("--continue", options_.carry_on, "Start where this scene's last session ended")
      .Duration("--from", from_s_, 0, kLongestRehearsedSeconds,
                "Start this far into the piece, such as 10m, and again at each `reload --restart`")
      .Number("--keep-days", "DAYS", options_.keep_days, 0.01, 36500,
              "Remove what is older from the log (default: keep everything)")
      .Text("--alarms", "FILE", alarms_file_,
            "When silence is an alarm, and where alarms are sent");
}

server::Options ServingOptions::Completed() const {
  server::Options options = options_;
  options.database = database_;
  if (lead_ms_) options.lead = Ticks(*lead_ms_);
  if (no_http_) options.http.reset();
  for (const auto& [path, bytes] : dashboard::Files()) {
    options.files[{path.data(), path.size()}] = {bytes.data(), bytes.size()};
  }
  return options;
}

absl::StatusOr<std::unique_ptr<server::Server>> ServingOptions::StartLive(
    const SceneOptions& scene) const {
  server::Options options = Completed();
  if (options.edit && no_edit_) return Invalid("give --edit or --no-edit, not both");
  if (from_s_ && options.carry_on) return Invalid("give --from or --continue, not both");
  if (from_s_) options.from = NearestTicks(*from_s_);
  // Other names are for a proxy, through which others can come.
  const bool only_here = IsOnLoopback(options.listen) && options.http_hosts.empty() &&
                         (!options.http || IsOnLoopback(*options.http));
  options.edit = options.edit || (edit_on_loopback_ && only_here && !no_edit_);
  options.scene_file = SceneFileOf(scene.name());
  options.overrides = scene.overrides;
  if (watch_ && options.scene_file)
    options.watcher = std::make_shared<FileWatcher>(*options.scene_file);
  options.load_scene = [scene] { return scene.LoadForServing(); };
  ASSIGN_OR_RETURN(options.scene, scene.LoadForServing());
  if (watch_ && !options.scene_file) {
    return Invalid("--watch needs a scene file, and ", scene.name(),
                   " is built in. Make one with: ", "temblor scenes ", scene.name(),
                   " > piece.toml");
  }
  if (alarms_file_) {
    ASSIGN_OR_RETURN(options.alarms, server::LoadAlarmSettings(*alarms_file_));
    // Only a warning, since an edit of the scene must not keep the next server from starting.
    for (const auto& [room, limits] : options.alarms.rooms.by_name) {
      const absl::Status known = FindNamed("room", room, options.scene->rooms).status();
      if (!known.ok()) Log("alarms", *alarms_file_, ": ", known.message());
    }
  }
  return server::Server::Start(options);
}

absl::StatusOr<std::unique_ptr<server::Server>> ServingOptions::StartReplay(
    server::ReplayStart start) const {
  server::Options options = Completed();
  options.replay = std::move(start);
  return server::Server::Start(options);
}

}  // namespace temblor::cli
