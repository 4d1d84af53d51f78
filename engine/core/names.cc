#include "engine/core/names.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>

namespace temblor {
namespace {

constexpr size_t kMaxNameBytes = 64;
constexpr size_t kMaxQuotedBytes = 80;
constexpr size_t kMaxNamesListed = 48;

char FoldedLetter(char c) { return c == '-' ? '_' : absl::ascii_tolower(c); }

// Levenshtein's distance, with a swap of neighbours counted as one slip.
size_t Slips(string_view a, string_view b) {
  std::vector<std::vector<size_t>> cost(a.size() + 1, std::vector<size_t>(b.size() + 1));
  std::iota(cost[0].begin(), cost[0].end(), 0);
  for (size_t i = 1; i <= a.size(); ++i) {
    cost[i][0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      const size_t differ = FoldedLetter(a[i - 1]) == FoldedLetter(b[j - 1]) ? 0 : 1;
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + differ});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

const std::string* LikelyMeant(string_view name, std::span<const std::string> known) {
  name = name.substr(0, kMaxNameBytes);
  const std::string* best = nullptr;
  size_t fewest = std::max<size_t>(1, name.size() / 3) + 1;
  for (const std::string& candidate : known) {
    if (SameName(absl::StrCat(name, "_s"), candidate)) return &candidate;
    // A name without its unit, such as `threshold`, is one slip.
    const bool stem = name.size() >= 3 && SameName(name, candidate.substr(0, name.size()));
    const size_t slips = stem ? 1 : Slips(name, candidate);
    if (slips < fewest) {
      fewest = slips;
      best = &candidate;
    }
  }
  return best;
}

bool SameName(string_view a, string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return FoldedLetter(x) == FoldedLetter(y); });
}

std::string FoldedName(string_view name) {
  std::string folded(name);
  std::transform(folded.begin(), folded.end(), folded.begin(), FoldedLetter);
  return folded;
}

std::string WithUnderscores(string_view name) {
  std::string changed(name);
  std::replace(changed.begin(), changed.end(), '-', '_');
  return changed;
}

absl::Status CheckName(string_view name) {
  const auto allowed = [](char c) {
    return absl::ascii_isalnum(c) || c == '_' || c == '-' || static_cast<unsigned char>(c) >= 0x80;
  };
  if (!name.empty() && name.size() <= kMaxNameBytes &&
      std::all_of(name.begin(), name.end(), allowed)) {
    return absl::OkStatus();
  }
  return Invalid(Quoted(name), " cannot be a name: use 1 to ", kMaxNameBytes,
                 " letters, digits, - and _, without spaces or dots");
}

std::string Quoted(string_view text) {
  size_t length = std::min(text.size(), kMaxQuotedBytes);
  while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80) --length;
  std::string shown(text.substr(0, length));
  std::replace_if(shown.begin(), shown.end(), absl::ascii_iscntrl, '?');
  return absl::StrCat("\"", shown, length < text.size() ? "...\"" : "\"");
}

std::string FormatNumber(double number) {
  char digits[32];
  const bool plain = std::abs(number) >= 1e-6 && std::abs(number) < 1e15;
  const auto end = plain ? std::to_chars(digits, std::end(digits), number, std::chars_format::fixed)
                         : std::to_chars(digits, std::end(digits), number + 0.0);
  return {digits, end.ptr};
}

absl::StatusOr<int> FindName(string_view what, string_view name,
                             std::span<const std::string> known) {
  const auto exact = std::find(known.begin(), known.end(), name);
  if (exact != known.end()) return static_cast<int>(exact - known.begin());
  for (const bool any_case : {false, true}) {
    for (size_t i = 0; i < known.size(); ++i) {
      if (SameName(known[i], name) &&
          (any_case || WithUnderscores(known[i]) == WithUnderscores(name)))
        return static_cast<int>(i);
    }
  }
  std::string message = absl::StrCat("unknown ", what, " ", Quoted(name));
  if (known.empty()) return Invalid(message, ": there are none");
  const std::string* meant = LikelyMeant(name, known);
  absl::StrAppend(&message,
                  meant != nullptr ? absl::StrCat("; did you mean ", Quoted(*meant), "?") : ".");
  const auto listed = known.first(std::min(known.size(), kMaxNamesListed));
  return Invalid(message, " Choose from: ", absl::StrJoin(listed.begin(), listed.end(), ", "),
                 listed.size() < known.size() ? ", ..." : "");
}

}  // namespace temblor
