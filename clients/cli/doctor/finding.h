#pragma once

#include <string>

namespace temblor::cli {

// The outcome of one of `temblor doctor`'s checks.
struct Finding {
  enum class Verdict { kOk, kSkipped, kWarning, kFailed };

  Verdict verdict = Verdict::kOk;
  std::string found;
  std::string fix;  // Empty if there is nothing to do.
};

}  // namespace temblor::cli
