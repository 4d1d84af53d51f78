#include "server/installation/installation.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>

#include "base/log.h"
#include "base/version.h"
#include "engine/core/names.h"
#include "server/installation/session_start.h"
#include "server/log/commit.h"
#include "server/log/session_lookup.h"
#include "server/log/settings_cache.h"
#include "server/status/alarm.h"
#include "server/status/describe.h"
#include "server/status/outside_text.h"
#include "server/steering/kept_rooms.h"
#include "server/timeline/replay_runner.h"

namespace temblor::server {
namespace {

constexpr const char* kTrimKind = "trim";
constexpr size_t kMaxTrims = 2 * kMaxNodes;

absl::StatusOr<std::shared_ptr<ReplayRunner>> OpenReplay(const LogReader& reader,
                                                         const Options& options,
                                                         const Clock& clock) {
  ASSIGN_OR_RETURN(const SessionInfo session, FindSession(reader, options.replay->session));
  ASSIGN_OR_RETURN(const Tick from, FindMoment(reader, session, options.replay->from));
  return ReplayRunner::Open(reader, {session.id, from, options.lead}, clock);
}

}  // namespace

absl::StatusOr<Receipt> AwaitCommit(const Answer& answer) {
  if (answer.wait_for(kLongestCommit) != std::future_status::ready) {
    return absl::DeadlineExceededError("the input is not in the log yet, and may still play");
  }
  RETURN_IF_ERROR(answer.get().status());
  RETURN_IF_ERROR(Within("it plays, but is not in the log", answer.get()->logged));
  return answer.get();
}

absl::StatusOr<std::unique_ptr<Installation>> Installation::Open(const Options& options,
                                                                 Clock& clock) {
  if (options.replay) {
    ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(options.database));
    ASSIGN_OR_RETURN(std::shared_ptr<ReplayRunner> runner, OpenReplay(reader, options, clock));
    SettingsCache cache;
    RETURN_IF_ERROR(cache.Load(reader.database()));
    return std::unique_ptr<Installation>(
        new Installation(options, nullptr, runner, cache.Kept(kTrimKind), clock));
  }
  LogOptions log_options{.file = options.database};
  if (options.keep_days) log_options.retention = absl::Hours(24) * *options.keep_days;
  ASSIGN_OR_RETURN(std::unique_ptr<LogWriter> log, LogWriter::Open(log_options, clock));
  ASSIGN_OR_RETURN(std::shared_ptr<LiveRunner> runner, OpenLive(options, *log, clock));
  const KeptValues trims = log->settings().Kept(kTrimKind);
  std::unique_ptr<Installation> installation(
      new Installation(options, std::move(log), runner, trims, clock));
  installation->SetLive(std::move(runner));
  return installation;
}

Installation::Installation(Options options, std::unique_ptr<LogWriter> log,
                           std::shared_ptr<TimelineRunner> primary, const KeptValues& trims,
                           Clock& clock)
    : options_(std::move(options)),
      clock_(clock),
      log_(std::move(log)),
      timelines_(std::move(primary), clock),
      nodes_(clock),
      sensors_(clock) {
  for (const auto& [node, text] : trims) {
    double latency_ms = 0;
    if (absl::SimpleAtod(text, &latency_ms)) nodes_.SetTrim(node, latency_ms);
  }
}

void Installation::Close(ShutdownMode mode) {
  const std::lock_guard lock(reload_mutex_);
  timelines_.Close();
  if (log_ && mode == ShutdownMode::kLeavePlaying) {
    (*live())->runner->Leave();
  } else {
    if (timelines_.Audible() != timelines_.primary()) timelines_.Audible()->End();
    timelines_.primary()->End();
  }
  timelines_.NotifyReaders();
  if (log_) CommitWithin(*log_).IgnoreError();
}

void Installation::SetLive(std::shared_ptr<LiveRunner> runner) {
  const std::lock_guard lock(mutex_);
  live_ = std::make_shared<Live>(std::move(runner), *log_, clock_);
}

absl::StatusOr<std::shared_ptr<Live>> Installation::live() const {
  const std::lock_guard lock(mutex_);
  if (!live_) return absl::FailedPreconditionError("this server only replays a logged session");
  return live_;
}

absl::StatusOr<Receipt> Installation::Play(Request request) {
  ASSIGN_OR_RETURN(const std::shared_ptr<Live> session, live());
  std::vector<Input> inputs;
  inputs.reserve(request.inputs.size());
  for (const LoggedInput& logged : request.inputs) inputs.push_back(logged.input);
  const auto for_room = [&](const Input& input) { return IsForRoom(session->scene(), input); };
  if (replaying() && !std::all_of(inputs.begin(), inputs.end(), for_room)) {
    return absl::FailedPreconditionError("the rooms are hearing a replay; return to live first");
  }
  const Answer answer = session->runner->Submit(std::move(request));
  absl::StatusOr<Receipt> receipt = AwaitCommit(answer);
  if (!receipt.ok() && !absl::IsDataLoss(receipt.status())) return receipt;

  const bool kept = session->runner->Inspect(
      [&](const Engine& engine) { return KeepRoomSettings(engine, inputs, *log_); });
  if (kept && receipt.ok()) RETURN_IF_ERROR(CommitWithin(*log_));
  return receipt;
}

absl::Status Installation::SetTrim(const std::string& node, double latency_ms) {
  RETURN_IF_ERROR(live().status());
  RETURN_IF_ERROR(CheckLabel("the node's name", node));
  if (node.empty()) return Invalid("a trim needs the name of a node");
  if (std::isnan(latency_ms) || std::abs(latency_ms) > kMaxTrimMs) {
    return Invalid("a trim is from ", -kMaxTrimMs, " to ", kMaxTrimMs, " ms, not ", latency_ms);
  }
  const std::string key = absl::AsciiStrToLower(node);
  const KeptValues trims = log_->settings().Kept(kTrimKind);
  if (trims.size() >= kMaxTrims && !trims.contains(key)) {
    return absl::ResourceExhaustedError("too many nodes have a trim; set some to 0");
  }
  nodes_.SetTrim(node, latency_ms);
  log_->settings().Keep(kTrimKind, key,
                        latency_ms == 0 ? std::nullopt : std::optional(FormatNumber(latency_ms)));
  return CommitWithin(*log_);
}

absl::StatusOr<Tick> Installation::StartReplay(const v1::StartReplayRequest& request) {
  RETURN_IF_ERROR(live().status());
  // The session to be replayed may be the one that is playing.
  CommitWithin(*log_).IgnoreError();
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(options_.database));
  ASSIGN_OR_RETURN(const SessionInfo session, reader.Session(request.session()));
  Tick from = TickAt(request.from_tick());
  if (!request.from().empty()) {
    ASSIGN_OR_RETURN(from, FindMoment(reader, session, request.from()));
  }
  const std::shared_ptr<const TimelineRunner> primary = timelines_.primary();
  ReplayRunner::Setup setup{session.id, from, primary->broadcast()->lead(), RoomMirror(*primary)};
  ASSIGN_OR_RETURN(std::shared_ptr<ReplayRunner> runner,
                   ReplayRunner::Open(reader, std::move(setup), clock_));
  from = std::max(from, session.first);
  Log("server", "the rooms hear session ", session.id, " from tick ", Count(from));
  RETURN_IF_ERROR(timelines_.StartReplay(std::move(runner)));
  return from;
}

absl::StatusOr<bool> Installation::PlayChangedScene() {
  ASSIGN_OR_RETURN(const std::shared_ptr<const Scene> changed, options_.load_scene());
  if (changed->source == scene()->source) return false;
  ASSIGN_OR_RETURN(Engine engine, Engine::Start(changed));
  RETURN_IF_ERROR(timelines_.ReplacePrimary([&] {
    auto runner = BeginLive(std::move(engine), kFadeOut, options_, *log_, clock_);
    SetLive(runner);
    return runner;
  }));
  return true;
}

absl::StatusOr<bool> Installation::Reload() {
  RETURN_IF_ERROR(live().status());
  if (!options_.load_scene) return absl::FailedPreconditionError("this server has no scene file");
  const std::lock_guard reload_lock(reload_mutex_);
  absl::StatusOr<bool> changed = PlayChangedScene();
  if (!changed.ok()) {
    Log("server", "the old scene plays on: ", changed.status().message());
  } else if (*changed) {
    Log("server", "playing the changed scene as session ", log_->session().value_or(0));
  } else {
    Log("server", "the scene has not changed");
  }
  const std::lock_guard lock(mutex_);
  last_reload_ = changed.status();
  return changed;
}

v1::Status Installation::Describe() const {
  v1::Status status;
  status.set_version(Version());
  status.set_unix_ms(absl::ToUnixMillis(clock_.WallTime()));
  const std::shared_ptr<TimelineRunner> audible = timelines_.Audible();
  DescribeRunner(*audible, status);
  nodes_.Describe(audible->broadcast()->scene(), status);
  sensors_.Describe(*scene(), status);
  if (log_) DescribeLog(log_->health(), status);
  const std::lock_guard lock(mutex_);
  if (!last_reload_.ok()) {
    RaiseAlarm(status, "reload_failed", "",
               "The scene's file is wrong, so the old scene plays on, and the server would not "
               "start again: ",
               last_reload_.message());
  }
  return status;
}

}  // namespace temblor::server
