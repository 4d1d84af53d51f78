#include "server/timeline/subscription.h"

#include <algorithm>

#include "engine/synthesis/channels.h"

namespace temblor::server {

std::optional<Subscription::Message> Subscription::SwitchTo(
    const std::shared_ptr<const Broadcast>& audible) {
  const std::shared_ptr<const Broadcast> previous = std::exchange(broadcast_, audible);
  const std::optional<Tick> sent = std::exchange(sent_, std::nullopt);
  const bool was_playing = std::exchange(playing_, ChannelsOf(audible->scene(), group_).ok());
  if (playing_) return Welcome{audible};
  if (!was_playing) return std::nullopt;
  return Farewell{sent.value_or(std::chrono::ceil<Ticks>(previous->clock().Now()))};
}

std::optional<Subscription::Message> Subscription::Next(
    const std::shared_ptr<const Broadcast>& audible) {
  if (audible != broadcast_) return SwitchTo(audible);
  if (!playing_) return std::nullopt;

  // Read first, so that no block can appear between the two.
  const std::optional<Tick> end = broadcast_->end();
  const bool lagging = sent_ && *sent_ - confirmed_ > kMostUnconfirmed + broadcast_->lead();
  if (std::optional<OutgoingBlock> outgoing = lagging ? std::nullopt : broadcast_->Read(sent_)) {
    if (outgoing->block->begin != sent_) confirmed_ = outgoing->block->begin;
    sent_ = outgoing->block->end;
    return *std::move(outgoing);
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
