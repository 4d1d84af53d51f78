#include "engine/model/oscillators.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/model/oscillators_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Writes blocks of kMaxLanes to `out` from `first`, with `gap` blocks between them.
void AdvancePhases(const PaddedVector<float>& hz, uint32_t* phase, int32_t* step, Phases& out,
                   size_t first, size_t gap) {
  // Just under half the rate, where a step would overflow. Voices are silent long before.
  constexpr float kHighestHz = 23900;
  constexpr float kStepPerHz = 0x1p32F / kSampleRate;
  constexpr int kBendsPerTick = kFramesPerTick * (kFramesPerTick - 1) / 2;
  const hn::CappedTag<float, kMaxLanes> df;
  const hn::RebindToSigned<decltype(df)> di;
  const hn::RebindToUnsigned<decltype(df)> du;

  const float* const wanted = hz.data();
  uint32_t* const starts = out.start.data();
  int32_t* const steps = out.step.data();
  int32_t* const bends = out.bend.data();
  for (size_t i = 0, count = hz.size(); i < count; i += Lanes(df)) {
    const size_t slot = first + i + i / kMaxLanes * kMaxLanes * gap;
    const auto heard = Clamp(LoadU(df, wanted + i), Set(df, -kHighestHz), Set(df, kHighestHz));
    const auto to = heard * Set(df, kStepPerHz);
    const auto from = LoadU(di, step + i);
    const auto bend = ConvertTo(di, (to - ConvertTo(df, from)) * Set(df, 1.0F / kFramesPerTick));
    const auto start = LoadU(du, phase + i);
    StoreU(start, du, starts + slot);
    StoreU(from, di, steps + slot);
    StoreU(bend, di, bends + slot);
    StoreU(start + BitCast(du, from) * Set(du, kFramesPerTick) +
               BitCast(du, bend) * Set(du, kBendsPerTick),
           du, phase + i);
    StoreU(ConvertTo(di, to), di, step + i);
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(AdvancePhases);

void Oscillators::resize(size_t count) {
  phase_.resize(count);
  step_.resize(count);
}

void Oscillators::Advance(const PaddedVector<float>& hz, Phases& phases) {
  resize(hz.size());
  phases.start.resize(size());
  phases.step.resize(size());
  phases.bend.resize(size());
  HWY_DYNAMIC_DISPATCH(AdvancePhases)(hz, phase_.data(), step_.data(), phases, 0, 0);
}

void Oscillators::AdvanceInterleaved(const PaddedVector<float>& hz, size_t first, Phases& phases) {
  resize(hz.size());
  HWY_DYNAMIC_DISPATCH(AdvancePhases)(hz, phase_.data(), step_.data(), phases, first, 1);
}

void Oscillators::Transfer(StateArchive& archive) {
  archive.Fields(phase_);
  archive.Fields(step_);
}

}  // namespace temblor
#endif
