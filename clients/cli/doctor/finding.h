#pragma once

#include <string>

namespace temblor::cli {

// The outcome of one of `temblor doctor`'s checks.
struct Finding {
  enum class Outcome { kOk, kSkipped, kWarning, kFailed };

  Outcome outcome = Outcome::kOk;
  std::string found;
  std::string fix;  // Empty if there is nothing to do.
};

}  // namespace temblor::cli
