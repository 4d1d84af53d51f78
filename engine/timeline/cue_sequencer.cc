#include "engine/timeline/cue_sequencer.h"

#include <algorithm>

#include "engine/core/names.h"

namespace temblor {
namespace {

void TransferTicks(Ticks& ticks, Ticks least, StateArchive& archive) {
  int64_t count = ticks.count();
  archive.Field(count, least.count(), int64_t{1} << 43);
  ticks = Ticks(count);
}

}  // namespace

void CueSequencer::BeginTick() {
  for (size_t index = 0; index < cues_.size(); ++index) {
    if (scene_->cues[index].at == piece_time_) StartWait(index, Ticks(0));
  }
}

void CueSequencer::StartWait(size_t cue, Ticks wait) {
  const std::optional<int> circle = scene_->cues[cue].circle;
  for (size_t index = 0; circle && index < cues_.size(); ++index) {
    if (scene_->cues[index].circle == circle) cues_[index].due.reset();
  }
  cues_[cue].due = clock_ + wait;
}

std::optional<int> CueSequencer::TakeDue() {
  for (int index = 0; index < std::ssize(cues_); ++index) {
    if (!cues_[index].due || *cues_[index].due > clock_) continue;
    cues_[index].due.reset();
    return index;
  }
  return std::nullopt;
}

void CueSequencer::NoteFired(int cue, Ticks late) {
  cues_[cue] = {.fired = clock_ - late};
  for (size_t index = 0; index < cues_.size(); ++index) {
    const CueSpec& follower = scene_->cues[index];
    if (follower.after == cue && (late == Ticks(0) || follower.wait > late))
      StartWait(index, follower.wait - late);
  }
}

void CueSequencer::Shift(Ticks jump) {
  for (size_t index = 0; index < cues_.size(); ++index) {
    if (!scene_->cues[index].by_clock) continue;
    auto& [fired, due] = cues_[index];
    if (fired) fired = std::clamp(*fired - jump, -kLongestDuration, clock_ + kLongestDuration);
    if (due) due = std::clamp(*due - jump, clock_, clock_ + kLongestDuration);
  }
}

void CueSequencer::EndTick() {
  ++clock_;
  ++piece_time_;
  Loop();
}

void CueSequencer::Loop() {
  if (scene_->loop && piece_time_ >= *scene_->loop) piece_time_ %= *scene_->loop;
}

std::optional<Ticks> CueSequencer::SinceFired(int cue) const {
  const std::optional<Ticks>& fired = cues_[cue].fired;
  return fired ? std::optional(std::max(clock_ - *fired, Ticks(0))) : std::nullopt;
}

std::optional<Ticks> CueSequencer::UntilDue(int cue) const {
  const std::optional<Ticks>& due = cues_[cue].due;
  return due ? std::optional(*due - clock_) : std::nullopt;
}

std::optional<int> CueSequencer::Standby() const {
  const bool any_by_hand = std::ranges::any_of(scene_->cues, &CueSpec::by_hand);
  std::vector<int> listed;
  size_t next = 0;
  std::optional<Ticks> latest;
  for (int index = 0; index < std::ssize(cues_); ++index) {
    if (any_by_hand && !scene_->cues[index].by_hand()) continue;
    listed.push_back(index);
    if (!cues_[index].fired || cues_[index].fired < latest) continue;
    latest = cues_[index].fired;
    next = listed.size();
  }
  return listed.empty() ? std::nullopt : std::optional(listed[next % listed.size()]);
}

void CueSequencer::CarryOn(const CueSequencer& before) {
  clock_ = before.clock_;
  piece_time_ = before.piece_time_;
  Loop();
  const std::vector<std::string> names = NamesOf(before.scene_->cues);
  for (size_t index = 0; index < cues_.size(); ++index) {
    const CueSpec& cue = scene_->cues[index];
    const absl::StatusOr<int> known = FindName("cue", cue.name, names);
    if (!known.ok()) continue;
    CueState& state = cues_[index] = before.cues_[*known];
    // A wait that is under way has its new length.
    if (state.due)
      state.due = std::max(clock_, *state.due - before.scene_->cues[*known].wait + cue.wait);
    if (!cue.after && !cue.on) state.due.reset();
  }
}

void CueSequencer::CueState::Transfer(StateArchive& archive) {
  for (std::optional<Ticks>* time : {&fired, &due}) {
    bool known = time->has_value();
    Ticks ticks = time->value_or(Ticks(0));
    archive.Field(known);
    TransferTicks(ticks, -kLongestDuration, archive);
    *time = known ? std::optional(ticks) : std::nullopt;
  }
}

void CueSequencer::TransferTimes(StateArchive& archive) {
  TransferTicks(clock_, Ticks(0), archive);
  TransferTicks(piece_time_, Ticks(0), archive);
  archive.Require(!scene_->loop || piece_time_ < *scene_->loop);
}

std::string CueSequencer::Save() const {
  std::string records;
  if (cues_.empty()) return records;
  CueSequencer copy = *this;
  AppendRecord(".", StateArchive::Save([&](StateArchive& archive) { copy.TransferTimes(archive); }),
               records);
  for (size_t index = 0; index < cues_.size(); ++index) {
    CueState& state = copy.cues_[index];
    if (!state.fired && !state.due) continue;
    AppendRecord(FoldedName(scene_->cues[index].name),
                 StateArchive::Save([&](StateArchive& archive) { state.Transfer(archive); }),
                 records);
  }
  return records;
}

bool CueSequencer::Load(string_view records, Tick now) {
  if (cues_.empty()) {
    clock_ = piece_time_ = now.time_since_epoch();
    Loop();
    return records.empty();
  }
  RecordReader reader(records);
  bool sound = StateArchive::Load(reader.Take(".").value_or(""),
                                  [&](StateArchive& archive) { TransferTimes(archive); });
  for (size_t index = 0; index < cues_.size(); ++index) {
    const std::optional<string_view> bytes = reader.Take(FoldedName(scene_->cues[index].name));
    const auto transfer = [&](StateArchive& archive) { cues_[index].Transfer(archive); };
    if (bytes && !StateArchive::Load(*bytes, transfer)) sound = false;
  }
  return sound && reader.finished();
}

}  // namespace temblor
