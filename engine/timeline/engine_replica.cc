#include "engine/timeline/engine_replica.h"

#include <algorithm>
#include <utility>

#include <absl/strings/str_join.h>

namespace temblor {
namespace {

// A check is spread over several ticks, so that a large scene does not stall the sound.
constexpr int kCheckedPerTick = 4;
constexpr int kMovedPerCall = 250;
// Enough to go back for any change of latency trim.
constexpr Ticks kHistory{2000};

}  // namespace

void EngineReplica::Take(Block block) {
  if (started() && block.begin != known_until_) {
    states_.erase(states_.lower_bound(block.begin), states_.end());
    inputs_.erase(inputs_.lower_bound(block.begin), inputs_.end());
    NoteMiss(std::max(block.begin, known_until_) - Ticks(1));
  }
  known_until_ = block.end;
  if (block.scene) scene_ = std::move(block.scene);

  for (TimedInput& timed : block.inputs) {
    inputs_[timed.tick].push_back(std::move(timed.input));
    if (started() && timed.tick < now()) NoteMiss(timed.tick);
  }
  if (block.state) {
    const auto state =
        states_.insert_or_assign(block.begin, State{scene_, *std::move(block.state)}).first;
    if (!started()) engine_ = Restore(state);
    if (started() && block.begin < now()) check_due_ = true;
  }
  ForgetThePast();
}

bool EngineReplica::at_edit() const {
  const auto state = states_.find(now());
  return state != states_.end() && state->second.scene != engine_->shared_scene();
}

void EngineReplica::EnterEdit() {
  std::optional<Engine> edited = at_edit() ? Restore(states_.find(now())) : std::nullopt;
  if (!edited) return;
  abandoned_ = Abandoned{std::exchange(*engine_, *std::move(edited))};
  checker_.reset();
  checked_from_ = now();
}

void EngineReplica::Advance(std::span<const Input> more) {
  if (!more.empty()) own_inputs_[now()].assign(more.begin(), more.end());
  if (abandoned_ && abandoned_->age == kOverlap) abandoned_.reset();
  if (!abandoned_ || close_edit_ == CloseEdit::kAtOnce) EnterEdit();
  // The state of an edit needs no check, and the rooms of a replay may have moved on from it.
  if (states_.contains(now()) && !(abandoned_ && abandoned_->age == Ticks(0))) check_due_ = true;
  if (check_due_ && !checker_ && !abandoned_) BeginCheck();
  if (checker_) ContinueCheck();

  played_ = InputsOf(now());
  engine_->Advance(played_);
  if (abandoned_) {
    abandoned_->engine.Advance(played_);
    ++abandoned_->age;
  }
}

bool EngineReplica::MoveTo(Tick tick) {
  auto state = LatestState(tick);
  if (state == states_.end()) state = states_.begin();
  if (state != states_.end()) {
    const bool shortcut = now() < state->first && state->first <= tick;
    // Never to go back into a spell of coasting, whose last state may be days old.
    const bool way_back = tick < now() && state->first < now() && tick <= known_until_;
    if (std::optional<Engine> engine = shortcut || way_back ? Restore(state) : std::nullopt) {
      engine_ = std::move(engine);
      checker_.reset();
      checked_from_ = now();
    }
  }
  for (int i = 0; i < kMovedPerCall && now() < tick; ++i) Advance();
  abandoned_.reset();
  return now() == tick;
}

EngineReplica::States::iterator EngineReplica::LatestState(Tick tick) {
  const auto later = states_.upper_bound(tick);
  return later == states_.begin() ? states_.end() : std::prev(later);
}

std::optional<Engine> EngineReplica::Restore(States::iterator state) {
  absl::StatusOr<Engine> engine = Engine::Restore(state->second.scene, state->second.bytes);
  fault_ = engine.status();
  if (engine.ok() && engine->now() != state->first) {
    fault_ = absl::DataLossError("it belongs to another tick");
  }
  if (fault_.ok()) return *std::move(engine);
  states_.erase(state);
  return std::nullopt;
}

std::vector<Input> EngineReplica::InputsOf(Tick tick) const {
  std::vector<Input> inputs;
  if (const auto given = inputs_.find(tick); given != inputs_.end()) inputs = given->second;
  if (rooms_detached_) {
    std::erase_if(inputs, [&](const Input& input) { return IsForRoom(engine_->scene(), input); });
  }
  if (const auto own = own_inputs_.find(tick); own != own_inputs_.end()) {
    inputs.insert(inputs.end(), own->second.begin(), own->second.end());
  }
  return inputs;
}

void EngineReplica::BeginCheck() {
  check_due_ = false;
  const auto state = LatestState(now());
  if (state == states_.end()) return;
  checking_from_ = state->first;
  if (state->first == now() && state->second.bytes == engine_->Save()) {
    checked_from_ = checking_from_;
    fault_ = absl::OkStatus();
  } else {
    checker_ = Restore(state);
  }
}

void EngineReplica::ContinueCheck() {
  for (int i = 0; i < kCheckedPerTick && checker_->now() < now(); ++i) {
    checker_->Advance(InputsOf(checker_->now()));
  }
  if (checker_->now() < now()) return;

  const Scene& scene = engine_->scene();
  const bool edited = &checker_->scene() != &scene;  // While we were coasting.
  for (int part = scene.PartOfRoom(0); rooms_detached_ && !edited && part < scene.parts(); ++part) {
    fault_.Update(checker_->RestorePart(part, engine_->SavePart(part)));
  }
  // Bytes may differ for engines that play alike, as when the state has the positional layout.
  const auto differing = edited ? std::vector<std::string>() : checker_->Differences(*engine_);
  Engine replaced = std::exchange(*engine_, *std::move(checker_));
  if (edited || !differing.empty()) abandoned_ = Abandoned{std::move(replaced)};
  if (!differing.empty() && (!last_miss_ || *last_miss_ < checked_from_)) {
    ++mismatches_;
    mismatch_ = absl::StrCat("the state computed for tick ", Count(checking_from_),
                             " differs from the one given, in ", absl::StrJoin(differing, ", "));
  }
  checker_.reset();
  checked_from_ = checking_from_;
}

void EngineReplica::NoteMiss(Tick tick) {
  last_miss_ = std::max(last_miss_.value_or(tick), tick);
  if (tick < now()) check_due_ = true;
}

void EngineReplica::ForgetThePast() {
  if (!started()) return inputs_.clear();
  const auto oldest = LatestState(now() - kHistory);
  if (oldest == states_.end()) return;
  if (checker_ && checker_->now() < oldest->first) {
    checker_.reset();
    check_due_ = true;
  }
  inputs_.erase(inputs_.begin(), inputs_.lower_bound(oldest->first));
  own_inputs_.erase(own_inputs_.begin(), own_inputs_.lower_bound(oldest->first));
  states_.erase(states_.begin(), oldest);
}

}  // namespace temblor
