#pragma once

#include <stdexcept>
#include <string>

#include <gmock/gmock.h>

#include "engine/core/status.h"

namespace temblor::test {

inline absl::Status StatusOf(const absl::Status& status) { return status; }
template <typename T>
absl::Status StatusOf(const absl::StatusOr<T>& result) {
  return result.status();
}

// Ends the test, with the error's message, unless all went well.
inline void Must(const absl::Status& status) {
  if (!status.ok()) throw std::runtime_error(status.ToString());
}
template <typename T>
T Must(absl::StatusOr<T> result) {
  Must(result.status());
  return *std::move(result);
}

// EXPECT_THAT(result, FailsWith("part of the message")).
MATCHER_P(FailsWith, text, "") {
  const absl::Status status = StatusOf(arg);
  *result_listener << status;
  return !status.ok() && status.ToString().find(text) != std::string::npos;
}

}  // namespace temblor::test
