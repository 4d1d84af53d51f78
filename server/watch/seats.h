#pragma once

#include <atomic>

#include <absl/functional/function_ref.h>

#include "engine/core/status.h"

namespace temblor::server {

// Limits how many costly calls run at once. Any thread may use it.
class Seats {
 public:
  Seats(int seats, const char* for_whom) : seats_(seats), for_whom_(for_whom) {}

  // Does the work if a seat is free, and otherwise gives ResourceExhausted.
  absl::Status While(absl::FunctionRef<absl::Status()> work) {
    absl::Status status = ++taken_ <= seats_ ? work() : Full();
    --taken_;
    return status;
  }

 private:
  absl::Status Full() const {
    return absl::ResourceExhaustedError(
        absl::StrCat("the server has ", seats_, " ", for_whom_, " already; try again later"));
  }

  const int seats_;
  const char* const for_whom_;
  std::atomic<int> taken_ = 0;
};

}  // namespace temblor::server
