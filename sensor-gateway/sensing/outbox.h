#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>

#include "base/clock.h"
#include "base/log.h"

namespace temblor::gateway {

struct PendingEvent {
  std::string id;  // The same in every attempt to deliver it, so that the server counts it once.
  std::string sensor;
  double value = 0;
  LocalTime time;
  std::optional<double> pitch;  // Of a note.
  bool repeat = false;          // Of someone who stays.
};

// Events on their way to the server, oldest first. Any thread may call any method.
class Outbox {
 public:
  // Days of a busy gallery. Beyond that the oldest go.
  static constexpr size_t kCapacity = 10000;

  Outbox();

  // Gives a new event its identity.
  void Push(std::string sensor, double value, LocalTime time,
            std::optional<double> pitch = std::nullopt, bool repeat = false);
  void Push(PendingEvent pending);
  // Waits for an event that is not a note. Once a stop is requested, gives only those that are
  // left.
  std::optional<PendingEvent> Pop(std::stop_token stop);

  // Notes go one at a time, to keep their order. Each call says that the last note is dealt with.
  std::optional<PendingEvent> PopNote(std::stop_token stop);
  // Returns true once every note is dealt with, or else false after `timeout`.
  bool AwaitNotes(std::chrono::milliseconds timeout);

 private:
  const std::string run_;  // Tells this run's events from those of any other.
  std::atomic<int64_t> count_ = 0;
  std::mutex mutex_;
  std::condition_variable_any pushed_;
  std::deque<PendingEvent> events_;
  std::condition_variable_any notes_changed_;
  std::deque<PendingEvent> notes_;
  bool note_under_way_ = false;
  ThrottledLog log_{"gateway"};
};

}  // namespace temblor::gateway
