// Early returns for absl::Status. InvalidArgument always means that a person's input is wrong: the
// program exits with status 2 on it, and with 1 on any other error.
#pragma once

#include <utility>

#include <absl/status/status.h>
#include <absl/status/statusor.h>
#include <absl/strings/str_cat.h>

#define RETURN_IF_ERROR(expression)                                         \
  do {                                                                      \
    if (absl::Status returned_status = (expression); !returned_status.ok()) \
      return returned_status;                                               \
  } while (false)

#define TEMBLOR_PASTE_NOW(a, b) a##b
#define TEMBLOR_PASTE(a, b) TEMBLOR_PASTE_NOW(a, b)

// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define ASSIGN_OR_RETURN(target, expression)                                                    \
  auto TEMBLOR_PASTE(result_, __LINE__) = (expression);                                         \
  if (!TEMBLOR_PASTE(result_, __LINE__).ok()) return TEMBLOR_PASTE(result_, __LINE__).status(); \
  target = *std::move(TEMBLOR_PASTE(result_, __LINE__))
// NOLINTEND(bugprone-macro-parentheses)

namespace temblor {

// Debian's Abseil has a string_view of its own. Its functions take this one, so we do too.
using absl::string_view;

template <typename... Pieces>
absl::Status Invalid(const Pieces&... pieces) {
  return absl::InvalidArgumentError(absl::StrCat(pieces...));
}

// The same error, led by where it arose.
inline absl::Status Within(string_view location, const absl::Status& status) {
  return status.ok() ? status
                     : absl::Status(status.code(), absl::StrCat(location, ": ", status.message()));
}

}  // namespace temblor
