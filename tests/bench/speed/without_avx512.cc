// Preloaded, this makes any version of Temblor choose its code as on a processor with only AVX2.
#include <hwy/targets.h>

namespace {

// Better targets have lower bits.
[[gnu::constructor]] void DisableWiderTargets() { hwy::DisableTargets(HWY_AVX2 - 1); }

}  // namespace
