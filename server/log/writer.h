#pragma once

#include <memory>
#include <span>

#include "engine/timeline/engine.h"
#include "server/log/commit_thread.h"
#include "server/log/records.h"
#include "server/log/tick_recorder.h"

namespace temblor::server {

// Writes the session log from a thread of its own, through the file's only writing connection. Only
// Open, Flush and the destructor wait for the disk.
//
// When the disk fails, records wait in memory and are written once it works again. If too many
// wait, or the file is damaged and has to be set aside, the timeline goes on as a new session.
//
// The destructor writes what is waiting. A session that was not ended can be resumed.
class LogWriter {
 public:
  using Committed = CommitThread::Committed;

  // Fails only for a file that is not a session log, is from a newer version, or has a writer
  // already. Any other trouble becomes an alarm. `clock` must outlive the writer.
  static absl::StatusOr<std::unique_ptr<LogWriter>> Open(const LogOptions& options,
                                                         const Clock& clock = SystemClock());

  // One thread at a time may call these six. `sounds_at` is when engine.now() reaches the
  // speakers.

  // Starts a session from the engine as it stands.
  void Begin(const Engine& engine, std::string timeline, LocalTime sounds_at);
  // Carries on a logged session instead. The engine must stand at session.end; see SessionPlayer.
  void Resume(const Engine& engine, const SessionInfo& session, LocalTime sounds_at);
  // Call after every Engine::Advance, with that tick's inputs in order. It takes the events and the
  // loudness from the engine, and the state when one is due.
  void Record(const Engine& engine, LocalTime sounds_at, std::span<const LoggedInput> inputs);
  // Call between ticks, once the engine has another scene.
  void RecordEdit(const Engine& engine, const std::string& sender);
  // Logs the state now, so that a restart need not compute what came before.
  void RecordState(const Engine& engine);
  void End(const Engine& engine);

  // Any thread may call the rest.

  // Commits at once all that was recorded or kept so far, and tells how that went.
  void Commit(Committed done) { thread_.Commit(std::move(done)); }
  // Commit, and waits for it.
  absl::Status Flush();

  // The number of the latest session, once its beginning is committed.
  std::optional<int64_t> session() const { return thread_.session(); }
  LogHealth health() const { return health_.health(); }
  SettingsCache& settings() { return settings_; }
  const SettingsCache& settings() const { return settings_; }
  const RecentEventIds& recent_events() const { return recent_events_; }

 private:
  LogWriter(const LogOptions& options, const Clock& clock);

  void BeginSession(const Engine& engine, LocalTime sounds_at);
  void RequestFlush();

  std::optional<std::string> timeline_;  // From Begin or Resume until End.
  TickRecorder recorder_;
  BatchQueue queue_;
  SettingsCache settings_;
  RecentEventIds recent_events_;
  DiskWriter disk_;
  LogHealthMonitor health_;
  CommitThread thread_;  // Last, since it uses the others until it ends.
};

}  // namespace temblor::server
