#include "audio-node/sound/timeline_stream.h"

#include <utility>

namespace temblor::node {

void StreamQueue::Take(Message message) {
  if (const auto* welcome = std::get_if<Welcome>(&message)) return OnWelcome(*welcome);
  TimelineStream* stream = latest();
  if (stream == nullptr) return;

  if (auto* block = std::get_if<Block>(&message)) {
    block->scene = stream->welcome.scene;
    stream->replica.Take(std::move(*block));
  } else if (const auto* trim = std::get_if<Trim>(&message)) {
    stream->trim = *trim;
  } else if (const auto* farewell = std::get_if<Farewell>(&message)) {
    stream->end = farewell->end;
  } else if (auto& fix = std::get<ClockFix>(message); fix.timeline == stream->welcome.timeline) {
    stream->fix = std::move(fix);
  }
}

void StreamQueue::OnWelcome(const Welcome& welcome) {
  TimelineStream* known = latest();
  if (known != nullptr && !known->end && known->welcome.timeline == welcome.timeline) {
    if (known->welcome.scene->source != welcome.scene->source) known->welcome = welcome;
    known->welcome.lead = welcome.lead;
    return;
  }
  if (current_ && !current_->end) current_->end = current_->replica.known_until();
  (current_ ? next_ : current_) = std::make_unique<TimelineStream>(welcome);
}

void StreamQueue::DropCurrent() {
  past_mismatches_ = mismatches();
  current_ = std::move(next_);
}

int64_t StreamQueue::mismatches() const {
  return past_mismatches_ + (current_ ? current_->replica.mismatches() : 0);
}

}  // namespace temblor::node
