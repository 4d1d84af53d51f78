#include "sensor-gateway/transports/line_splitter.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>

#include "sensor-gateway/formats/fields.h"
#include "sensor-gateway/formats/reading.h"

namespace temblor::gateway {
namespace {

// At the wrong speed, many bytes are control characters or beyond ASCII.
bool IsLegible(string_view line) {
  // The signs of units would outweigh a short line such as "5°C".
  const std::string plain = absl::StrReplaceAll(line, {{"°", "o"},
                                                       {"º", "o"},
                                                       {"℃", "C"},
                                                       {"℉", "F"},
                                                       {"µ", "u"},
                                                       {"μ", "u"},
                                                       {"²", "2"},
                                                       {"³", "3"}});
  const size_t ascii = std::count_if(plain.begin(), plain.end(), absl::ascii_isascii);
  return IsText(plain) && 4 * ascii >= 3 * plain.size();
}

}  // namespace

std::vector<std::string> LineSplitter::Add(string_view bytes) {
  std::vector<std::string> lines;
  for (const char byte : bytes) {
    ++unread_;
    if (byte != '\r' && byte != '\n') {
      if (line_.size() <= kMaxMessageBytes) line_ += byte;
      continue;
    }
    if (line_.empty() && unread_ > 1) continue;  // The rest of a CRLF.
    const bool legible = IsLegible(line_);
    // A sketch may also pause between the cells of a line. The tail of a JSON document is invalid.
    const bool whole =
        in_step_ || (after_pause_ && absl::ascii_isalpha(line_[0])) || line_[0] == '{';
    if (!line_.empty() && (whole || !legible)) lines.push_back(line_);
    if (legible && whole) unread_ = 0;
    in_step_ = legible;
    after_pause_ = false;
    line_.clear();
  }
  return lines;
}

}  // namespace temblor::gateway
