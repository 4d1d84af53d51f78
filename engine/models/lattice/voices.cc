#include "engine/models/lattice/voices.h"

#include <algorithm>
#include <cstring>

#include "engine/math/random.h"

namespace temblor::lattice {
namespace {

// The renderer knows a voice by its index, which must therefore not move when a synth grows or
// falls silent. So the two synths take turns, in blocks that suit its vector loops.
constexpr size_t kVoiceBlock = kMaxLanes;

// Fills every other block of `to`, with zeros once `from` has run out.
template <typename T>
void Interleave(const PaddedVector<T>& from, size_t first_slot, size_t slots, PaddedVector<T>& to) {
  to.resize(slots);
  for (size_t voice = 0, slot = first_slot; slot < slots; voice += kVoiceBlock) {
    T* const block = to.data() + slot;
    if (voice + kVoiceBlock <= from.size()) {
      std::memcpy(block, from.data() + voice, kVoiceBlock * sizeof(T));
    } else {
      std::memset(block, 0, kVoiceBlock * sizeof(T));
      if (voice < from.size()) std::copy(from.begin() + voice, from.end(), block);
    }
    slot += 2 * kVoiceBlock;
  }
}

void Interleave(const Phases& from, size_t first_slot, size_t slots, Phases& to) {
  Interleave(from.start, first_slot, slots, to.start);
  Interleave(from.step, first_slot, slots, to.step);
  Interleave(from.bend, first_slot, slots, to.bend);
}

}  // namespace

void Voices::Advance(const VoiceTargets& targets, const Floats& deviations, float modulator_ratio) {
  Admit(targets);
  FollowTargets(targets, hz_, placement_);
  Elevate(targets);
  bent_hz_ = hz_;
  modulation_.Advance(deviations, modulator_ratio, bent_hz_);
  oscillators_.Advance(bent_hz_, phases_);
}

// Drops the voices that are no longer wanted and have faded, and starts those that are new.
void Voices::Admit(const VoiceTargets& targets) {
  const size_t wanted = targets.level.size();
  size_t kept = hz_.size();
  while (kept > wanted && placement_.level[kept - 1] == 0) --kept;
  Resize(std::max(kept, wanted));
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

void Voices::Describe(const Voices& first, const Voices& second, Tones& tones) {
  const size_t slots = 2 * PaddedSize(std::max(first.hz_.size(), second.hz_.size()));
  const size_t modulated = first.modulation_.idle() && second.modulation_.idle() ? 0 : slots;
  const bool raised = !first.elevations_.empty() || !second.elevations_.empty();
  tones.placement.resize(slots);
  tones.placement.SetIn3d(raised);
  size_t slot = 0;
  for (const Voices* voices : {&first, &second}) {
    Interleave(voices->placement_.level, slot, slots, tones.placement.level);
    Interleave(voices->placement_.position, slot, slots, tones.placement.position);
    if (raised) Interleave(voices->elevations_, slot, slots, tones.placement.elevation);
    Interleave(voices->phases_, slot, slots, tones.carriers);
    Interleave(voices->modulation_.phases(), slot, modulated, tones.modulators);
    Interleave(voices->modulation_.depth_from(), slot, modulated, tones.depth_from);
    Interleave(voices->modulation_.depth_to(), slot, modulated, tones.depth_to);
    slot += kVoiceBlock;
  }
}

}  // namespace temblor::lattice
