#include "http/message.h"

#include <charconv>

#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

namespace temblor::http {
namespace {

// A % without two hexadecimal digits stands for itself.
std::string PercentDecoded(string_view text) {
  std::string decoded;
  while (!text.empty()) {
    unsigned char byte = 0;
    const bool escaped =
        text.size() >= 3 && text[0] == '%' &&
        std::from_chars(&text[1], text.data() + 3, byte, 16).ptr == text.data() + 3;
    decoded += escaped ? static_cast<char>(byte) : text[0];
    text.remove_prefix(escaped ? 3 : 1);
  }
  return decoded;
}

std::pair<string_view, string_view> SplitOnce(string_view text, char separator) {
  return absl::StrSplit(text, absl::MaxSplits(separator, 1));
}

}  // namespace

void Headers::Add(string_view name, string_view value) {
  if (value.empty() || value.find_first_of("\r\n") != string_view::npos) return;
  fields_.emplace_back(name, value);
}

string_view Headers::Get(string_view name) const {
  for (const auto& [each, value] : fields_) {
    if (absl::EqualsIgnoreCase(each, name)) return value;
  }
  return "";
}

RequestTarget RequestTarget::Parse(string_view text) {
  const auto [path, query] = SplitOnce(text.substr(0, text.find('#')), '?');
  RequestTarget target{.path = PercentDecoded(path)};
  const std::string spaced = absl::StrReplaceAll(query, {{"+", " "}});
  for (const string_view field : absl::StrSplit(spaced, '&', absl::SkipEmpty())) {
    const auto [name, value] = SplitOnce(field, '=');
    target.query.emplace(PercentDecoded(name), PercentDecoded(value));
  }
  return target;
}

}  // namespace temblor::http
