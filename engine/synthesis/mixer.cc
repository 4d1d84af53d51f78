#include "engine/synthesis/mixer.h"

#include <algorithm>

namespace temblor {

Mixer::Mixer(const Scene& scene, const Channels& channels) : bank_(scene.fast_sines) {
  for (const InstrumentSpec& instrument : scene.instruments)
    strips_.push_back({Panner(scene, instrument, channels)});
}

MixPlan Mixer::Voices::Plan(const PaddedVector<float>& level, const Placement& placement,
                            const Sound& sound, const Panner& panner) {
  Gains& from = ends_[newest_];
  Gains& to = ends_[newest_ ^= 1];
  // A voice that is new was silent, and one that has gone is not played.
  from.columns.resize(std::min(from.columns.size(), level.size()));
  from.columns.resize(PaddedSize(level.size()), kSilentColumn);
  audible_.Gather(level, placement, sound, panner.needs_directions(), to.columns);
  return panner.Pan(audible_, from, to);
}

int Mixer::Voices::sounding() const {
  int count = 0;
  for (size_t voice = 0; voice < ends_[0].columns.size(); ++voice)
    count += std::max(ends_[0].columns[voice], ends_[1].columns[voice]) != kSilentColumn ? 1 : 0;
  return count;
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
    if (strip.tones.Any(levels)) {
      bank_.MixTones(tones, strip.tones.Plan(levels, tones.placement, instrument, strip.panner),
                     buses[i]);
    }
    if (strip.signals.Any(signals.placement.level)) {
      Bank::MixSignals(
          signals,
          strip.signals.Plan(signals.placement.level, signals.placement, instrument, strip.panner),
          buses[i]);
    }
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
