#include "engine/synthesis/panner.h"

#include <algorithm>

#include "engine/room/vbap.h"
#include "engine/synthesis/ambisonics.h"

namespace temblor {
namespace {

Point DirectionOf(const PannedVoices& voices, size_t voice) {
  return {voices.x[voice], voices.y[voice], voices.z[voice]};
}

float CoherentLoss(std::span<const SpeakerGain> gains, float coherence) {
  float sum = 0;
  for (const SpeakerGain& each : gains) sum += each.gain;
  return sum > kTriangleSum ? static_cast<float>(portable::Pow(kTriangleSum / sum, coherence)) : 1;
}

}  // namespace

Panner::Panner(const Scene& scene, const InstrumentSpec& instrument, const Channels& channels)
    : coherence_(CoherenceOf(channels)) {
  const std::vector<Feed> feeds = FeedsOf(scene, channels);
  bus_ = PlanBus(scene, instrument, feeds);
  for (int signal = 0; signal < std::ssize(bus_.feeds); ++signal) {
    const Feed& feed = feeds[bus_.feeds[signal]];
    const RoomSpec& room = scene.rooms[feed.room];
    if (signal >= bus_.sparse) {
      AddRow(room, feed);
      continue;
    }
    const VbapRoom unplayed{room.vbap, std::vector<int>(room.speakers(), -1)};
    vbap_.try_emplace(feed.room, unplayed).first->second.signals[feed.index] = signal;
  }
  const auto has_listener = [&](int room) {
    return scene.rooms[room].panning != RoomSpec::Panning::kDbap;
  };
  if (bus_.has_send)
    unpanned_.push_back({rows_++, std::ranges::any_of(instrument.rooms, has_listener)});
}

void Panner::AddRow(const RoomSpec& room, const Feed& feed) {
  const int row = rows_++;
  const bool dbap = room.panning == RoomSpec::Panning::kDbap;
  if (feed.kind == Feed::Kind::kHarmonic) {
    harmonics_.push_back({row, feed.index});
  } else if (feed.kind == Feed::Kind::kSubwoofer) {
    unpanned_.push_back({row, !dbap});
  } else if (dbap) {
    dbap_.try_emplace(feed.room, room, coherence_).first->second.Add(feed.index, row);
  } else {
    ring_.Add(room, feed.index, row);
  }
}

void Panner::PanSparse(const PannedVoices& voices, GainLists& lists) const {
  std::vector<SpeakerGain>& gains = lists.gains;
  gains.clear();
  lists.ends.resize(voices.size());
  for (size_t voice = 0; voice < voices.size(); ++voice) {
    for (const auto& [index, room] : vbap_) {
      size_t kept = gains.size();
      room.law->Pan(DirectionOf(voices, voice), voices.placement.spread[voice], gains);
      float level = voices.arriving[voice];
      if (coherence_ > 0) level *= CoherentLoss(std::span(gains).subspan(kept), coherence_);
      for (size_t i = kept; i < gains.size(); ++i) {
        const int signal = room.signals[gains[i].speaker];
        if (signal >= 0) gains[kept++] = {signal, gains[i].gain * level};
      }
      gains.resize(kept);
    }
    lists.ends[voice] = static_cast<uint32_t>(gains.size());
  }
}

void Panner::Pan(const PannedVoices& voices, Gains& gains) const {
  if (bus_.sparse > 0) PanSparse(voices, gains.sparse);
  GainMatrix& dense = gains.dense;
  ring_.Pan(voices, dense);
  for (const auto& [index, room] : dbap_) room.Pan(voices, dense);
  for (const Unpanned& each : unpanned_)
    std::ranges::copy(each.by_distance ? voices.level_at_listener() : voices.placement.level,
                      dense.row(each.row));
  for (size_t voice = 0; voice < voices.size() && !harmonics_.empty(); ++voice) {
    const Harmonics encoded =
        EncodeAmbisonics(DirectionOf(voices, voice), voices.placement.spread[voice]);
    for (const Harmonic& each : harmonics_)
      dense.row(each.row)[voice] = voices.arriving[voice] * encoded[each.channel];
  }
}

}  // namespace temblor
