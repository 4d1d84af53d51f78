#pragma once

#include <chrono>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "base/clock.h"
#include "engine/core/status.h"

namespace temblor::server {

// Limits the open streams of one kind, in such a way that idle ones cannot keep others out: when
// there is no room, the one that has been idle longest gives way. Any thread may call any method.
class CallLimit {
 public:
  class Call {
   public:
    virtual ~Call() = default;
    // May come at any time, even after the call is over.
    virtual void End(const absl::Status& status) = 0;
  };

  struct Options {
    std::string calls;  // What they are, for messages.
    size_t most = 0;
    std::chrono::seconds gives_way_after{0};  // Of being idle.
    std::chrono::seconds deadline{10};        // For the first progress.
  };

  CallLimit(Options options, const Clock& clock) : options_(std::move(options)), clock_(clock) {}

  // Keeps the call alive until it leaves or is ended. ResourceExhausted if none gives way.
  absl::Status Enter(const std::shared_ptr<Call>& call);
  // These two ignore a call that is not in.
  void NoteProgress(const Call& call);
  void Leave(const Call& call);

  // Ends those that have missed the deadline. Call it often.
  void EndOverdue();

 private:
  struct Entry {
    std::shared_ptr<Call> call;
    LocalTime idle_since;
    bool progressed = false;
  };

  absl::Status Full() const;

  const Options options_;
  const Clock& clock_;
  std::mutex mutex_;  // Never held while a call is ended.
  std::map<const Call*, Entry> entries_;
};

}  // namespace temblor::server
