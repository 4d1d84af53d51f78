#include "engine/math/portable.h"
#include "engine/synthesis/speaker_filters.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/synthesis/speaker_filters_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<double, kMaxLanes> d;

// A vector of channels, through the first sections.
template <size_t kSections>
HWY_INLINE void FilterChannels(SpeakerFilters::Sections& sections, int channel, FrameBlock& block) {
  const hn::Rebind<float, decltype(d)> df;
  using Each = hn::Vec<decltype(d)>[kSections];
  Each b0, c1, c2, a1, a2, z1, z2;
#pragma GCC unroll 4
  for (size_t i = 0; i < kSections; ++i) {
    const SpeakerFilters::Section& s = sections[i];
    b0[i] = LoadU(d, &s.b0[channel]);
    c1[i] = LoadU(d, &s.c1[channel]);
    c2[i] = LoadU(d, &s.c2[channel]);
    a1[i] = LoadU(d, &s.a1[channel]);
    a2[i] = LoadU(d, &s.a2[channel]);
    z1[i] = LoadU(d, &s.z1[channel]);
    z2[i] = LoadU(d, &s.z2[channel]);
  }
  const ptrdiff_t stride = block.frame(1) - block.frame(0);
  float* samples = block.frame(0) + channel;
#pragma GCC unroll 2
  for (int t = 0; t < kFramesPerTick; ++t, samples += stride) {
    auto x = PromoteTo(d, LoadU(df, samples));
#pragma GCC unroll 4
    for (size_t i = 0; i < kSections; ++i) {
      const auto z = z1[i];
      z1[i] = NegMulAdd(a1[i], z, MulAdd(c1[i], x, z2[i]));
      z2[i] = NegMulAdd(a2[i], z, c2[i] * x);
      x = MulAdd(b0[i], x, z);
    }
    StoreU(DemoteTo(df, x), df, samples);
  }
  const auto tiny = Set(d, 1e-24);
#pragma GCC unroll 4
  for (size_t i = 0; i < kSections; ++i) {
    const auto ended = And(Abs(z1[i]) < tiny, Abs(z2[i]) < tiny);
    StoreU(IfThenZeroElse(ended, z1[i]), d, &sections[i].z1[channel]);
    StoreU(IfThenZeroElse(ended, z2[i]), d, &sections[i].z2[channel]);
  }
}

void FilterBlock(SpeakerFilters::Sections& sections, FrameBlock& block) {
  for (int channel = 0; channel < block.channels(); channel += Lanes(d)) {
    if (AllTrue(d, hn::Eq(LoadU(d, &sections[2].a2[channel]), Zero(d)))) {
      FilterChannels<2>(sections, channel, block);
    } else {
      FilterChannels<4>(sections, channel, block);
    }
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {
namespace {

// By the bilinear transform. The poles are `pole` half turns off the real axis: 1/8 and 3/8 make a
// fourth-order Butterworth filter, and 1/4 twice a Linkwitz-Riley one.
void Design(bool high_pass, double hz, double pole, size_t channel,
            SpeakerFilters::Section& section) {
  const double cosine = portable::CosPi(2 * hz / kSampleRate);
  const double alpha = portable::SinPi(2 * hz / kSampleRate) * portable::CosPi(pole);
  const double gain = (high_pass ? 1 + cosine : 1 - cosine) / 2 / (1 + alpha);
  section.a1[channel] = -2 * cosine / (1 + alpha);
  section.a2[channel] = (1 - alpha) / (1 + alpha);
  section.b0[channel] = gain;
  section.c1[channel] = ((high_pass ? -2 : 2) - section.a1[channel]) * gain;
  section.c2[channel] = (1 - section.a2[channel]) * gain;
}

}  // namespace

HWY_EXPORT(FilterBlock);

SpeakerFilters::SpeakerFilters(const std::vector<Band>& bands) {
  for (Section& s : sections_) {
    for (auto* array : {&s.b0, &s.c1, &s.c2, &s.a1, &s.a2, &s.z1, &s.z2})
      array->resize(bands.size());
    std::fill(s.b0.begin(), s.b0.end(), 1);
  }
  for (size_t channel = 0; channel < bands.size(); ++channel) {
    const Band& band = bands[channel];
    for (size_t half = 0; half < 2; ++half) {
      const double butterworth = half == 0 ? 0.125 : 0.375;
      Design(true, kSubsonicHz, butterworth, channel, sections_[half]);
      if (band.kind == Band::Kind::kFull) continue;
      Design(band.kind == Band::Kind::kAboveCrossover, band.hz,
             band.kind == Band::Kind::kAddedBass ? butterworth : 0.25, channel,
             sections_[2 + half]);
    }
    for (auto* array : {&sections_[3].b0, &sections_[3].c1, &sections_[3].c2})
      (*array)[channel] *= band.gain;
  }
}

void SpeakerFilters::CarryOn(int channel, const SpeakerFilters& before, int old_channel) {
  for (size_t k = 0; k < sections_.size(); ++k) {
    Section& own = sections_[k];
    const Section& old = before.sections_[k];
    if (own.b0[channel] != old.b0[old_channel] || own.a1[channel] != old.a1[old_channel]) continue;
    own.z1[channel] = old.z1[old_channel];
    own.z2[channel] = old.z2[old_channel];
  }
}

void SpeakerFilters::Process(FrameBlock& block) {
  HWY_DYNAMIC_DISPATCH(FilterBlock)(sections_, block);
}

}  // namespace temblor
#endif
