// libFuzzer's entry point. The build chooses a function of decoding.h as TEMBLOR_FUZZED.
#include <cstdlib>
#include <iostream>

#include "tests/fuzz/decoding.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const absl::Status status =
      temblor::test::TEMBLOR_FUZZED({reinterpret_cast<const char*>(data), size});
  if (status.ok()) return 0;
  std::cerr << status << "\n";
  std::abort();
}
