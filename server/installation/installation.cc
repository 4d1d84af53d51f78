#include "server/installation/installation.h"

#include "base/version.h"
#include "server/installation/node_trims.h"
#include "server/installation/replay_start.h"
#include "server/installation/session_start.h"
#include "server/log/commit_wait.h"
#include "server/status/alarm.h"
#include "server/status/server_status.h"

namespace temblor::server {

absl::StatusOr<std::unique_ptr<Installation>> Installation::Open(const Options& options,
                                                                 Clock& clock) {
  std::unique_ptr<Installation> installation;
  if (options.replay) {
    ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(options.database));
    ASSIGN_OR_RETURN(std::shared_ptr<ReplayRunner> runner, OpenReplay(reader, options, clock));
    SettingsCache settings;
    RETURN_IF_ERROR(settings.Load(reader.database()));
    installation.reset(new Installation(options, nullptr, std::move(runner), clock));
    LoadTrims(settings, installation->nodes_);
    installation->StartMonitoring();
    return installation;
  }
  LogOptions log_options{.file = options.database};
  if (options.keep_days) log_options.retention = absl::Hours(24) * *options.keep_days;
  ASSIGN_OR_RETURN(std::unique_ptr<LogWriter> writer, LogWriter::Open(log_options, clock));
  LogWriter& log = *writer;
  ASSIGN_OR_RETURN(const std::shared_ptr<LiveRunner> runner, OpenLive(options, log, clock));
  installation.reset(new Installation(options, std::move(writer), runner, clock));
  installation->reloader_.emplace(runner, installation->options_, installation->timelines_, log,
                                  clock);
  LoadTrims(log.settings(), installation->nodes_);
  runner->AwaitKeptSettings();
  installation->notifier_.emplace(options.alarms, log.settings(), clock);
  installation->StartMonitoring();
  if (options.watcher) {
    installation->watcher_ = std::jthread([&reloader = *installation->reloader_, &clock,
                                           file = options.watcher](const std::stop_token& stop) {
      file->Run(clock, stop, [&] { reloader.ReloadSaved(); });
    });
  }
  return installation;
}

Installation::Installation(Options options, std::unique_ptr<LogWriter> log,
                           std::shared_ptr<TimelineRunner> primary, Clock& clock)
    : options_(std::move(options)),
      clock_(clock),
      log_(std::move(log)),
      timelines_(std::move(primary), clock),
      nodes_(clock),
      sensors_(clock),
      rooms_(options_.alarms.rooms, clock) {}

void Installation::StartMonitoring() {
  monitor_ = std::jthread([this](const std::stop_token& stop) {
    while (clock_.SleepFor(RoomMonitor::kObserveEvery, stop)) {
      sensors_.Follow(*scene());
      const v1::Status status = Describe();
      nodes_.ForgetUnneeded(status);
      rooms_.Observe(status);
      if (notifier_) notifier_->Observe(status, rooms_.Undecided());
    }
  });
}

void Installation::Close(ShutdownMode mode) {
  watcher_ = {};
  monitor_ = {};
  if (notifier_) notifier_->Stop();
  timelines_.Close();
  if (reloader_ && mode == ShutdownMode::kLeavePlaying) {
    reloader_->live()->runner()->Leave();
  } else {
    if (timelines_.Audible() != timelines_.primary()) timelines_.Audible()->End();
    timelines_.primary()->End();
  }
  timelines_.NotifyReaders();
  if (log_) CommitWithin(*log_).IgnoreError();
}

absl::StatusOr<SceneReloader*> Installation::reloader() {
  if (!reloader_) return absl::FailedPreconditionError("this server only replays a logged session");
  return &*reloader_;
}

absl::StatusOr<std::shared_ptr<LiveSession>> Installation::live() {
  ASSIGN_OR_RETURN(const SceneReloader* const holder, reloader());
  return holder->live();
}

v1::Status Installation::Describe() const {
  v1::Status status;
  status.set_version(Version());
  status.set_unix_ms(absl::ToUnixMillis(clock_.WallTime()));
  const std::shared_ptr<TimelineRunner> audible = timelines_.Audible();
  DescribeRunner(*audible, status);
  nodes_.Describe(*audible->broadcast()->scene(), status);
  sensors_.Describe(*scene(), status);
  rooms_.Describe(*audible->broadcast()->scene(), status);
  if (log_) DescribeLog(log_->health(), status);
  if (reloader_) reloader_->Describe(status);
  if (notifier_) notifier_->Describe(status);
  Subsume(status, "server_behind", {"node_coasting"});
  Subsume(status, "log_failing", {"disk_filling", "log_incomplete"});
  status.set_editable(editable());
  return status;
}

}  // namespace temblor::server
