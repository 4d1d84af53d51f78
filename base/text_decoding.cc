#include "base/text_decoding.h"

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <optional>

#include <absl/strings/match.h>
#include <absl/strings/strip.h>
#include <iconv.h>

#include "engine/text/encoding.h"

namespace temblor {
namespace {

struct WideEncoding {
  size_t width;
  bool big_endian;
};

// Our files begin with a byte-order mark or an ASCII character, and that shows the width.
std::optional<WideEncoding> DetectWide(string_view bytes) {
  for (const WideEncoding encoding : {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    if (bytes.size() < encoding.width) continue;
    char32_t first = 0;
    for (size_t i = 0; i < encoding.width; ++i) {
      first = first << 8 |
              static_cast<uint8_t>(bytes[encoding.big_endian ? i : encoding.width - 1 - i]);
    }
    if (first == 0xfeff || (first > 0 && first < 0x80)) return encoding;
  }
  return std::nullopt;
}

// Appends UTF-8 to `text`, up to the first bytes that are no character. Gives what is left.
absl::StatusOr<string_view> AppendConverted(const std::string& encoding, string_view bytes,
                                            std::string& text) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    return Invalid("this system's iconv cannot read ", encoding, " (", std::strerror(errno),
                   "); save the file as UTF-8");
  }
  char* in = const_cast<char*>(bytes.data());
  size_t left = bytes.size();
  for (bool more = left > 0; more;) {
    char piece[4096];
    char* out = piece;
    size_t room = sizeof piece;
    more = iconv(converter, &in, &left, &out, &room) == static_cast<size_t>(-1) && errno == E2BIG;
    text.append(piece, out);
  }
  iconv_close(converter);
  return string_view(in, left);
}

absl::StatusOr<std::string> FromWide(string_view bytes, WideEncoding encoding) {
  const std::string name = absl::StrCat("UTF-", 8 * encoding.width);
  std::string text;
  ASSIGN_OR_RETURN(bytes, AppendConverted(name + (encoding.big_endian ? "BE" : "LE"), bytes, text));
  if (!bytes.empty()) return Invalid("the file is ", name, ", but damaged or cut short");
  return text;
}

absl::StatusOr<std::string> FromWindows1252(string_view bytes) {
  std::string text;
  for (;; bytes.remove_prefix(1)) {
    ASSIGN_OR_RETURN(bytes, AppendConverted("WINDOWS-1252", bytes, text));
    if (bytes.empty()) return text;
    text += "\ufffd";  // For the five bytes that it leaves undefined.
  }
}

absl::Status CheckNotBinary(string_view bytes) {
  constexpr std::pair<string_view, string_view> kFormats[] = {
      {"PK\3\4", "a workbook (.xlsx, .ods) or a ZIP archive; save a table as CSV"},
      {"\xd0\xcf\x11\xe0", "a workbook (.xls) or a document; save a table as CSV"},
      {"PAR1\x15", "a Parquet file; save a table as CSV"},
      {"SQLite format 3", "a database; save a table as CSV"},
      {"\x1f\x8b", "compressed with gzip; unpack it first"},
      {"%PDF-", "a PDF"}};
  for (const auto& [mark, format] : kFormats) {
    if (absl::StartsWith(bytes, mark)) return Invalid("this is not a text file, but ", format);
  }
  const size_t zero = bytes.find('\0');
  if (zero == string_view::npos) return absl::OkStatus();
  return Invalid("this is not a text file: line ",
                 1 + std::count(bytes.begin(), bytes.begin() + zero, '\n'), " has a zero byte");
}

// In place, since a table may be large. \r\r\n, \r\n and \r each become \n.
void UnifyLineEnds(std::string& text) {
  size_t kept = std::min(text.find('\r'), text.size());
  for (size_t at = kept; at < text.size();) {
    at += text.compare(at, 3, "\r\r\n") == 0 ? 3 : text[at + 1] == '\n' ? 2 : 1;
    text[kept++] = '\n';
    const size_t end = std::min(text.find('\r', at), text.size());
    std::memmove(text.data() + kept, text.data() + at, end - at);
    kept += end - at;
    at = end;
  }
  text.resize(kept);
}

}  // namespace

bool NeedsCodePage(string_view bytes) { return !DetectWide(bytes) && !IsUtf8(bytes); }

absl::StatusOr<std::string> DecodeText(string_view bytes) {
  constexpr string_view kMark = "\xef\xbb\xbf";
  std::string text;
  if (const std::optional<WideEncoding> wide = DetectWide(bytes)) {
    ASSIGN_OR_RETURN(text, FromWide(bytes, *wide));
    RETURN_IF_ERROR(CheckNotBinary(text));
  } else {
    bytes = absl::StripPrefix(bytes, kMark);
    // A logger that loses its power leaves zeros after its last line.
    if (const size_t last = bytes.find_last_not_of('\0');
        last != string_view::npos && bytes[last] == '\n')
      bytes = bytes.substr(0, last + 1);
    RETURN_IF_ERROR(CheckNotBinary(bytes));
    ASSIGN_OR_RETURN(text, IsUtf8(bytes) ? std::string(bytes) : FromWindows1252(bytes));
  }
  if (absl::StartsWith(text, kMark)) text.erase(0, kMark.size());
  if (absl::EndsWith(text, "\x1a")) text.pop_back();  // DOS ends a file with control-Z.
  UnifyLineEnds(text);
  return text;
}

}  // namespace temblor
