// What `serve`, `replay` and `run` share.
#pragma once

#include <memory>

#include "clients/cli/options.h"
#include "server/server.h"

namespace temblor::cli {

class ServingOptions {
 public:
  // Where to listen, who may come, and the log.
  void AddTo(Command& command);
  // `--continue` and `--keep-days`, for a server that plays live.
  void AddLiveTo(Command& command);

  absl::StatusOr<std::unique_ptr<server::Server>> StartLive(const SceneOptions& scene) const;
  absl::StatusOr<std::unique_ptr<server::Server>> StartReplay(server::ReplayStart start) const;

 private:
  server::Options Completed() const;

  server::Options options_;
  std::string database_;
  std::optional<int> lead_ms_;
  bool no_http_ = false;
};

}  // namespace temblor::cli
