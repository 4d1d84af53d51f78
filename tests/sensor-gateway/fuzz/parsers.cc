#include <cstdint>
#include <cstdlib>

#include "tests/sensor-gateway/fuzz/exercise.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (!temblor::gateway::ExerciseParsers({reinterpret_cast<const char*>(data), size})) std::abort();
  return 0;
}
