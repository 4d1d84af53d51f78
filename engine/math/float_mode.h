#pragma once

#include <cstdint>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace temblor {

// Holds this thread to IEEE arithmetic: rounding to nearest, with denormals. Audio libraries switch
// threads to flush-to-zero, and the state must not depend on which thread advances it.
class StandardFloatMode {
 public:
  StandardFloatMode() : saved_(Read()) {
    if ((saved_ & kModeBits) != 0) Write(saved_ & ~kModeBits);
  }
  StandardFloatMode(const StandardFloatMode&) = delete;
  StandardFloatMode& operator=(const StandardFloatMode&) = delete;
  ~StandardFloatMode() {
    if ((saved_ & kModeBits) != 0) Write(saved_);
  }

 private:
#if defined(__x86_64__)
  static constexpr uint64_t kModeBits = 0xe040;  // MXCSR: FTZ, rounding, DAZ.
  static uint64_t Read() { return _mm_getcsr(); }
  static void Write(uint64_t mode) { _mm_setcsr(static_cast<unsigned>(mode)); }
#elif defined(__aarch64__)
  static constexpr uint64_t kModeBits = 0x1c00000;  // FPCR: FZ, rounding.
  static uint64_t Read() {
    uint64_t mode = 0;
    asm volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
  }
  static void Write(uint64_t mode) { asm volatile("msr fpcr, %0" : : "r"(mode) : "memory"); }
#else
#error "Temblor runs on x86-64 and ARM64"
#endif

  uint64_t saved_;
};

}  // namespace temblor
