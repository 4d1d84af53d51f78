#include "engine/models/table/playhead.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/core/time.h"

namespace temblor::table {
namespace {

// Rounding must not make a row miss its tick.
constexpr double kSlackTicks = 1e-4;
constexpr uint32_t kMostRowsInMean = 256;

}  // namespace

Playhead::Playhead(const StoredTable& table, Style style)
    : table_(table), style_(style), length_(style.seconds * kTickRate) {}

bool Playhead::IsDue(uint32_t row) const {
  return row < table_.rows() && TimeOf(row) < time_ + kSlackTicks;
}

uint32_t Playhead::RowsBefore(double time) const {
  uint32_t low = 0;
  for (uint32_t high = table_.rows(); low < high;) {
    const uint32_t middle = low + (high - low) / 2;
    if (TimeOf(middle) < time) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

void Playhead::Advance(double speed, bool loop) {
  // It waits at the end for the rows that are late.
  if (!std::exchange(placed_, false)) time_ = std::min(time_, length_) + speed;
  if (loop && ended() && time_ > length_) {
    time_ -= length_;
    next_ = 0;
  }
  played_ = !IsDue(next_) ? 0 : style_.mean ? RowsBefore(time_ + kSlackTicks) - next_ : 1;
  next_ += played_;
  if (played_ > 0) shown_ = next_ - 1;
}

void Playhead::Seek(double progress) {
  time_ = progress * length_;
  placed_ = true;
  played_ = 0;
  next_ = RowsBefore(time_ - kSlackTicks);
  shown_ = std::max(RowsBefore(time_ + kSlackTicks), 1U) - 1;
}

double Playhead::HeardTime() const {
  return IsDue(next_) ? TimeOf(shown_) : std::min(time_, length_);
}

double Playhead::progress() const { return HeardTime() / length_; }

template <typename Visit>
void Playhead::ForPlayedRows(Visit visit) const {
  const uint32_t stride = (played_ + kMostRowsInMean - 1) / kMostRowsInMean;
  for (uint32_t row = next_ - played_; row < next_; row += stride) visit(row);
}

bool Playhead::HasValue(int column) const {
  bool any = false;
  ForPlayedRows([&](uint32_t row) { any = any || !table_.columns[column].values.IsGap(row); });
  return any;
}

double Playhead::Value(int column) const {
  const PackedColumn& values = table_.columns[column].values;
  if (played_ > 1) {
    double sum = 0;
    int rows = 0;
    ForPlayedRows([&](uint32_t row) {
      sum += values[row];
      ++rows;
    });
    return sum / rows;
  }
  // A row's own values go with its pulse, for whatever that strikes.
  if (!style_.line || pulse() || shown_ + 1 == table_.rows()) return values[shown_];
  const double span = TimeOf(shown_ + 1) - TimeOf(shown_);
  const double share = span > 0 ? std::clamp((HeardTime() - TimeOf(shown_)) / span, 0.0, 1.0) : 0;
  return values[shown_] + (values[shown_ + 1] - values[shown_]) * share;
}

double Playhead::LongestWait(double speed) const {
  double longest = 0;
  double played_at = -1;
  for (uint32_t row = 0; row < table_.rows() && speed > 0 && !style_.mean; ++row) {
    const double due = std::ceil(TimeOf(row) / speed);
    played_at = std::max(due, played_at + 1);
    longest = std::max(longest, played_at - due);
  }
  return longest;
}

void Playhead::Transfer(StateArchive& archive) {
  archive.Field(time_, 0, length_ + 2 * kFastest);
  archive.Field(placed_);
  archive.Field(next_, 0, table_.rows());
  archive.Field(played_, 0, next_);
  archive.Field(shown_, 0, table_.rows() - 1);
}

}  // namespace temblor::table
