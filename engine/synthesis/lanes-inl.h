// Highway includes this once for each instruction set.
#if defined(TEMBLOR_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TEMBLOR_LANES_INL_H
#undef TEMBLOR_LANES_INL_H
#else
#define TEMBLOR_LANES_INL_H
#endif

#include <array>
#include <cstdint>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// The lanes that a mask has, side by side, and then any others. They are of 32 bits. Without
// AVX-512, Highway's own Compress copies a table to the stack at each call under g++.
template <class V, class D = hn::DFromV<V>>
HWY_INLINE V Packed(V lanes, hn::Mask<D> mask) {
  if constexpr (MaxLanes(D()) > 8) {
    return Compress(lanes, mask);
  } else {
    static constexpr auto kLanesByMask = [] {
      std::array<std::array<uint8_t, 8>, 1 << MaxLanes(D())> table{};
      for (size_t bits = 0; bits < table.size(); ++bits) {
        for (uint8_t lane = 0, count = 0; lane < 8; ++lane) {
          if ((bits >> lane & 1) != 0) table[bits][count++] = lane;
        }
      }
      return table;
    }();
    uint8_t bits[8] = {};
    StoreMaskBits(D(), mask, bits);
    const auto bytes = LoadU(hn::Rebind<uint8_t, D>(), kLanesByMask[bits[0]].data());
    return TableLookupLanes(lanes, IndicesFromVec(D(), PromoteTo(hn::RebindToSigned<D>(), bytes)));
  }
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
