#include "engine/synthesis/mixer.h"

#include <algorithm>

namespace temblor {

Mixer::Mixer(const Scene& scene, const Channels& channels) {
  for (const InstrumentSpec& instrument : scene.instruments)
    strips_.push_back({Panner(scene, instrument, channels)});
}

void Mixer::Voices::GatherIn3d(const Placement& placement, const Sound& sound) {
  Placement& audible = audible_.placement;
  const bool own = placement.in_3d();
  for (size_t column = 0; column < audible.size(); ++column) {
    const uint32_t voice = entries_[column].voice;
    audible.elevation[column] = sound.elevation + (own ? placement.elevation[voice] : 0);
    audible.spread[column] = std::min(sound.spread + (own ? placement.spread[voice] : 0), 360.0F);
    audible.distance[column] = own ? placement.distance[voice] : 0;
  }
  audible_.FindDirections();
}

MixPlan Mixer::Voices::Plan(const PaddedVector<float>& level, const Placement& placement,
                            const Sound& sound, const Panner& panner) {
  const size_t voices = level.size();
  last_column_.resize(voices, GainMatrix::kSilent);
  entries_.resize(voices);
  Placement& audible = audible_.placement;
  audible.SetIn3d(panner.needs_directions() || placement.in_3d() || sound.elevation != 0 ||
                  sound.spread != 0);
  audible.resize(voices);
  int32_t column = 0;
  for (uint32_t voice = 0; voice < voices; ++voice) {
    const bool silent = level[voice] == 0;
    if (silent && last_column_[voice] == GainMatrix::kSilent) continue;
    entries_[column] = {voice, last_column_[voice], column};
    last_column_[voice] = silent ? GainMatrix::kSilent : column;
    audible.level[column] = level[voice];
    audible.position[column] = placement.position[voice];
    audible.sigma[column] = placement.sigma[voice];
    ++column;
  }
  audible.resize(column);
  audible_.sigma = sound.sigma;
  if (audible.in_3d()) GatherIn3d(placement, sound);

  std::swap(from_, to_);
  from_.dense.Reserve(panner.rows(), voices);
  to_.dense.Reserve(panner.rows(), voices);
  panner.Pan(audible_, to_);
  return {{entries_.data(), audible.size()}, from_, to_, static_cast<size_t>(panner.bus().sparse)};
}

void Mixer::Mix(const TickSound& sound, Buses& buses) {
  buses.resize(strips_.size());
  for (size_t i = 0; i < strips_.size(); ++i) {
    Strip& strip = strips_[i];
    const Sound& instrument = sound.instruments[i];
    const BusPlan& bus = strip.panner.bus();
    buses[i].assign(bus.feeds.size() + (bus.has_send && instrument.feeds_reverb ? 1 : 0), Signal{});
    if (buses[i].empty()) continue;
    const Tones& tones = instrument.tones;
    const Signals& signals = instrument.signals;
    const PaddedVector<float>& levels = strip.shedder.Apply(tones.placement.level, limit_);
    MixTones(tones, strip.tones.Plan(levels, tones.placement, instrument, strip.panner), buses[i]);
    MixSignals(
        signals,
        strip.signals.Plan(signals.placement.level, signals.placement, instrument, strip.panner),
        buses[i]);
  }
}

void Mixer::CarryOn(const Mixer& before, const PathMatch& match) {
  limit_ = before.limit_;
  for (size_t i = 0; i < strips_.size(); ++i) {
    if (const auto old = match.buses[i].instrument)
      strips_[i].shedder = before.strips_[*old].shedder;
  }
}

int Mixer::voices_sounding() const {
  int count = 0;
  for (const Strip& strip : strips_) count += strip.tones.sounding() + strip.signals.sounding();
  return count;
}

int Mixer::voices_shed() const {
  int count = 0;
  for (const Strip& strip : strips_) count += strip.shedder.shed();
  return count;
}

}  // namespace temblor
