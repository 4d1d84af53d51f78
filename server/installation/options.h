#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/file_watcher.h"
#include "engine/scene/scene.h"
#include "server/access/options.h"
#include "server/notify/settings.h"

namespace temblor::server {

inline constexpr Ticks kLeastLead{10};
inline constexpr Ticks kMostLead{5000};

// Files for the browser, by path, such as "/index.html". The bytes must outlive the server.
using StaticFiles = std::map<string_view, string_view>;

// A logged session, from some moment on.
struct ReplayStart {
  std::string session;  // Its number, or "last".
  std::string from;     // As FindMoment takes it.
};

// What a stopping server does to the nodes.
enum class ShutdownMode {
  kFadeOut,       // The session ends.
  kLeavePlaying,  // They coast, and the next server resumes the session.
};

struct Options {
  // What to play live, unless `replay` is given.
  std::shared_ptr<const Scene> scene;
  std::optional<ReplayStart> replay;
  // Reads the scene again, for a reload.
  std::function<absl::StatusOr<std::shared_ptr<const Scene>>()> load_scene;
  std::optional<std::filesystem::path> scene_file;  // Unless it is a built-in one.
  std::vector<std::string> overrides;               // As they were given.
  std::shared_ptr<FileWatcher> watcher;             // Of that file, to reload it when it is saved.
  bool edit = false;                                // Allows the Editor service.

  std::filesystem::path database;
  std::optional<double> keep_days;  // Older parts of the log are removed.

  // HOST:PORT. Port 0 takes any free one.
  std::string listen = "127.0.0.1:7440";
  std::optional<std::string> http = "127.0.0.1:7441";
  // Names by which browsers reach this computer, besides its own.
  std::vector<std::string> http_hosts;
  StaticFiles files;
  AccessOptions access;
  AlarmSettings alarms;

  std::optional<Ticks> lead;  // Default: the scene's.
  // A new session starts from the state in which the last one of this scene ended.
  bool carry_on = false;
  // For a rehearsal: the piece starts, and restarts, this far in.
  std::optional<Ticks> from;
};

}  // namespace temblor::server
