#include "audio-node/sound/programme.h"

#include <utility>

namespace temblor::node {

void Schedule::Take(Message message) {
  if (const auto* welcome = std::get_if<Welcome>(&message)) return Greet(*welcome);
  Programme* programme = latest();
  if (programme == nullptr) return;

  if (auto* block = std::get_if<Block>(&message)) {
    programme->follower.Take(std::move(*block));
  } else if (const auto* trim = std::get_if<Trim>(&message)) {
    programme->trim = *trim;
  } else if (const auto* farewell = std::get_if<Farewell>(&message)) {
    programme->end = farewell->end;
  } else if (auto& fix = std::get<ClockFix>(message); fix.timeline == programme->welcome.timeline) {
    programme->fix = std::move(fix);
  }
}

void Schedule::Greet(const Welcome& welcome) {
  Programme* known = latest();
  if (known != nullptr && !known->end && known->welcome.timeline == welcome.timeline &&
      known->welcome.scene->source == welcome.scene->source) {
    known->welcome.lead = welcome.lead;
    return;
  }
  if (current_ && !current_->end) current_->end = current_->follower.known_until();
  (current_ ? next_ : current_) = std::make_unique<Programme>(welcome);
}

void Schedule::DropCurrent() {
  past_mismatches_ = mismatches();
  current_ = std::move(next_);
}

int64_t Schedule::mismatches() const {
  return past_mismatches_ + (current_ ? current_->follower.mismatches() : 0);
}

}  // namespace temblor::node
