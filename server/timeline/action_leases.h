#pragma once

#include <optional>
#include <span>
#include <vector>

#include "server/log/writer.h"

namespace temblor::server {

inline constexpr Ticks kLeaseTime{2000};

// The actions that the server has promised to do if a caller falls silent, such as letting go of a
// particle. They are kept in the log, so that a crash leaves nothing held.
class ActionLeases {
 public:
  // Takes over those of the session that `engine` resumes, or else forgets them. `log` must outlive
  // this.
  ActionLeases(const Engine& engine, bool resumed, LogWriter& log);

  // Drops those that are among `played`, and adds or renews `undo`.
  void Note(std::span<const Input> played, const std::optional<Input>& undo, Tick now);
  std::vector<Input> TakeDue(Tick now);
  void MakeAllDue();

 private:
  struct Lease {
    Input action;
    Tick due;
  };

  LogWriter& log_;
  std::vector<Lease> leases_;
};

}  // namespace temblor::server
