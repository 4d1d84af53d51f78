#include "server/timeline/subscription.h"

#include <algorithm>

#include "engine/synthesis/channels.h"

namespace temblor::server {

std::optional<Subscription::Message> Subscription::Enter(std::shared_ptr<const Scene> scene,
                                                         Tick end_of_last) {
  scene_ = std::move(scene);
  const bool was_playing = std::exchange(playing_, ChannelsOf(*scene_, group_).ok());
  if (playing_) return Welcome{broadcast_, scene_};
  return was_playing ? std::optional<Message>(Farewell{end_of_last}) : std::nullopt;
}

std::optional<Subscription::Message> Subscription::Next(
    const std::shared_ptr<const Broadcast>& audible) {
  if (audible != broadcast_) {
    const std::shared_ptr<const Broadcast> previous = std::exchange(broadcast_, audible);
    const Tick now = previous ? std::chrono::ceil<Ticks>(previous->clock().Now()) : Tick();
    const Tick end_of_last = std::exchange(sent_, std::nullopt).value_or(now);
    const std::optional<OutgoingBlock> first = audible->Read(std::nullopt);
    return Enter(first ? first->block->scene : audible->scene(), end_of_last);
  }

  // Read first, so that no block can appear between the two.
  const std::optional<Tick> end = broadcast_->end();
  const bool lagging =
      playing_ && sent_ && *sent_ - confirmed_ > kMostUnconfirmed + broadcast_->lead();
  while (std::optional<OutgoingBlock> outgoing = lagging ? std::nullopt : broadcast_->Read(sent_)) {
    const Block& block = *outgoing->block;
    if (block.scene != scene_) {
      if (std::optional<Message> change = Enter(block.scene, block.begin)) return change;
    }
    if (block.begin != sent_) confirmed_ = block.begin;
    sent_ = block.end;
    if (playing_) return *std::move(outgoing);
    confirmed_ = block.end;
  }
  if (!playing_) return std::nullopt;
  if (!end) return std::nullopt;
  playing_ = false;
  return Farewell{*end};
}

void Subscription::Confirm(Tick received) {
  // A tick that was never sent is from a report about the last timeline.
  if (sent_ && received <= *sent_) confirmed_ = std::max(confirmed_, received);
}

}  // namespace temblor::server
