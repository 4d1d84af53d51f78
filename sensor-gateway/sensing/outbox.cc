#include "sensor-gateway/sensing/outbox.h"

#include <random>

#include <absl/strings/str_format.h>

namespace temblor::gateway {

Outbox::Outbox()
    : run_(absl::StrFormat("%08x%08x", std::random_device()(), std::random_device()())) {}

void Outbox::Push(std::string sensor, double value, LocalTime time, std::optional<double> pitch,
                  bool repeat) {
  Push({absl::StrCat(run_, "-", ++count_), std::move(sensor), value, time, pitch, repeat});
}

void Outbox::Push(PendingEvent pending) {
  const std::lock_guard lock(mutex_);
  const bool is_note = pending.pitch.has_value();
  std::deque<PendingEvent>& queue = is_note ? notes_ : events_;
  if (queue.size() == kCapacity) {
    log_("dropped an event of ", queue.front().sensor, ": too many wait for the server");
    queue.pop_front();
  }
  queue.push_back(std::move(pending));
  if (is_note) {
    notes_changed_.notify_all();
  } else {
    pushed_.notify_one();
  }
}

std::optional<PendingEvent> Outbox::Pop(std::stop_token stop) {
  std::unique_lock lock(mutex_);
  if (!pushed_.wait(lock, stop, [&] { return !events_.empty(); })) return std::nullopt;
  PendingEvent pending = std::move(events_.front());
  events_.pop_front();
  return pending;
}

std::optional<PendingEvent> Outbox::PopNote(std::stop_token stop) {
  std::unique_lock lock(mutex_);
  note_under_way_ = false;
  notes_changed_.notify_all();
  if (!notes_changed_.wait(lock, stop, [&] { return !notes_.empty(); })) return std::nullopt;
  note_under_way_ = true;
  PendingEvent note = std::move(notes_.front());
  notes_.pop_front();
  return note;
}

bool Outbox::AwaitNotes(std::chrono::milliseconds timeout) {
  std::unique_lock lock(mutex_);
  return notes_changed_.wait_for(lock, timeout, [&] { return notes_.empty() && !note_under_way_; });
}

}  // namespace temblor::gateway
