#pragma once

#include "engine/models/table/stored_table.h"

namespace temblor::table {

// Moves through a table's rows, tick by tick.
class Playhead {
 public:
  static constexpr double kFastest = 1000;

  struct Style {
    double seconds = 0;
    bool line = false;  // Between rows, or else each holds.
    bool mean = false;  // Of the rows in one tick, or else they follow one another.
  };

  // It stands before the first row. `table` must outlive it.
  Playhead(const StoredTable& table, Style style);

  // Plays what is due, after moving by `speed` ticks unless it has only just been placed.
  void Advance(double speed, bool loop);
  void Rest() { played_ = 0; }
  // The rows that it passes over are not played.
  void Seek(double progress);

  // Whether a row was played in this tick.
  bool pulse() const { return played_ > 0; }
  bool HasValue(int column) const;
  double Value(int column) const;
  double progress() const;
  bool ended() const { return next_ == table_.rows(); }

  // The most ticks that any row waits for those before it, at a steady speed.
  double LongestWait(double speed) const;

  void Transfer(StateArchive& archive);

 private:
  double TimeOf(uint32_t row) const { return table_.positions[row] * length_; }
  bool IsDue(uint32_t row) const;
  uint32_t RowsBefore(double time) const;
  // The time of what is heard, which is behind while rows wait.
  double HeardTime() const;
  // Calls `visit` with the rows of this tick, or an even choice of very many.
  template <typename Visit>
  void ForPlayedRows(Visit visit) const;

  const StoredTable& table_;
  const Style style_;
  const double length_;  // Times are in ticks at speed 1.

  double time_ = 0;
  bool placed_ = true;
  uint32_t next_ = 0;    // The first row that is yet to be played.
  uint32_t played_ = 0;  // How many before that one were played in this tick.
  uint32_t shown_ = 0;
};

}  // namespace temblor::table
