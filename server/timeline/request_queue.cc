#include "server/timeline/request_queue.h"

namespace temblor::server {

absl::Status RefusalOf(const Answer& answer) {
  const bool ready = answer.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
  return ready ? answer.get().status() : absl::OkStatus();
}

Answer RequestQueue::Push(Request request, LocalTime now) {
  const size_t room = request.acknowledged ? 2 * kLongestQueue : kLongestQueue;
  Entry entry{.request = std::move(request), .arrived = now};
  Answer answer = entry.answer.get_future().share();
  const std::lock_guard lock(mutex_);
  if (closed_) {
    entry.answer.set_value(absl::UnavailableError("the session is ending"));
  } else if (entries_.size() >= room) {
    entry.answer.set_value(absl::ResourceExhaustedError("too many inputs are waiting"));
  } else {
    entries_.push_back(std::move(entry));
  }
  return answer;
}

std::optional<RequestQueue::Entry> RequestQueue::PopBefore(LocalTime time) {
  const std::lock_guard lock(mutex_);
  if (entries_.empty() || entries_.front().arrived >= time) return std::nullopt;
  Entry first = std::move(entries_.front());
  entries_.pop_front();
  return first;
}

void RequestQueue::Close() {
  const std::lock_guard lock(mutex_);
  closed_ = true;
}

}  // namespace temblor::server
