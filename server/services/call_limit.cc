#include "server/services/call_limit.h"

#include <algorithm>
#include <vector>

namespace temblor::server {

absl::Status CallLimit::Enter(const std::shared_ptr<Call>& call) {
  std::shared_ptr<Call> displaced;
  {
    const std::lock_guard lock(mutex_);
    if (entries_.size() >= options_.most) {
      const auto idlest = std::ranges::min_element(
          entries_, {}, [](const auto& entry) { return entry.second.idle_since; });
      if (clock_.Now() - idlest->second.idle_since < options_.gives_way_after) return Full();
      displaced = std::move(idlest->second.call);
      entries_.erase(idlest);
    }
    entries_[call.get()] = {call, clock_.Now()};
  }
  if (displaced) displaced->End(Full());
  return absl::OkStatus();
}

void CallLimit::NoteProgress(const Call& call) {
  const std::lock_guard lock(mutex_);
  const auto found = entries_.find(&call);
  if (found == entries_.end()) return;
  found->second.idle_since = clock_.Now();
  found->second.progressed = true;
}

void CallLimit::Leave(const Call& call) {
  const std::lock_guard lock(mutex_);
  entries_.erase(&call);
}

void CallLimit::EndOverdue() {
  std::vector<std::shared_ptr<Call>> overdue;
  {
    const std::lock_guard lock(mutex_);
    const LocalTime earliest = clock_.Now() - options_.deadline;
    for (const auto& [key, entry] : entries_) {
      if (!entry.progressed && entry.idle_since <= earliest) overdue.push_back(entry.call);
    }
    for (const std::shared_ptr<Call>& call : overdue) entries_.erase(call.get());
  }
  for (const std::shared_ptr<Call>& call : overdue) {
    call->End(absl::DeadlineExceededError(absl::StrCat(
        options_.calls, " have ", options_.deadline.count(), " s for their first message")));
  }
}

absl::Status CallLimit::Full() const {
  return absl::ResourceExhaustedError(absl::StrCat("the server has ", options_.most, " ",
                                                   options_.calls, " already; try again later"));
}

}  // namespace temblor::server
