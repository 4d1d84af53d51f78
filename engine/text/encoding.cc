#include "engine/text/encoding.h"

#include <algorithm>
#include <cstdint>
#include <optional>

#include <absl/strings/str_replace.h>
#include <absl/strings/strip.h>

namespace temblor {
namespace {

struct WideEncoding {
  size_t width;
  bool big_endian;
};

void AppendUtf8(char32_t code, std::string& out) {
  const int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr uint8_t kLead[] = {0x00, 0xc0, 0xe0, 0xf0};
  out += static_cast<char>(kLead[trailing] | code >> (6 * trailing));
  for (int i = trailing - 1; i >= 0; --i) out += static_cast<char>(0x80 | (code >> (6 * i) & 0x3f));
}

bool IsCharacter(char32_t code) { return code < 0xd800 || (code >= 0xe000 && code <= 0x10ffff); }

char32_t UnitAt(string_view bytes, size_t at, WideEncoding encoding) {
  char32_t unit = 0;
  for (size_t i = 0; i < encoding.width; ++i) {
    unit = unit << 8 |
           static_cast<uint8_t>(bytes[at + (encoding.big_endian ? i : encoding.width - 1 - i)]);
  }
  return unit;
}

// Our files begin with a byte-order mark or an ASCII character, and that shows the width.
std::optional<WideEncoding> DetectWide(string_view bytes) {
  for (const WideEncoding encoding : {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    if (bytes.size() < encoding.width) continue;
    const char32_t first = UnitAt(bytes, 0, encoding);
    if (first == 0xfeff || (first > 0 && first < 0x80)) return encoding;
  }
  return std::nullopt;
}

absl::StatusOr<std::string> FromWide(string_view bytes, WideEncoding encoding) {
  const absl::Status damaged =
      Invalid("the file is UTF-", 8 * encoding.width, ", but damaged or cut short");
  if (bytes.size() % encoding.width != 0) return damaged;
  std::string text;
  for (size_t at = 0; at < bytes.size(); at += encoding.width) {
    char32_t code = UnitAt(bytes, at, encoding);
    if (encoding.width == 2 && code >> 10 == 0x36 && at + 2 < bytes.size()) {
      const char32_t low = UnitAt(bytes, at += 2, encoding);
      if (low >> 10 != 0x37) return damaged;
      code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
    }
    if (!IsCharacter(code)) return damaged;
    AppendUtf8(code, text);
  }
  return text;
}

std::string FromWindows1252(string_view bytes) {
  constexpr char16_t kFrom0x80[] = u"€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
  std::string text;
  for (const char c : bytes) {
    const auto byte = static_cast<uint8_t>(c);
    AppendUtf8(byte >= 0x80 && byte < 0xa0 ? kFrom0x80[byte - 0x80] : byte, text);
  }
  return text;
}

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

bool NeedsCodePage(string_view bytes) { return !DetectWide(bytes) && !IsUtf8(bytes); }

absl::StatusOr<std::string> DecodeText(string_view bytes) {
  constexpr string_view kMark = "\xef\xbb\xbf";
  std::string text;
  if (const std::optional<WideEncoding> wide = DetectWide(bytes)) {
    ASSIGN_OR_RETURN(text, FromWide(bytes, *wide));
  } else {
    bytes = absl::StripPrefix(bytes, kMark);
    text = IsUtf8(bytes) ? std::string(bytes) : FromWindows1252(bytes);
  }
  if (text.find('\0') != std::string::npos) return Invalid("this is not a text file");
  // DOS ends a file with control-Z.
  const string_view body = absl::StripSuffix(absl::StripPrefix(text, kMark), "\x1a");
  return absl::StrReplaceAll(body, {{"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}});
}

}  // namespace temblor
