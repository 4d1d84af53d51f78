#include "engine/scene/input.h"

#include <algorithm>
#include <array>

namespace temblor {
namespace {

constexpr std::array<string_view, 14> kKindNames = {
    "set",   "set_list",    "cycle", "next", "action", "reading",    "trigger",
    "reset", "combination", "hold",  "cue",  "shift",  "credit_cue", "credit_route"};

}  // namespace

string_view KindName(Input::Kind kind) { return kKindNames[static_cast<size_t>(kind)]; }

std::optional<Input::Kind> KindNamed(string_view name) {
  const auto* found = std::find(kKindNames.begin(), kKindNames.end(), name);
  if (found == kKindNames.end()) return std::nullopt;
  return static_cast<Input::Kind>(found - kKindNames.begin());
}

std::string Input::Address() const {
  return absl::StrCat(target, name.empty() ? "" : ".", name,
                      index ? absl::StrCat("[", *index, "]") : "");
}

}  // namespace temblor
