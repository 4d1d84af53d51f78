#include "engine/core/padded_vector.h"
#include "engine/models/fracwave/head.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/models/fracwave/head_simd.cc"
#include <hwy/foreach_target.h>
// After foreach_target.h, which includes this file again for each instruction set.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::fracwave::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Not every CPU has the high half of a product, or converts unsigned numbers. Both are therefore
// done on halves of 16 bits, which is exact.
void TrackHead(uint32_t head, uint32_t stride, uint32_t table_size, HeadTrack& track) {
  static_assert(kFramesPerTick % kMaxLanes == 0);
  const hn::CappedTag<uint32_t, kMaxLanes> d;
  const hn::RebindToSigned<decltype(d)> di;
  const hn::RebindToFloat<decltype(d)> df;
  const auto size = Set(d, table_size);
  const auto low_half = Set(d, 0xffff);
  const auto leap = Set(d, stride * static_cast<uint32_t>(Lanes(d)));
  auto heads = Set(d, head) + Iota(d, 0) * Set(d, stride);
  for (size_t frame = 0; frame < kFramesPerTick; frame += Lanes(d), heads = heads + leap) {
    const auto low = And(heads, low_half) * size;
    const auto high = hn::ShiftRight<16>(heads) * size + hn::ShiftRight<16>(low);
    const auto before = hn::ShiftRight<16>(high);
    const auto after = IfThenZeroElse(before + Set(d, 1) == size, before + Set(d, 1));
    const auto coarse = ConvertTo(df, BitCast(di, And(high, low_half))) * Set(df, 0x1p-16F);
    const auto fine = ConvertTo(df, BitCast(di, And(low, low_half))) * Set(df, 0x1p-32F);
    StoreU(before, d, &track.before[frame]);
    StoreU(after, d, &track.after[frame]);
    StoreU(coarse + fine, df, &track.fraction[frame]);
    StoreU(IfThenElse(TestBit(high, Set(d, 0x8000)), after, before), d, &track.nearest[frame]);
  }
}

}  // namespace temblor::fracwave::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor::fracwave {

HWY_EXPORT(TrackHead);

HeadTrack::HeadTrack(uint32_t head, uint32_t stride, uint32_t table_size) {
  HWY_DYNAMIC_DISPATCH(TrackHead)(head, stride, table_size, *this);
}

}  // namespace temblor::fracwave
#endif
