#include "engine/voices/sampler.h"

#include <algorithm>
#include <utility>

#include "engine/voices/fade.h"
#include "engine/voices/playback.h"

namespace temblor {
namespace {

constexpr int kLoopFadeTicks = 8;
constexpr int kSamplerBudget = Sampler::kNoteBudget * Grain::kLeastWeight;
constexpr int kSamplerLimit = Sampler::kMaxNotes * Grain::kLeastWeight;
constexpr double kUsPerWeight = 0.005;

}  // namespace

void Sampler::Prepare() { SincFilter::Get(0); }

Sampler::Sampler(std::vector<Clip> clips, int owners)
    : clips_(std::move(clips)), notes_(std::max(owners, 1), kSamplerBudget, kSamplerLimit) {
  // So that even a damaged state has a clip to be checked against.
  if (clips_.empty()) clips_.emplace_back();
}

bool Sampler::Playable(const Note& note) const {
  return note.clip >= 0 && note.clip < std::ssize(clips_) && clips_[note.clip].sample_rate > 0;
}

void Sampler::Start(const Note& note, int polyphony) {
  if (!notes_.HasRoom(Grain::kLeastWeight) || !Playable(note) || note.level == 0) return;
  const Clip& clip = clips_[note.clip];
  const Grain grain(clip, Region::Of(clip, note.offset_s, note.length_s), note.speed, note.fade_s);
  if (grain.finished() || !notes_.HasRoom(grain.weight())) return;
  const Voice voice{.clip = note.clip,
                    .slot = slots_.Take(),
                    .level = SampleLevel(clip, note.level),
                    .location = note.location};
  notes_.Add(note.owner, polyphony, {voice, grain});
}

void Sampler::Loop(const Note& note) {
  if (!Playable(note)) return;
  auto voice = std::partition_point(loops_.begin(), loops_.end(), [&](const LoopedVoice& other) {
    return other.owner < note.owner;
  });
  const bool fresh = voice == loops_.end() || voice->owner != note.owner;
  if (fresh) {
    if (loops_.size() == kMaxLoops) return;
    voice = loops_.insert(voice, {{.clip = note.clip, .slot = slots_.Take()}, note.owner});
  }
  const Clip& clip = clips_[voice->clip];
  voice->level = SampleLevel(clip, note.level);
  voice->location = note.location;
  voice->region = Region::Of(clip, note.offset_s, note.length_s);
  voice->speed = note.speed;
  voice->wanted = true;
  if (fresh) voice->looper = Looper(clip, voice->region, note.speed);
}

void Sampler::Advance(size_t first, Signals& signals) {
  // Shrinking first leaves the free slots at zero, whatever the last tick wrote there.
  signals.resize(first);
  signals.resize(first + slots_.extent());
  notes_.Advance(
      [&](StruckVoice& voice, double gain) { return Play(voice, gain, first, signals); });
  for (LoopedVoice& voice : loops_) Play(voice, first, signals);
  std::erase_if(loops_, [](const LoopedVoice& voice) { return voice.fade == 0; });
}

bool Sampler::Play(StruckVoice& voice, double gain, size_t first, Signals& signals) {
  const size_t index = first + voice.slot;
  // The level falls in the tick after the last sound, so that the renderer's ramp cuts nothing off.
  if (voice.grain.finished()) {
    gain = 0;
  } else {
    voice.grain.Advance(clips_[voice.clip], signals.voice(index));
  }
  voice.location.Place(gain * voice.level, signals.placement, index);
  if (gain == 0) slots_.Free(voice.slot);
  return gain != 0;
}

void Sampler::Play(LoopedVoice& voice, size_t first, Signals& signals) {
  const size_t index = first + voice.slot;
  voice.fade = std::clamp(voice.fade + (voice.wanted ? 1 : -1), 0, kLoopFadeTicks);
  const double level = voice.level * FadeIn(voice.fade, kLoopFadeTicks);
  float* frames = voice.audible || level != 0 ? signals.voice(index) : nullptr;
  voice.looper.Advance(clips_[voice.clip], voice.region, voice.speed, frames);
  voice.location.Place(level, signals.placement, index);
  voice.wanted = false;
  voice.audible = level != 0;
  if (voice.fade == 0) slots_.Free(voice.slot);
}

const Clip& Sampler::Transfer(StateArchive& archive, Voice& voice) {
  archive.Field(voice.clip, 0, static_cast<int>(clips_.size()) - 1);
  slots_.Transfer(archive, voice.slot, kMaxNotes + kMaxLoops);
  archive.Field(voice.level, -kMaxSampleLevel, kMaxSampleLevel);
  voice.location.Transfer(archive);
  return clips_[voice.clip];
}

void Sampler::Transfer(StateArchive& archive) {
  if (archive.loading()) slots_ = {};
  notes_.Transfer(archive, kMaxNotes, [&](StruckVoice& voice) {
    voice.grain.Transfer(archive, Transfer(archive, voice));
  });
  archive.Size(loops_, kMaxLoops);
  for (size_t i = 0; i < loops_.size(); ++i) {
    LoopedVoice& voice = loops_[i];
    const Clip& clip = Transfer(archive, voice);
    archive.Field(voice.owner);
    archive.Require(i == 0 || loops_[i - 1].owner < voice.owner);
    voice.region.Transfer(archive, clip);
    archive.Field(voice.speed);
    voice.looper.Transfer(archive, clip);
    archive.Field(voice.fade, 0, kLoopFadeTicks);
    archive.Field(voice.wanted);
    archive.Field(voice.audible);
  }
  Location::Transfer3d("samples in 3-D", archive, [&](auto visit) {
    notes_.ForEach([&](StruckVoice& voice) { visit(voice.location); });
    for (LoopedVoice& voice : loops_) visit(voice.location);
  });
}

Cost Sampler::Estimate(double most_notes, double usual_ratio) {
  constexpr double kNoteBytes = 81;
  const double notes = std::clamp<double>(most_notes, 0, kNoteBudget);
  const double usual = notes * Grain::Weight(usual_ratio);
  // An owner that is struck on every tick also has notes that are fading.
  const double worst = notes * (1 + kStealTicks) * Grain::Weight(kMaxResamplingRatio);
  return {.tick_us = kUsPerWeight * std::min<double>(usual, kSamplerBudget),
          .state_bytes = 8 + notes * kNoteBytes,
          .peak_tick_us = kUsPerWeight * std::min<double>(worst, kSamplerLimit)};
}

Cost Sampler::EstimateLoops(double loops, double usual_ratio, double most_ratio) {
  constexpr double kLoopBytes = 130;
  constexpr double kSeamUs = 1.5;
  constexpr int kMostReads = 4;  // Two regions, each through two filters.
  const double count = std::clamp<double>(loops, 0, kMaxLoops);
  return {
      .tick_us = count * kUsPerWeight * Grain::Weight(usual_ratio),
      .state_bytes = count * kLoopBytes,
      .peak_tick_us = count * (kMostReads * kUsPerWeight * Grain::Weight(most_ratio) + kSeamUs)};
}

}  // namespace temblor
