#include "engine/text/caret.h"

#include <algorithm>
#include <charconv>
#include <cstdint>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>

namespace temblor {
namespace {

constexpr size_t kShownAround = 60;  // Characters on either side of the caret.

bool ContinuesCharacter(char c) { return (c & 0xc0) == 0x80; }

size_t CharactersIn(string_view text) {
  return text.size() - std::count_if(text.begin(), text.end(), ContinuesCharacter);
}

size_t SkipCharacters(string_view text, size_t at, size_t count) {
  for (; count > 0 && at < text.size(); --count) {
    ++at;
    while (at < text.size() && ContinuesCharacter(text[at])) ++at;
  }
  return at;
}

// Steps over the TOML escape at `at`, and gives how many bytes it stands for.
size_t SkipEscape(string_view document, size_t& at) {
  const char kind = document[at + 1];
  if (absl::ascii_isspace(kind)) {
    at = std::min(document.find_first_not_of(" \t\r\n", at + 1), document.size());
    return 0;
  }
  const string_view digits = document.substr(at + 2, kind == 'u' ? 4 : kind == 'U' ? 8 : 0);
  uint32_t code = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), code, 16);
  at += 2 + digits.size();
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

// Where the byte `offset` of the string that opens at `at` is written.
size_t FindWritten(string_view document, size_t at, size_t offset) {
  const char quote = document[at];
  const bool multiline = absl::StartsWith(document.substr(at), std::string(3, quote));
  at += multiline ? 3 : 1;
  if (multiline && absl::StartsWith(document.substr(at), "\r\n")) ++at;
  if (multiline && absl::StartsWith(document.substr(at), "\n")) ++at;
  for (size_t read = 0; at + 1 < document.size();) {
    const bool escape = quote == '"' && document[at] == '\\';
    if (read >= offset && !(escape && absl::ascii_isspace(document[at + 1]))) break;
    if (escape) {
      read += SkipEscape(document, at);
    } else {
      read += document[at++] == '\r' ? 0 : 1;
    }
  }
  return at;
}

std::string WithCaret(string_view before, string_view after) {
  const size_t hidden = CharactersIn(before) - std::min(CharactersIn(before), kShownAround);
  const std::string left = absl::StrCat(
      hidden > 0 ? "..." : "",
      absl::StripLeadingAsciiWhitespace(before.substr(SkipCharacters(before, 0, hidden))));
  const size_t kept = SkipCharacters(after, 0, kShownAround);
  std::string line = absl::StrCat(left, after.substr(0, kept), kept < after.size() ? "..." : "");
  std::replace_if(line.begin(), line.end(), absl::ascii_iscntrl, ' ');
  return absl::StrCat("\n  ", line, "\n  ", std::string(CharactersIn(left), ' '), "^");
}

}  // namespace

size_t ByteOf(string_view document, Setting::Position position) {
  size_t at = 0;
  for (uint32_t line = 1; line < position.line; ++line) at = document.find('\n', at) + 1;
  return SkipCharacters(document, at, position.column - 1);
}

bool IsEscaped(const Setting& setting, size_t offset) {
  if (setting.origin.document == nullptr) return false;
  const string_view text = *setting.origin.document;
  const string_view written = text.substr(
      std::min(FindWritten(text, ByteOf(text, setting.origin.begin), offset), text.size()));
  return absl::StartsWith(written, "\\") && !absl::StartsWithIgnoreCase(written, "\\u");
}

absl::Status ErrorAt(const Setting& setting, size_t offset, string_view reason) {
  const bool in_file = setting.origin.document != nullptr;
  const string_view text = in_file ? *setting.origin.document : setting.text;
  size_t at = std::min(offset, setting.text.size());
  if (in_file)
    at = std::min(FindWritten(text, ByteOf(text, setting.origin.begin), at), text.size());
  const string_view head = text.substr(0, at);
  const string_view before = head.substr(head.rfind('\n') + 1);
  const string_view after = text.substr(at, text.find_first_of("\r\n", at) - at);

  Setting place{.key = setting.key, .location = setting.location};
  if (in_file) {
    place.location =
        absl::StrCat(setting.location.substr(0, setting.location.rfind(':')), ":",
                     1 + std::count(head.begin(), head.end(), '\n'), ":", 1 + CharactersIn(before));
  }
  return place.Error(absl::StrCat(reason, WithCaret(before, after)));
}

}  // namespace temblor
