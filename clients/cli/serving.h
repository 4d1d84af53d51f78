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
  // Those of a server that plays live. With `edit_on_loopback`, one that only this computer can
  // reach allows editing unless it is told not to.
  void AddLiveTo(Command& command, bool edit_on_loopback = false);

  absl::StatusOr<std::unique_ptr<server::Server>> StartLive(const SceneOptions& scene) const;
  absl::StatusOr<std::unique_ptr<server::Server>> StartReplay(server::ReplayStart start) const;

 private:
  server::Options Completed() const;

  server::Options options_;
  std::string database_;
  std::optional<std::string> alarms_file_;
  std::optional<double> from_s_;
  std::optional<int> lead_ms_;
  bool no_http_ = false;
  bool watch_ = false;
  bool no_edit_ = false;
  bool edit_on_loopback_ = false;
};

}  // namespace temblor::cli
