#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <span>

#include "engine/timeline/engine.h"
#include "server/log/records.h"

namespace temblor::server {

struct LogOptions {
  std::filesystem::path file;
  // Removes what is older, including the start of the session that is playing.
  std::optional<absl::Duration> retention;

  // How often the writer commits unasked, and tries a failing disk again.
  std::chrono::milliseconds commit_interval{2000};
  // How much may wait in memory for a disk that is full or stuck.
  size_t max_backlog_bytes = 32 << 20;
  // How far another program's unfinished read may make the write-ahead file grow.
  int64_t max_wal_bytes = 64 << 20;
};

struct LogHealth {
  struct Alarm {
    std::string kind;  // "log_failing", "log_damaged" or "disk_filling".
    std::string message;
  };

  bool writing = false;
  int64_t size_bytes = 0;
  int64_t free_bytes = 0;
  std::vector<Alarm> alarms;
};

// Writes the session log from a thread of its own, through the file's only writing connection. Only
// Open, Flush and the destructor wait for the disk.
//
// When the disk fails, records wait in memory and are written once it works again. If too many
// wait, or the file is damaged and has to be set aside, the timeline goes on as a new session.
class LogWriter {
 public:
  // Is called on the writer's thread, and must not wait. An error is DataLoss.
  using Committed = std::function<void(const absl::Status&)>;

  // Fails only for a file that is not a session log, is from a newer version, or has a writer
  // already. Any other trouble becomes an alarm. `clock` must outlive the writer.
  static absl::StatusOr<std::unique_ptr<LogWriter>> Open(const LogOptions& options,
                                                         const Clock& clock = SystemClock());
  // Writes what is waiting. A session that was not ended can be resumed.
  virtual ~LogWriter() = default;

  // One thread at a time may call these four. `sounds_at` is when engine.now() reaches the
  // speakers.

  // Starts a session from the engine as it stands.
  virtual void Begin(const Engine& engine, std::string timeline, LocalTime sounds_at) = 0;
  // Carries on a logged session instead. The engine must stand at session.end; see SessionPlayer.
  virtual void Resume(const Engine& engine, const SessionInfo& session, LocalTime sounds_at) = 0;
  // Call after every Engine::Advance, with that tick's inputs in order. It takes the events and the
  // loudness from the engine, and the state when one is due.
  virtual void Record(const Engine& engine, LocalTime sounds_at,
                      std::span<const LoggedInput> inputs) = 0;
  virtual void End(const Engine& engine) = 0;

  // Any thread may call the rest.

  // Commits at once all that was recorded or kept so far, and tells how that went.
  virtual void Commit(Committed done) = 0;
  // Commit, and waits for it.
  absl::Status Flush();

  // The number of the latest session, once its beginning is committed.
  virtual std::optional<int64_t> session() const = 0;
  virtual LogHealth health() const = 0;
  // Whether this is among the last few thousand sensor events recorded, in this run or before.
  virtual bool HasEvent(const std::string& event_id) const = 0;

  // Keeps any bytes across restarts, such as ("trim", a node's name, "2.5"), or forgets them.
  virtual void Keep(const std::string& kind, const std::string& name,
                    std::optional<std::string> value) = 0;
  virtual KeptValues Kept(const std::string& kind) const = 0;
};

}  // namespace temblor::server
