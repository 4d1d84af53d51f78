#include "engine/models/lattice/voices.h"

#include <algorithm>
#include <cstring>

#include "engine/math/random.h"

namespace temblor::lattice {
namespace {

// The renderer knows a voice by its index, which must therefore not move when a synth grows or
// falls silent. So the two synths take turns, in blocks that suit its vector loops.
constexpr size_t kVoiceBlock = kMaxLanes;

// Clears every other block of `to`, but for those that the first `voices` fill.
template <typename T>
void ClearRest(size_t voices, size_t first_slot, size_t slots, PaddedVector<T>& to) {
  to.resize(slots);
  for (size_t slot = first_slot + voices / kVoiceBlock * 2 * kVoiceBlock; slot < slots;
       slot += 2 * kVoiceBlock) {
    std::fill_n(&to[slot], kVoiceBlock, T{});
  }
}

// Fills every other block of `to`, with zeros once `from` has run out.
template <typename T>
void Interleave(const PaddedVector<T>& from, size_t first_slot, size_t slots, PaddedVector<T>& to) {
  ClearRest(from.size(), first_slot, slots, to);
  const T* const voices = from.data();
  T* const blocks = to.data();
  const size_t count = std::min(from.size(), slots / 2);
  const size_t whole = count / kVoiceBlock * kVoiceBlock;
  for (size_t voice = 0; voice < whole; voice += kVoiceBlock)
    std::memcpy(blocks + first_slot + 2 * voice, voices + voice, kVoiceBlock * sizeof(T));
  if (whole < count) std::copy(voices + whole, voices + count, blocks + first_slot + 2 * whole);
}

void Interleave(const Phases& from, size_t first_slot, size_t slots, Phases& to) {
  Interleave(from.start, first_slot, slots, to.start);
  Interleave(from.step, first_slot, slots, to.step);
  Interleave(from.bend, first_slot, slots, to.bend);
}

}  // namespace

void Voices::Follow(const VoiceTargets& targets, const Floats& deviations, float modulator_ratio) {
  Admit(targets);
  FollowTargets(targets, hz_, placement_);
  Elevate(targets);
  if (modulation_.idle() && deviations.empty()) return;
  bent_hz_ = hz_;
  modulation_.Advance(deviations, modulator_ratio, bent_hz_);
}

// Drops the voices that are no longer wanted and have faded, and starts those that are new.
void Voices::Admit(const VoiceTargets& targets) {
  const size_t wanted = targets.level.size();
  size_t kept = hz_.size();
  while (kept > wanted && placement_.level[kept - 1] == 0) --kept;
  if (kept != hz_.size() || kept < wanted) Resize(std::max(kept, wanted));
  const bool raised = !targets.elevation.empty();
  if (raised || !elevations_.empty()) elevations_.resize(hz_.size());
  for (size_t i = kept; i < wanted; ++i) {
    hz_[i] = targets.hz[i];
    placement_.position[i] = targets.position[i];
    if (raised) elevations_[i] = targets.elevation[i];
    // Harmonics that all began at zero would add up to a train of spikes.
    oscillators_.SetPhase(i, static_cast<uint32_t>(Random(i).Next()));
  }
}

void Voices::Elevate(const VoiceTargets& targets) {
  if (elevations_.empty()) return;
  FollowElevations(targets, elevations_);
  const auto is_flat = [](float elevation) { return elevation == 0; };
  if (targets.elevation.empty() && std::all_of(elevations_.begin(), elevations_.end(), is_flat))
    elevations_.resize(0);
}

void Voices::Resize(size_t voices) {
  hz_.resize(voices);
  placement_.resize(voices);
  oscillators_.resize(voices);
}

void Voices::Transfer(StateArchive& archive, string_view name) {
  archive.Size(hz_, kMaxParticles);
  Resize(hz_.size());
  archive.Fields(hz_, 0, kSilentFromHz);
  archive.Fields(placement_.level, -1, 1);
  archive.Fields(placement_.position, -1, 1);
  oscillators_.Transfer(archive);
  modulation_.Transfer(archive);
  archive.Addition(absl::StrCat(name, "_elevations"), !elevations_.empty(),
                   [&](StateArchive& addition) {
                     elevations_.resize(hz_.size());
                     addition.Fields(elevations_, 0, kMaxHeight);
                   });
}

void Voices::Play(Voices& first, Voices& second, Tones& tones) {
  const size_t slots = 2 * PaddedSize(std::max(first.hz_.size(), second.hz_.size()));
  const size_t modulated = first.modulation_.idle() && second.modulation_.idle() ? 0 : slots;
  const bool raised = !first.elevations_.empty() || !second.elevations_.empty();
  tones.placement.resize(slots);
  if (tones.placement.in_3d() != raised) tones.placement.SetIn3d(raised);
  size_t slot = 0;
  for (Voices* voices : {&first, &second}) {
    Interleave(voices->placement_.level, slot, slots, tones.placement.level);
    Interleave(voices->placement_.position, slot, slots, tones.placement.position);
    if (raised) Interleave(voices->elevations_, slot, slots, tones.placement.elevation);
    const Floats& hz = voices->modulation_.idle() ? voices->hz_ : voices->bent_hz_;
    ClearRest(hz.size(), slot, slots, tones.carriers.start);
    ClearRest(hz.size(), slot, slots, tones.carriers.step);
    ClearRest(hz.size(), slot, slots, tones.carriers.bend);
    voices->oscillators_.AdvanceInterleaved(hz, slot, tones.carriers);
    Interleave(voices->modulation_.phases(), slot, modulated, tones.modulators);
    Interleave(voices->modulation_.depth_from(), slot, modulated, tones.depth_from);
    Interleave(voices->modulation_.depth_to(), slot, modulated, tones.depth_to);
    slot += kVoiceBlock;
  }
}

}  // namespace temblor::lattice
