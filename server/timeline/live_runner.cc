#include "server/timeline/live_runner.h"

#include <algorithm>
#include <set>

#include <absl/strings/str_join.h>

#include "base/log.h"
#include "engine/core/names.h"
#include "engine/scene/review.h"

namespace temblor::server {
namespace {

// A node's word on where it is takes time to arrive. Within this, our own clock is the better one.
constexpr Ticks kCoastTolerance{50};
constexpr Ticks kHoursCheckInterval{1000};

constexpr std::chrono::seconds kLongestFirstTick{2};
// A restart gives up on ticks that take kMostCpuDebt longer than they last.
constexpr std::chrono::milliseconds kSlowWorkPerState{400};
constexpr std::chrono::hours kUndoneAlarmLasts{1};
// An engine that is too slow for the fade-out must not hold up a stop.
constexpr std::chrono::seconds kLongestEnding{1};

std::vector<Input> Playable(const std::vector<LoggedInput>& logged) {
  std::vector<Input> inputs;
  for (const LoggedInput& each : logged) {
    if (!each.unplayed) inputs.push_back(each.input);
  }
  return inputs;
}

bool HasSameSpeakers(const Scene& before, const Scene& after, string_view room) {
  const absl::StatusOr<int> was = FindNamed("room", room, before.rooms);
  return was.ok() && std::ranges::equal(before.rooms[*was].layout,
                                        after.rooms[*FindNamed("room", room, after.rooms)].layout,
                                        {}, &Speaker::output, &Speaker::output);
}

std::vector<Event> EventsCausedBy(const Request& request, const std::vector<Event>& events) {
  std::vector<Event> caused;
  const auto is_cue = [](const LoggedInput& each) { return each.input.kind == Input::Kind::kCue; };
  const bool has_cue = std::ranges::any_of(request.inputs, is_cue);
  const bool has_next =
      std::any_of(request.inputs.begin(), request.inputs.end(), [](const LoggedInput& logged) {
        return logged.input.kind == Input::Kind::kNext ||
               logged.input.kind == Input::Kind::kCombination;
      });
  std::copy_if(events.begin(), events.end(), std::back_inserter(caused), [&](const Event& event) {
    return (has_next && event.kind == "operator") || (has_cue && event.kind == "cue");
  });
  return caused;
}

}  // namespace

LiveRunner::LiveRunner(Engine engine, std::shared_ptr<Broadcast> broadcast,
                       std::optional<absl::Time> resumed, LogWriter& log, const Clock& clock)
    : TimelineRunner(std::move(broadcast), clock),
      engine_(std::move(engine)),
      log_(log),
      awaits_nodes_(resumed.has_value()),
      kept_rooms_(std::in_place, engine_.scene(), log.settings()),
      first_inputs_(kept_rooms_->InputsFor(engine_)),
      hours_(engine_.scene()),
      clock_cues_(engine_, resumed),
      leases_(engine_, resumed.has_value(), log) {
  for (Input& input : first_inputs_) HoldMute(engine_.scene(), input);
  for (const std::string& line : kept_rooms_->Describe()) Log("server", line);
}

absl::StatusOr<Receipt> LiveRunner::Edit(std::shared_ptr<const Scene> scene,
                                         const std::string& sender) {
  const std::lock_guard lock(engine_mutex_);
  if (leaving_) return absl::UnavailableError("the session is ending");
  Receipt receipt{.tick = engine_.now()};
  ASSIGN_OR_RETURN(Engine edited, engine_.Edited(std::move(scene), receipt.notes));
  const Engine before = std::exchange(engine_, std::move(edited));
  log_.RecordEdit(engine_, sender);

  kept_rooms_.emplace(engine_.scene(), log_.settings());
  std::vector<Input> inputs = kept_rooms_->InputsFor(engine_);
  // A room with the same speakers has its kept settings already, unless it is yet to play.
  std::erase_if(inputs, [&, started = first_inputs_.empty()](const Input& input) {
    return started && HasSameSpeakers(before.scene(), engine_.scene(), input.target);
  });
  first_inputs_ = hours_.Edit(before.scene(), engine_.scene());
  for (Input& input : inputs)
    HoldMute(engine_.scene(), first_inputs_.emplace_back(std::move(input)));
  next_hours_check_ = engine_.now();
  clock_cues_.Edit(engine_.shared_scene());
  guard_ = {};

  // The sooner the nodes have the scene, the longer they have to read it.
  RequestState();
  PlayBlock(engine_.now() + Ticks(1), clock_.Now());
  return receipt;
}

void LiveRunner::AwaitKeptSettings() {
  if (Inspect([&](const Engine& /*engine*/) { return first_inputs_.empty(); })) return;
  Submit({.acknowledged = false}).wait_for(kLongestFirstTick);
}

std::vector<LoggedInput> LiveRunner::TakeOwnInputs() {
  std::vector<LoggedInput> due;
  const auto add = [&](std::vector<Input> inputs, const char* sender) {
    for (Input& input : inputs) due.push_back({.input = std::move(input), .sender = sender});
  };
  add(std::exchange(first_inputs_, {}), "server");
  add(leases_.TakeDue(engine_.now()), "server");
  add(TakeBackOverload(), "overload");
  if (clock_cues_.any())
    add(clock_cues_.Due(engine_, broadcast()->clock().WallTimeOf(engine_.now())), "clock");
  if (engine_.now() < next_hours_check_) return due;
  next_hours_check_ = engine_.now() + kHoursCheckInterval;
  add(hours_.Due(engine_, broadcast()->clock().WallTimeOf(engine_.now())), "hours");
  return due;
}

std::vector<Input> LiveRunner::TakeBackOverload() {
  std::vector<Input> inputs = guard_.TakeBack(engine_);
  if (inputs.empty()) return inputs;
  std::set<std::string> addresses;
  for (const Input& input : inputs) addresses.insert(input.Address());
  undone_ = {"change_undone", inputs.front().target,
             absl::StrCat("The server could not keep up, so it took back the change to ",
                          absl::StrJoin(addresses, " and "), ".")};
  undone_at_ = engine_.now();
  Log("server", undone_->message);
  return inputs;
}

std::vector<TimelineRunner::Alarm> LiveRunner::OwnAlarms() const {
  if (!undone_ || engine_.now() - undone_at_ > kUndoneAlarmLasts) return {};
  return {*undone_};
}

std::optional<RequestQueue::Entry> LiveRunner::TakeDue() {
  if (leaving_ || late()) return queue_.PopBefore(LocalTime::max());
  return queue_.PopBefore(broadcast()->clock().When(engine_.now() + Ticks(1) - ahead()));
}

absl::Status LiveRunner::Admit(RequestQueue::Entry& entry, PendingSettings& settings) {
  Request& request = entry.request;
  if (request.compose) request.inputs = request.compose(settings);
  const std::vector<Input> inputs = Playable(request.inputs);
  ASSIGN_OR_RETURN(PendingSettings::Changes changes, settings.Try(inputs));
  RETURN_IF_ERROR(guard_.Admit(settings, changes, engine_.now()));
  for (const auto& [part, changed] : changes) {
    if (undone_ && undone_->subject == changed.spec().name) undone_.reset();
  }
  settings.Accept(std::move(changes));
  for (const Input& input : inputs) {
    if (!input.index && input.kind != Input::Kind::kSetList) continue;
    const int part = Resolve(engine_.scene(), input)->target;
    if (auto note = FindIdleItem(settings.of(part), input)) entry.receipt.notes.push_back(*note);
  }
  kept_rooms_->Note(inputs);
  leases_.Note(inputs, request.undo, engine_.now());
  for (LoggedInput& each : request.inputs) HoldMute(engine_.scene(), each.input);
  return absl::OkStatus();
}

std::optional<std::vector<Input>> LiveRunner::PlayTick() {
  const Tick tick = engine_.now();
  std::vector<LoggedInput> logged = TakeOwnInputs();
  PendingSettings settings(engine_);
  if (auto own = settings.Try(Playable(logged)); own.ok()) settings.Accept(*std::move(own));
  std::vector<RequestQueue::Entry> admitted;
  while (std::optional<RequestQueue::Entry> due = TakeDue()) {
    if (const absl::Status status = Admit(*due, settings); !status.ok()) {
      due->answer.set_value(status);
      continue;
    }
    logged.insert(logged.end(), due->request.inputs.begin(), due->request.inputs.end());
    admitted.push_back(*std::move(due));
  }
  std::vector<Input> inputs = Playable(logged);
  engine_.Advance(inputs);
  log_.Record(engine_, broadcast()->clock().When(engine_.now()), logged);
  for (RequestQueue::Entry& each : admitted) {
    each.receipt.tick = tick;
    each.receipt.events = EventsCausedBy(each.request, engine_.events());
    if (each.request.acknowledged) {
      uncommitted_.push_back(std::move(each));
    } else {
      each.answer.set_value(each.receipt);
    }
  }
  return inputs;
}

void LiveRunner::Stepped(Ticks played, std::chrono::nanoseconds cpu_time) {
  guard_.AddWork(played, cpu_time);
  slow_work_ += std::max(cpu_time - played, std::chrono::nanoseconds(0));
  if (slow_work_ >= kSlowWorkPerState) {
    slow_work_ = {};
    log_.RecordState(engine_);
  }
  if (const std::optional<int64_t> session = log_.session()) broadcast()->SetSession(*session);
  AnswerWhenCommitted();
}

void LiveRunner::AnswerWhenCommitted() {
  if (uncommitted_.empty()) return;
  auto batch = std::make_shared<std::vector<RequestQueue::Entry>>(std::exchange(uncommitted_, {}));
  log_.Commit([batch](const absl::Status& status) {
    for (RequestQueue::Entry& each : *batch) {
      each.receipt.logged = status;
      each.answer.set_value(each.receipt);
    }
  });
}

void LiveRunner::OnJoin(std::optional<TimelineTime> coasting_at) {
  TimelineClock& timeline = broadcast()->clock();
  const TimelineTime now = timeline.Now();
  if (!coasting_at || *coasting_at > now + kLongestCoast || !awaits_nodes_.exchange(false)) return;
  if (*coasting_at <= now + kCoastTolerance) return;
  Log("server", "catching up with nodes that are ",
      std::chrono::round<std::chrono::seconds>(*coasting_at - now).count(), " s ahead");
  timeline.JumpTo(*coasting_at);
}

void LiveRunner::Leave() {
  queue_.Close();
  const std::lock_guard lock(engine_mutex_);
  leaving_ = true;
  PlayBlock(engine_.now() + Ticks(1), clock_.Now());
  // Nobody will be here to let go of what is still held.
  leases_.MakeAllDue();
  PlayBlock(engine_.now() + Ticks(1), clock_.Now());
  AnswerWhenCommitted();
}

void LiveRunner::End() {
  Leave();
  TimelineRunner::End();
  const std::lock_guard lock(engine_mutex_);
  const std::chrono::nanoseconds cpu_limit = clock_.ThreadCpuTime() + kLongestEnding;
  for (const Tick silent = engine_.now() + kFadeOut;
       engine_.now() < silent && clock_.ThreadCpuTime() < cpu_limit;)
    PlayTick();
  log_.End(engine_);
}

}  // namespace temblor::server
