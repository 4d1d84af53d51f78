#include "engine/synthesis/mixer.h"

#include "engine/synthesis/channels.h"

namespace temblor {

Mixer::Mixer(const Scene& scene, std::span<const int> speakers) {
  for (const InstrumentSpec& instrument : scene.instruments) {
    std::vector<int> hearing = ChannelsHearing(scene, instrument, speakers);
    for (int& channel : hearing) channel = speakers[channel];
    strips_.push_back({Panner(scene, hearing)});
  }
}

MixPlan Mixer::Voices::Plan(const PaddedVector<float>& level, const Placement& placement,
                            float sigma, const Panner& panner) {
  const size_t voices = level.size();
  last_column_.resize(voices, GainMatrix::kSilent);
  entries_.resize(voices);
  audible_.resize(voices);
  int32_t column = 0;
  for (uint32_t voice = 0; voice < voices; ++voice) {
    const bool silent = level[voice] == 0;
    if (silent && last_column_[voice] == GainMatrix::kSilent) continue;
    entries_[column] = {voice, last_column_[voice], column};
    last_column_[voice] = silent ? GainMatrix::kSilent : column;
    audible_.level[column] = level[voice];
    audible_.position[column] = placement.position[voice];
    audible_.sigma[column] = placement.sigma[voice];
    ++column;
  }
  audible_.resize(column);

  std::swap(from_, to_);
  from_.Reserve(panner.speakers(), voices);
  to_.Reserve(panner.speakers(), voices);
  panner.Pan(audible_, sigma, to_);
  return {{entries_.data(), audible_.size()}, from_, to_};
}

void Mixer::Mix(const TickSound& sound, Buses& buses) {
  buses.resize(strips_.size());
  for (size_t i = 0; i < strips_.size(); ++i) {
    Strip& strip = strips_[i];
    buses[i].assign(strip.panner.speakers(), Signal{});
    if (buses[i].empty()) continue;
    const Tones& tones = sound.instruments[i].tones;
    const Signals& signals = sound.instruments[i].signals;
    const float sigma = sound.instruments[i].sigma;
    const PaddedVector<float>& levels = strip.shedder.Apply(tones.placement.level, limit_);
    MixTones(tones, strip.tones.Plan(levels, tones.placement, sigma, strip.panner), buses[i]);
    MixSignals(signals,
               strip.signals.Plan(signals.placement.level, signals.placement, sigma, strip.panner),
               buses[i]);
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
