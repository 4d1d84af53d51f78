#include "engine/synthesis/panner.h"

#include <algorithm>
#include <cstring>

#include "engine/synthesis/ambisonics.h"

namespace temblor {

Panner::Panner(const Scene& scene, const InstrumentSpec& instrument, const Channels& channels)
    : coherence_(CoherenceOf(channels)) {
  const std::vector<Feed> feeds = FeedsOf(scene, channels);
  bus_ = PlanBus(scene, instrument, feeds);
  for (int signal = 0; signal < std::ssize(bus_.feeds); ++signal) {
    const Feed& feed = feeds[bus_.feeds[signal]];
    const RoomSpec& room = scene.rooms[feed.room];
    if (signal >= bus_.vbap_speakers) {
      AddRow(room, feed);
      continue;
    }
    if (signal == 0 || feed.room != feeds[bus_.feeds[signal - 1]].room)
      vbap_.push_back({room.vbap, std::vector<int>(room.speakers(), -1), coherence_});
    vbap_.back().rows[feed.index] = signal;
  }
  for (const VbapPanner& room : vbap_) players_.push_back(room.Players());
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

MixPlan Panner::Pan(const PannedVoices& voices, Gains& from, Gains& to) const {
  // Both, since either may be read in its silent column.
  for (Gains* gains : {&from, &to}) {
    gains->dense.Reserve(rows_, voices.size());
    gains->corners.resize(vbap_.size());
    for (CornerGains& corners : gains->corners) corners.Reserve(voices.size());
  }
  if (!vbap_.empty()) PanByVbap(voices, to);
  PanDense(voices, to.dense);
  return {from, to, players_, static_cast<size_t>(bus_.vbap_speakers)};
}

void Panner::PanByVbap(const PannedVoices& voices, Gains& gains) const {
  gains.has_spread = voices.any_spread;
  if (gains.has_spread) gains.spread.Reserve(bus_.vbap_speakers, voices.size());
  for (size_t room = 0; room < vbap_.size(); ++room) {
    vbap_[room].Pan(voices, gains.corners[room]);
    if (gains.has_spread) vbap_[room].Spread(voices, gains.corners[room], gains.spread);
  }
}

void Panner::PanDense(const PannedVoices& voices, GainMatrix& dense) const {
  ring_.Pan(voices, dense);
  for (const auto& [index, room] : dbap_) room.Pan(voices, dense);
  for (const Unpanned& each : unpanned_) {
    const float* level =
        (each.by_distance ? voices.level_at_listener() : voices.placement.level).data();
    for (size_t first = 0; first < voices.size(); first += kMaxLanes)
      std::memcpy(dense.at(each.row, first), level + first, kVectorBytes);
  }
  for (size_t voice = 0; voice < voices.size() && !harmonics_.empty(); ++voice) {
    const Harmonics encoded =
        EncodeAmbisonics(voices.direction(voice), voices.placement.spread[voice]);
    for (const Harmonic& each : harmonics_)
      *dense.at(each.row, voice) = voices.arriving[voice] * encoded[each.channel];
  }
}

}  // namespace temblor
