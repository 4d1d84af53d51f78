#pragma once

#include <string>
#include <vector>

#include "engine/core/status.h"

namespace temblor::gateway {

struct JsonLeaf {
  std::string path;  // "SR04.Distance". An array's items count from 0.
  std::string text;  // A string without its quotes, or any other value as JSON.
};

// The values of a document that are neither objects nor arrays.
absl::StatusOr<std::vector<JsonLeaf>> ParseJsonLeaves(string_view text);

// The leaves at `path`, in any letter case. Failing that, those with a number after a key of it, as
// Tasmota's SR04 may be SR04-1.
std::vector<JsonLeaf> LeavesAt(const std::vector<JsonLeaf>& leaves, string_view path);

string_view LastKey(const JsonLeaf& leaf);

// What is in the same object as `leaf`, at any depth, with its path from there.
std::vector<JsonLeaf> Neighbours(const JsonLeaf& leaf, const std::vector<JsonLeaf>& leaves);

// A null is a number that failed.
bool IsNumber(const JsonLeaf& leaf);

}  // namespace temblor::gateway
