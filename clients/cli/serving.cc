#include "clients/cli/serving.h"

#include "clients/cli/access_options.h"
#include "clients/dashboard/files.h"

namespace temblor::cli {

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

void ServingOptions::AddLiveTo(Command& command) {
  command.Flag("--continue", options_.carry_on, "Start where this scene's last session ended")
      .Number("--keep-days", "DAYS", options_.keep_days, 0.01, 36500,
              "Remove what is older from the log (default: keep everything)");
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
  options.load_scene = [scene] { return scene.LoadForServing(); };
  ASSIGN_OR_RETURN(options.scene, scene.LoadForServing());
  return server::Server::Start(options);
}

absl::StatusOr<std::unique_ptr<server::Server>> ServingOptions::StartReplay(
    server::ReplayStart start) const {
  server::Options options = Completed();
  options.replay = std::move(start);
  return server::Server::Start(options);
}

}  // namespace temblor::cli
