#include "server/status/untrusted_text.h"

#include <algorithm>

#include <absl/strings/ascii.h>

#include "engine/core/names.h"

namespace temblor::server {
namespace {

constexpr size_t kMaxTextBytes = 400;
constexpr int kMaxProblems = 16;

}  // namespace

absl::Status CheckLabel(string_view what, string_view label) {
  if (label.size() <= kMaxLabelBytes &&
      std::none_of(label.begin(), label.end(), absl::ascii_iscntrl)) {
    return absl::OkStatus();
  }
  return Invalid(what, " ", Quoted(label), " must be one line of at most ", kMaxLabelBytes,
                 " bytes");
}

void TidyText(std::string& text) {
  size_t size = std::min(text.size(), kMaxTextBytes);
  while (size > 0 && (text[size] & 0xC0) == 0x80) --size;  // Within a character.
  text.resize(size);
  std::replace_if(text.begin(), text.end(), absl::ascii_iscntrl, ' ');
}

void TidyProblems(google::protobuf::RepeatedPtrField<std::string>& problems) {
  while (problems.size() > kMaxProblems) problems.RemoveLast();
  for (std::string& problem : problems) TidyText(problem);
}

}  // namespace temblor::server
