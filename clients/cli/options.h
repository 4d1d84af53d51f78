// Options that several commands share, so that they read and behave alike.
#pragma once

#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "clients/cli/command.h"
#include "clients/cli/input_files.h"
#include "engine/scene/scene.h"
#include "proto/endpoint.h"

namespace temblor::cli {

// SCENE and `--set`.
struct SceneOptions {
  std::optional<std::string> scene;  // Default: quicksand.
  std::vector<std::string> overrides;

  std::string name() const { return scene.value_or("quicksand"); }

  void AddTo(Command& command);
  // Adds what it has read to `inputs`.
  absl::StatusOr<std::shared_ptr<const Scene>> Load(InputFiles* inputs = nullptr) const;
  // Also refuses what can be rendered, but is too large for a server.
  absl::StatusOr<std::shared_ptr<const Scene>> LoadForServing() const;
};

// `--seconds`, for a command that runs until it is stopped.
struct Lifetime {
  std::optional<double> seconds;

  void AddTo(Command& command);
  // Starts the count. The token also stops on SIGINT and SIGTERM.
  std::stop_token Start() const;
};

// `--server`, and the invitation. Its file is added to `inputs`.
void AddServerOptions(Command& command, Endpoint& server, InputFiles* inputs = nullptr);

// `--db`. Gives `path` its default.
void AddDatabaseOption(Command& command, std::string& path);

// `--json`.
void AddJsonOption(Command& command, bool& json);

}  // namespace temblor::cli
