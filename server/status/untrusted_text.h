// Text from nodes and gateways ends up in terminals, the log and every status.
#pragma once

#include <string>

#include <google/protobuf/repeated_ptr_field.h>

#include "engine/core/status.h"

namespace temblor::server {

inline constexpr size_t kMaxLabelBytes = 128;

// Refuses a name or an id that is too long, or that holds control characters.
absl::Status CheckLabel(string_view what, string_view label);

// Shortens valid UTF-8 to a few hundred bytes, and turns control characters into spaces.
void TidyText(std::string& text);
// Also keeps only the first few.
void TidyProblems(google::protobuf::RepeatedPtrField<std::string>& problems);

}  // namespace temblor::server
