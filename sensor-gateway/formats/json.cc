#include "sensor-gateway/formats/json.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>
#include <nlohmann/json.hpp>

namespace temblor::gateway {
namespace {

constexpr int kMaxJsonDepth = 8;

absl::Status CollectLeaves(const nlohmann::json& value, const std::string& path, int depth,
                           std::vector<JsonLeaf>& leaves) {
  if (!value.is_structured()) {
    leaves.push_back({path, value.is_string() ? value.get<std::string>() : value.dump()});
    return absl::OkStatus();
  }
  if (depth == kMaxJsonDepth) return Invalid("its JSON is nested deeper than ", kMaxJsonDepth);
  for (const auto& item : value.items()) {
    const std::string inner = depth == 0 ? item.key() : absl::StrCat(path, ".", item.key());
    RETURN_IF_ERROR(CollectLeaves(item.value(), inner, depth + 1, leaves));
  }
  return absl::OkStatus();
}

std::string WithoutKeyNumbers(string_view path) {
  std::vector<string_view> keys = absl::StrSplit(path, '.');
  for (string_view& key : keys) {
    const size_t dash = key.find_last_not_of("0123456789");
    if (dash != string_view::npos && key[dash] == '-') key = key.substr(0, dash);
  }
  return absl::StrJoin(keys, ".");
}

}  // namespace

absl::StatusOr<std::vector<JsonLeaf>> ParseJsonLeaves(string_view text) {
  const auto document = nlohmann::json::parse(text.begin(), text.end(), nullptr, false);
  if (document.is_discarded()) return Invalid("it is not valid JSON");
  std::vector<JsonLeaf> leaves;
  RETURN_IF_ERROR(CollectLeaves(document, "", 0, leaves));
  return leaves;
}

std::vector<JsonLeaf> LeavesAt(const std::vector<JsonLeaf>& leaves, string_view path) {
  std::vector<JsonLeaf> numbered;
  for (const JsonLeaf& leaf : leaves) {
    if (absl::EqualsIgnoreCase(leaf.path, path)) return {leaf};
    if (absl::EqualsIgnoreCase(WithoutKeyNumbers(leaf.path), path)) numbered.push_back(leaf);
  }
  return numbered;
}

string_view LastKey(const JsonLeaf& leaf) {
  return string_view(leaf.path).substr(leaf.path.rfind('.') + 1);
}

std::vector<JsonLeaf> Neighbours(const JsonLeaf& leaf, const std::vector<JsonLeaf>& leaves) {
  const string_view parent = absl::StripSuffix(leaf.path, LastKey(leaf));
  std::vector<JsonLeaf> neighbours;
  for (const JsonLeaf& other : leaves) {
    if (other.path == leaf.path || !absl::StartsWith(other.path, parent)) continue;
    neighbours.push_back({other.path.substr(parent.size()), other.text});
  }
  return neighbours;
}

bool IsNumber(const JsonLeaf& leaf) {
  double number = 0;
  return leaf.text == "null" || absl::SimpleAtod(leaf.text, &number);
}

}  // namespace temblor::gateway
