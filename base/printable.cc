#include "base/printable.h"

#include <algorithm>
#include <bit>
#include <cstdint>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_format.h>

#include "engine/text/encoding.h"

namespace temblor {
namespace {

// C0, DEL and C1; the line separators, and the bidirectional overrides and isolates.
bool SteersTerminal(uint32_t code) {
  return code < 0x20 || (code >= 0x7f && code <= 0x9f) || (code >= 0x2028 && code <= 0x202e) ||
         (code >= 0x2066 && code <= 0x2069);
}

}  // namespace

std::string Printable(string_view text) {
  std::string shown;
  shown.reserve(text.size());
  while (!text.empty()) {
    const auto lead = static_cast<uint8_t>(text[0]);
    if (absl::ascii_isprint(lead) || lead == '\t' || lead == '\n' ||
        absl::StartsWith(text, "\r\n")) {
      shown += text[0];
      text.remove_prefix(1);
      continue;
    }
    const int ones = std::countl_one(lead);
    const string_view character = text.substr(0, std::max(ones, 1));
    if (!IsUtf8(character)) {
      shown += "\ufffd";
      text.remove_prefix(1);
      continue;
    }
    uint32_t code = lead & (0x7f >> ones);
    for (const char c : character.substr(1)) code = code << 6 | (c & 0x3f);
    shown += SteersTerminal(code) ? absl::StrFormat("\\u%04x", code) : std::string(character);
    text.remove_prefix(character.size());
  }
  return shown;
}

std::string PrintableLine(string_view text) {
  std::string line(text);
  std::replace_if(line.begin(), line.end(), absl::ascii_isspace, ' ');
  return Printable(line);
}

}  // namespace temblor
