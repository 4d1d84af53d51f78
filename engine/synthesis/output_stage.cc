#include "engine/synthesis/output_stage.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/math/portable.h"

namespace temblor {
namespace {

// Anything louder is a fault. It is dropped here, before it can lodge in a filter or a reverb.
constexpr float kLoudestSane = 1e9F;

std::vector<bool> WhichAreSubwoofers(const Scene& scene, std::span<const int> speakers) {
  std::vector<bool> subwoofer;
  for (const int speaker : speakers) subwoofer.push_back(!Locate(scene, speaker).angle);
  return subwoofer;
}

}  // namespace

OutputStage::OutputStage(const Scene& scene, const Channels& channels)
    : filters_(WhichAreSubwoofers(scene, channels.speakers)),
      limiter_(channels.count()),
      peaks_(channels.speakers.size()),
      speakers_(static_cast<int>(channels.speakers.size())),
      folded_(channels.count()) {
  for (const InstrumentSpec& instrument : scene.instruments) {
    Return& state =
        returns_.emplace_back(Return{ChannelsHearing(scene, instrument, channels.speakers)});
    for (const int index : state.speakers) state.reverbs.emplace_back(channels.speakers[index]);
  }
  for (const int speaker : channels.speakers) trims_.emplace_back(Locate(scene, speaker));
  if (channels.fold_to) fold_.emplace(scene, channels.speakers, *channels.fold_to);
}

void OutputStage::AddInstrument(const Sound& sound, const std::vector<Signal>& bus, Return& state) {
  const GainRamp gain = state.gain.Toward(portable::FromDecibels(sound.gain_db));
  const GainRamp mix = state.reverb_mix.Toward(std::clamp(sound.reverb_mix, 0.0F, 1.0F));
  // A reverb that is switched off dies quickly, since SettlingTime no longer allows for it.
  const float tail = state.reverb_tail.Toward(sound.reverb_mix > 0 ? sound.reverb_tail : 0).to;
  for (size_t i = 0; i < bus.size(); ++i) {
    Signal signal = bus[i];
    for (int t = 0; t < kFramesPerTick; ++t) {
      const float sample = signal[t] * gain[t];
      signal[t] = std::abs(sample) < kLoudestSane ? sample : 0;
    }
    state.reverbs[i].Process(mix, tail, signal);
    Signal& sum = sums_[state.speakers[i]];
    for (int t = 0; t < kFramesPerTick; ++t) sum[t] += signal[t];
  }
}

void OutputStage::Finish(const TickSound& sound, const Buses& buses, std::span<float> frames) {
  sums_.assign(trims_.size(), Signal{});
  for (size_t i = 0; i < returns_.size(); ++i)
    AddInstrument(sound.instruments[i], buses[i], returns_[i]);
  for (size_t speaker = 0; speaker < trims_.size(); ++speaker) {
    trims_[speaker].Process(sound.rooms[trims_[speaker].room()], sums_[speaker]);
    for (int t = 0; t < kFramesPerTick; ++t) speakers_.frame(t)[speaker] = sums_[speaker][t];
  }
  filters_.Process(speakers_);
  speakers_.MeasurePeaks(tick_peaks_);
  for (size_t i = 0; i < peaks_.size(); ++i)
    peaks_[i] = std::max(peaks_[i], std::min(tick_peaks_[i], kCeiling));

  if (fold_) fold_->Process(speakers_, folded_);
  FrameBlock& block = fold_ ? folded_ : speakers_;
  limiter_.Process(block);
  for (int t = 0; t < kFramesPerTick; ++t)
    std::copy_n(block.frame(t), channels(), &frames[t * channels()]);
}

std::vector<float> OutputStage::TakePeaks() {
  return std::exchange(peaks_, std::vector<float>(peaks_.size()));
}

}  // namespace temblor
