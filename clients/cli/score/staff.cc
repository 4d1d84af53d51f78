#include "clients/cli/score/staff.h"

#include <algorithm>
#include <cmath>

namespace temblor::cli {

void Staff::Play(const Note& note) {
  if (pending_ && pending_->start == note.start && pending_->velocity > note.velocity) return;
  WritePending(note.start);
  pending_ = note;
}

std::string Staff::Finish(int64_t end) {
  WritePending(end);
  return std::move(track_).Finish(end);
}

void Staff::WritePending(int64_t latest_end) {
  if (!pending_ || pending_->start >= latest_end) return;
  const double pitch = 69 + 12 * std::log2(pending_->hz / 440);
  const auto key = static_cast<int>(std::lround(pitch));
  if (key < 0 || key > 127) {
    ++notes_out_of_range_;
    return;
  }
  if (bend_) track_.Bend(pending_->start, pitch - key);
  track_.NoteOn(pending_->start, key, pending_->velocity);
  track_.NoteOff(std::min(pending_->end, latest_end), key);
  ++notes_;
}

}  // namespace temblor::cli
