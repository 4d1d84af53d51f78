#include "server/installation/session_start.h"

#include <algorithm>

#include "base/log.h"
#include "engine/core/duration.h"
#include "engine/core/names.h"
#include "engine/scene/built_in.h"
#include "engine/scene/format.h"
#include "engine/text/toml_writer.h"
#include "server/log/commit_wait.h"
#include "server/log/player.h"

namespace temblor::server {
namespace {

// Sessions further back than this are not searched for one to continue.
constexpr size_t kSessionsSearched = 100;
// Inputs that arrive this soon after a start are played in the first tick.
constexpr Ticks kFirstTickDelay{100};

constexpr const char* kEditingKind = "editing";

struct Ending {
  SessionInfo session;
  Engine engine;
  bool exact = true;  // If not, the last ticks were skipped, and only their settings applied.
  bool same_scene = true;
};

// A scene's text without what makes no difference: comments, layout, and the number of a format
// whose defaults are written out.
std::optional<std::string> MeaningOf(const SceneSource& source) {
  absl::StatusOr<Setting> document = ParseDocument(source);
  if (!document.ok()) return std::nullopt;
  document->Erase("reload");
  return WriteToml(AsFormat1(*std::move(document)));
}

bool IsBuiltIn(const SceneSource& source) {
  return std::ranges::any_of(BuiltInScenes(), [&](const BuiltInScene& scene) {
    return scene.name == source.name && scene.text == source.text;
  });
}

// The same file may be reached by another path, so its name does not count. A built-in scene goes
// by its name, since an upgrade may change its text, and must not stop the piece.
bool PlayedScene(const LogReader& reader, const SessionInfo& session, const Scene& scene) {
  if (session.imported) return false;
  const absl::StatusOr<SceneSource> logged = reader.Source(session.id);
  if (!logged.ok()) return false;
  SceneSource asked = scene.source;
  if (IsBuiltIn(asked) && logged->name == asked.name) {
    asked.text = logged->text;
    if (asked.overrides.empty()) asked.assets = logged->assets;  // It may have been edited.
  }
  return logged->assets == asked.assets && MeanTheSame(*logged, asked);
}

// Whether a reload would have been an edit. Another file may have the same name, so they must have
// an instrument in common too.
bool CanBeEditedInto(const LogReader& reader, const SessionInfo& session, const Scene& scene,
                     const LogWriter& log) {
  const bool editing = log.settings().Kept(kEditingKind)["timeline"] == session.timeline;
  if (!scene.carries_on && !editing) return false;
  const absl::StatusOr<std::shared_ptr<const Scene>> logged = reader.SceneOf(session.id);
  if (!logged.ok() || (*logged)->source.name != scene.source.name ||
      (*logged)->source.overrides != scene.source.overrides)
    return false;
  return std::ranges::any_of(scene.instruments, [&](const InstrumentSpec& instrument) {
    return FindNamed("instrument", instrument.name, (*logged)->instruments).ok();
  });
}

absl::StatusOr<std::vector<Input>> SettingsFrom(const LogReader& reader, int64_t session,
                                                Tick from) {
  std::vector<Input> settings;
  for (LogCursor cursor(reader, session, from);;) {
    ASSIGN_OR_RETURN(const std::optional<Block> block, cursor.Next());
    if (!block) return settings;
    for (const auto& [tick, input] : block->inputs) {
      if (tick >= from && input.is_setting()) settings.push_back(input);
    }
  }
}

// Gives up on the ticks after the last logged state if they overload this computer.
absl::StatusOr<Ending> EndingOf(const LogReader& reader, int64_t session, const Clock& clock) {
  ASSIGN_OR_RETURN(SessionPlayer player, SessionPlayer::Open(reader, session));
  const SessionInfo info = player.session();
  std::chrono::nanoseconds cpu_limit = clock.ThreadCpuTime() + kMostCpuDebt;
  player.SetInterruption([&] {
    cpu_limit += Ticks(1);
    return clock.ThreadCpuTime() < cpu_limit ? absl::OkStatus() : absl::ResourceExhaustedError("");
  });
  const absl::Status sought = player.Seek(info.end);
  if (sought.ok()) return Ending{info, std::move(player).TakeEngine()};
  if (!absl::IsResourceExhausted(sought)) return sought;
  Engine engine = std::move(player).TakeEngine();
  ASSIGN_OR_RETURN(const std::vector<Input> settings, SettingsFrom(reader, session, engine.now()));
  engine.Advance(settings);
  return Ending{info, std::move(engine), false};
}

// NotFound if there is none.
absl::StatusOr<Ending> FindInterrupted(const Options& options, const LogWriter& log,
                                       const Clock& clock) {
  if (options.from) return absl::NotFoundError("a rehearsal starts afresh");
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(options.database));
  ASSIGN_OR_RETURN(const SessionInfo last, reader.LastPlayed());
  if (last.ended) return absl::NotFoundError("the last session ended");
  const bool same_scene = PlayedScene(reader, last, *options.scene);
  if (!same_scene && !CanBeEditedInto(reader, last, *options.scene, log)) {
    return absl::FailedPreconditionError("it played another scene");
  }
  ASSIGN_OR_RETURN(Ending ending, EndingOf(reader, last.id, clock));
  ending.same_scene = same_scene;
  return ending;
}

absl::StatusOr<Ending> FindLastOfScene(const Options& options, const Clock& clock) {
  ASSIGN_OR_RETURN(const LogReader reader, LogReader::Open(options.database));
  ASSIGN_OR_RETURN(std::vector<SessionInfo> sessions, reader.Sessions());
  std::reverse(sessions.begin(), sessions.end());
  sessions.resize(std::min(sessions.size(), kSessionsSearched));
  for (const SessionInfo& session : sessions) {
    if (PlayedScene(reader, session, *options.scene)) return EndingOf(reader, session.id, clock);
  }
  return absl::NotFoundError("the log has no session of this scene");
}

absl::StatusOr<Engine> FirstState(const Options& options, const Clock& clock) {
  if (options.carry_on) {
    absl::StatusOr<Ending> last = FindLastOfScene(options, clock);
    if (last.ok()) {
      Log("server", "continuing from the end of session ", last->session.id);
      last->engine.RestartTimeline();
      return std::move(last->engine);
    }
    Log("server", "starting from the beginning: ", last.status().message());
  }
  return StartPiece(options.scene, options);
}

Ticks LeadOf(const Options& options, const Engine& engine) {
  return options.lead.value_or(engine.scene().lead);
}

LocalTime Soon(Ticks lead, const Clock& clock) {
  return clock.Now() + lead + kHeadroom + kFirstTickDelay;
}

std::shared_ptr<LiveRunner> Resume(Ending ending, const Options& options, LogWriter& log,
                                   const Clock& clock) {
  // Only the monotonic clock is trusted: the time of day may have stepped meanwhile.
  const SessionInfo& session = ending.session;
  const Ticks lead = LeadOf(options, ending.engine);
  const bool short_outage =
      session.end_local_time && clock.Now() - *session.end_local_time < kShortOutage;
  const LocalTime sounds_at = short_outage ? *session.end_local_time : Soon(lead, clock);
  Log("server", "resuming session ", session.id, " from tick ", Count(session.end));
  log.Resume(ending.engine, session, sounds_at);
  auto broadcast = std::make_shared<Broadcast>(
      FeedInfo{session.id, session.timeline, false, ending.engine.shared_scene()}, lead, clock,
      session.end, sounds_at);
  return std::make_shared<LiveRunner>(std::move(ending.engine), broadcast, session.end_wall_time,
                                      log, clock);
}

std::shared_ptr<LiveRunner> CarryOn(Ending ending, const Options& options, LogWriter& log,
                                    const Clock& clock) {
  if (ending.exact) return Resume(std::move(ending), options, log, clock);
  Log("server", "the end of session ", ending.session.id,
      " is too slow to compute, so a new session carries on from before it, with its settings");
  ending.engine.RestartTimeline();
  return BeginLive(std::move(ending.engine), Ticks(0), options, log, clock);
}

// Nodes have played the old scene through the outage, and so must the log.
void CatchUpBriefly(LiveRunner& runner, const Clock& clock) {
  const LocalTime deadline = clock.Now() + std::chrono::seconds(5);
  const auto is_behind = [&](const Engine& engine) {
    return engine.now() < runner.broadcast()->clock().Now();
  };
  while (runner.Inspect(is_behind) && clock.Now() < deadline) runner.Step();
}

}  // namespace

bool MeanTheSame(const SceneSource& a, const SceneSource& b) {
  return MeaningOf(a) == MeaningOf(b);
}

absl::StatusOr<Engine> StartPiece(std::shared_ptr<const Scene> scene, const Options& options) {
  ASSIGN_OR_RETURN(Engine engine, Engine::Start(std::move(scene)));
  if (!options.from) return engine;
  Log("server", "computing the first ", FormatDuration(*options.from));
  while (engine.now() < Tick(*options.from)) engine.Advance();
  engine.RestartTimeline();
  return engine;
}

void NoteEditing(const std::string& timeline, LogWriter& log) {
  if (log.settings().Kept(kEditingKind)["timeline"] == timeline) return;
  log.settings().Keep(kEditingKind, "timeline", timeline);
  CommitWithin(log, std::chrono::seconds(1)).IgnoreError();
}

std::shared_ptr<LiveRunner> BeginLive(Engine engine, Ticks pause, const Options& options,
                                      LogWriter& log, const Clock& clock) {
  const Ticks lead = LeadOf(options, engine);
  const std::string timeline = NewTimelineName();
  const LocalTime sounds_at = Soon(lead, clock) + pause;
  log.Begin(engine, timeline, sounds_at);
  auto broadcast = std::make_shared<Broadcast>(FeedInfo{0, timeline, false, engine.shared_scene()},
                                               lead, clock, engine.now(), sounds_at);
  auto runner = std::make_shared<LiveRunner>(std::move(engine), broadcast, /*resumed=*/std::nullopt,
                                             log, clock);
  // This gives the session its number. A log that fails says so itself, and we play on.
  CommitWithin(log, std::chrono::seconds(1)).IgnoreError();
  broadcast->SetSession(log.session().value_or(0));
  return runner;
}

absl::StatusOr<std::shared_ptr<LiveRunner>> OpenLive(const Options& options, LogWriter& log,
                                                     const Clock& clock) {
  absl::StatusOr<Ending> interrupted = FindInterrupted(options, log, clock);
  if (interrupted.ok()) {
    const bool same_scene = interrupted->same_scene;
    std::shared_ptr<LiveRunner> runner = CarryOn(*std::move(interrupted), options, log, clock);
    if (same_scene) return runner;
    Log("server", "the scene has changed since, and the session carries on with it");
    CatchUpBriefly(*runner, clock);
    ASSIGN_OR_RETURN(const Receipt edit, runner->Edit(options.scene, "server"));
    runner->broadcast()->SetLead(options.lead.value_or(options.scene->lead));
    for (const std::string& note : edit.notes) Log("server", note);
    return runner;
  }
  if (!absl::IsNotFound(interrupted.status())) {
    Log("server", "not resuming the last session: ", interrupted.status().message());
  }
  ASSIGN_OR_RETURN(Engine engine, FirstState(options, clock));
  return BeginLive(std::move(engine), Ticks(0), options, log, clock);
}

}  // namespace temblor::server
