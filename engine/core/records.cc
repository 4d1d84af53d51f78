#include "engine/core/records.h"

namespace temblor {
namespace {

// Seven bits of a length to a byte, the lowest first. The top bit says that more follow.
constexpr unsigned kMoreLength = 0x80;
constexpr int kMostLengthBits = 35;

void AppendSized(string_view bytes, std::string& out) {
  size_t length = bytes.size();
  for (; length >= kMoreLength; length >>= 7) out += static_cast<char>(length | kMoreLength);
  out += static_cast<char>(length);
  out.append(bytes.data(), bytes.size());
}

std::optional<string_view> TakeSized(string_view& bytes) {
  size_t length = 0;
  for (int shift = 0; shift < kMostLengthBits && !bytes.empty(); shift += 7) {
    const auto byte = static_cast<uint8_t>(bytes.front());
    bytes.remove_prefix(1);
    length |= size_t{byte & (kMoreLength - 1)} << shift;
    if (byte >= kMoreLength) continue;
    if (length > bytes.size()) break;
    const string_view taken = bytes.substr(0, length);
    bytes.remove_prefix(length);
    return taken;
  }
  return std::nullopt;
}

}  // namespace

void AppendRecord(string_view name, string_view bytes, std::string& records) {
  AppendSized(name, records);
  AppendSized(bytes, records);
}

RecordReader::RecordReader(string_view records) {
  while (well_formed_ && !records.empty()) {
    const std::optional<string_view> name = TakeSized(records);
    const std::optional<string_view> bytes = TakeSized(records);
    well_formed_ = name && bytes && left_.emplace(*name, *bytes).second;
  }
}

std::optional<string_view> RecordReader::Take(string_view name) {
  const auto record = left_.extract(name);
  return record ? std::optional(record.mapped()) : std::nullopt;
}

}  // namespace temblor
