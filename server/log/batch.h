#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/scene/scene.h"
#include "server/log/records.h"
#include "server/log/wall_times.h"

namespace temblor::server {

class Database;

// Some consecutive ticks of one session, on their way to the disk.
struct LogBatch {
  struct InputRow {
    ClockMark when;
    int position = 0;
    LoggedInput logged;
    bool visitor = false;
  };
  struct EventRow {
    int position = 0;
    LoggedEvent logged;
  };
  struct StateRow {
    Tick tick;
    std::string state;
  };
  struct Edit {
    ClockMark when;
    std::string sender;
    std::shared_ptr<const Scene> scene;
  };
  struct Level {
    Tick second;  // Its start.
    uint8_t level = 0;
  };

  std::string timeline;
  // With neither of these, the batch continues the one before.
  std::shared_ptr<const Scene> begins;  // At the first of `marks`, with the first of `states`.
  std::optional<int64_t> resumes;

  std::vector<InputRow> inputs;
  std::vector<EventRow> events;
  std::vector<StateRow> states;
  std::vector<Edit> edits;  // Each has a state at its tick.
  std::vector<Level> levels;
  std::vector<ClockMark> marks;

  ClockMark end;
  LocalTime end_local_time;
  bool ended = false;

  size_t bytes = 0;  // Roughly, in memory.
};

// Writes a batch within the caller's transaction, and gives its session's number. `previous` is
// that of the batch before. NotFound means that the file no longer has the session.
absl::StatusOr<int64_t> WriteBatch(Database& database, const LogBatch& batch,
                                   std::optional<int64_t> previous);

}  // namespace temblor::server
