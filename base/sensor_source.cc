#include "base/sensor_source.h"

#include <algorithm>
#include <array>

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>
#include <arpa/inet.h>

#include "engine/core/names.h"

namespace temblor {
namespace {

// One address has many spellings, and the gateway compares them as text.
std::optional<std::string> ShortestIpAddress(const std::string& text) {
  for (const int family : {AF_INET, AF_INET6}) {
    in6_addr address{};
    std::array<char, INET6_ADDRSTRLEN> shortest{};
    if (inet_pton(family, text.c_str(), &address) == 1) {
      return inet_ntop(family, &address, shortest.data(), shortest.size());
    }
  }
  return std::nullopt;
}

// Whether the gateway could find `label` in front of a number.
absl::Status CheckLabel(string_view label) {
  constexpr string_view kBetweenWords = " ()[]\"#@*!>./";
  label = label.substr(0, label.find_last_not_of(" :=") + 1);
  const auto is_letter = [](char c) { return absl::ascii_isalnum(c) || !absl::ascii_isascii(c); };
  if (std::none_of(label.begin(), label.end(), is_letter)) {
    return Invalid("must be the words that the board prints in front of the number");
  }
  for (const string_view word :
       absl::StrSplit(label, absl::ByAnyChar(kBetweenWords), absl::SkipEmpty())) {
    for (const char& c : word) {
      if (is_letter(c) || c == '_' || c == '-') continue;
      return Invalid("cannot hold ", Quoted({&c, 1}), ", which is no part of a label in a line");
    }
    if (absl::ascii_isdigit(word[0]) && (word.size() > 2 || !absl::ascii_isdigit(word.back()))) {
      return Invalid("cannot hold ", Quoted(word), ", which reads as a number: use field");
    }
  }
  return absl::OkStatus();
}

void ReadLineSelector(TableReader& reader, SensorConfig& sensor) {
  sensor.label = reader.Text("label");
  if (reader.Take("label") != nullptr) {
    for (const string_view label : absl::StrSplit(sensor.label, '|')) {
      const absl::Status status = CheckLabel(label);
      if (!status.ok()) reader.Fail("label", status.message());
    }
  }
  if (reader.Take("field") != nullptr) sensor.field = reader.Integer("field", 1, 1, 1000);
}

}  // namespace

void ReadSensorSource(TableReader& reader, SensorConfig& sensor) {
  if (sensor.name.find_first_of("0123456789-") == 0) {
    reader.Fail("name", "must begin with a letter, or it would be taken for the reading");
  }
  if (const std::string sender = reader.Text("sender"); !sender.empty()) {
    sensor.sender = ShortestIpAddress(sender).value_or("");
    if (sensor.sender.empty()) reader.Fail("sender", "must be an IP address, with no port");
  }
  sensor.osc_address = reader.Text("osc_address");
  if (!sensor.osc_address.empty() && sensor.osc_address[0] != '/') {
    reader.Fail("osc_address", "must begin with /");
  }
  sensor.topic = reader.Text("topic");
  if (sensor.topic.find_first_of("+#") != std::string::npos) {
    reader.Fail("topic", "must be one board's topic, without the wildcards + and #");
  }
  sensor.json_path = reader.Text("json_path");
  ReadLineSelector(reader, sensor);
}

}  // namespace temblor
