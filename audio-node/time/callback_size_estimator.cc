#include "audio-node/time/callback_size_estimator.h"

#include <utility>

namespace temblor::node {
namespace {

constexpr std::chrono::seconds kCallbackSizeMemory{10};
// Callbacks are one run while they come in less than this share of the time that their sound lasts.
constexpr double kBurstShare = 0.25;

}  // namespace

bool CallbackSizeEstimator::Add(const CallbackTimestamp& timestamp) {
  const LocalTime called = timestamp.sounds_at - Nanoseconds(timestamp.delay.count());
  if (run_frames_ == 0 || called - run_began_ > Seconds(kBurstShare * run_frames_ / rate_)) {
    run_began_ = called;
    run_frames_ = 0;
    delay_ = timestamp.delay;
  }
  run_frames_ += timestamp.frames;
  if (called - counting_since_ > kCallbackSizeMemory) {
    counting_since_ = called;
    most_before_ = std::exchange(most_, 0);
  }
  most_ = std::max(most_, run_frames_);
  return run_frames_ == timestamp.frames;
}

}  // namespace temblor::node
