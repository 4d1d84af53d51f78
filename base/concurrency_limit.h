#pragma once

#include <atomic>

#include <absl/functional/function_ref.h>

#include "engine/core/status.h"

namespace temblor {

// Limits how many costly calls run at once. Any thread may use it.
class ConcurrencyLimit {
 public:
  ConcurrencyLimit(int limit, const char* for_whom) : limit_(limit), for_whom_(for_whom) {}

  // Does the work if fewer than the limit are at it, and otherwise gives ResourceExhausted.
  absl::Status While(absl::FunctionRef<absl::Status()> work) {
    absl::Status status = ++taken_ <= limit_ ? work() : Full();
    --taken_;
    return status;
  }

 private:
  absl::Status Full() const {
    return absl::ResourceExhaustedError(
        absl::StrCat("the server has ", limit_, " ", for_whom_, " already; try again later"));
  }

  const int limit_;
  const char* const for_whom_;
  std::atomic<int> taken_ = 0;
};

}  // namespace temblor
