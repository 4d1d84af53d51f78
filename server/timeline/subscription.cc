#include "server/timeline/subscription.h"

#include <algorithm>

#include "engine/synthesis/channels.h"

namespace temblor::server {

std::optional<Subscription::Message> Subscription::SwitchTo(
    const std::shared_ptr<const Broadcast>& on_air) {
  const std::shared_ptr<const Broadcast> previous = std::exchange(broadcast_, on_air);
  const std::optional<Tick> sent = std::exchange(sent_, std::nullopt);
  const bool was_playing = std::exchange(playing_, ChannelsOf(on_air->scene(), group_).ok());
  if (playing_) return Welcome{on_air};
  if (!was_playing) return std::nullopt;
  return Farewell{sent.value_or(std::chrono::ceil<Ticks>(previous->clock().Now()))};
}

std::optional<Subscription::Message> Subscription::Next(
    const std::shared_ptr<const Broadcast>& on_air) {
  if (on_air != broadcast_) return SwitchTo(on_air);
  if (!playing_) return std::nullopt;

  // Read first, so that no block can appear between the two.
  const std::optional<Tick> end = broadcast_->end();
  const bool lagging = sent_ && *sent_ - confirmed_ > kMostUnconfirmed + broadcast_->lead();
  if (std::optional<Cue> cue = lagging ? std::nullopt : broadcast_->Read(sent_)) {
    if (cue->block->begin != sent_) confirmed_ = cue->block->begin;
    sent_ = cue->block->end;
    return *std::move(cue);
  }
  if (!end) return std::nullopt;
  playing_ = false;
  return Farewell{*end};
}

void Subscription::Confirm(Tick received) {
  // A tick that was never sent is from a report about the last timeline.
  if (sent_ && received <= *sent_) confirmed_ = std::max(confirmed_, received);
}

}  // namespace temblor::server
