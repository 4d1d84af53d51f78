#include "engine/text/encoding.h"

#include <cstdint>

namespace temblor {
namespace {

bool IsCharacter(char32_t code) { return code < 0xd800 || (code >= 0xe000 && code <= 0x10ffff); }

}  // namespace

bool IsUtf8(string_view bytes) {
  for (size_t at = 0; at < bytes.size();) {
    const auto lead = static_cast<uint8_t>(bytes[at++]);
    if (lead < 0x80) continue;
    const size_t trailing = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
    if (lead < 0xc0 || lead >= 0xf8 || at + trailing > bytes.size()) return false;
    char32_t code = lead & (0x3f >> trailing);
    for (size_t i = 0; i < trailing; ++i, ++at) {
      if ((bytes[at] & 0xc0) != 0x80) return false;
      code = code << 6 | (bytes[at] & 0x3f);
    }
    constexpr char32_t kLeast[] = {0, 0x80, 0x800, 0x10000};
    if (code < kLeast[trailing] || !IsCharacter(code)) return false;
  }
  return true;
}

}  // namespace temblor
