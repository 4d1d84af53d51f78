#include "sensor-gateway/formats/osc.h"

#include <cmath>
#include <cstring>
#include <memory>
#include <type_traits>

#include <absl/strings/match.h>
#include <arpa/inet.h>
#include <lo/lo.h>

#include "sensor-gateway/formats/distance.h"

namespace temblor::gateway {
namespace {

constexpr string_view kBundleMark("#bundle\0", 8);
constexpr size_t kBundleHeaderBytes = 16;

absl::StatusOr<Reading> ReadOscArgument(std::string bytes) {
  const std::unique_ptr<std::remove_pointer_t<lo_message>, void (*)(lo_message)> message(
      lo_message_deserialise(bytes.data(), bytes.size(), nullptr), lo_message_free);
  if (message == nullptr) return Invalid("its OSC is damaged, or has no type tags");
  if (lo_message_get_argc(message.get()) != 1) {
    return Invalid("an OSC reading must have exactly one argument");
  }
  const auto type = static_cast<lo_type>(lo_message_get_types(message.get())[0]);
  if (type == LO_NIL) return Reading{};
  lo_arg* argument = lo_message_get_argv(message.get())[0];
  if (lo_is_string_type(type) != 0) return ParseOneReading(reinterpret_cast<const char*>(argument));
  if (lo_is_numerical_type(type) == 0) return Invalid("its OSC argument is not a number");
  const auto number = static_cast<double>(lo_hires_val(type, argument));
  return std::isfinite(number) ? Reading{.number = number} : Reading{};
}

// liblo opens bundles only inside a server of its own, which cannot be bound to one address.
absl::Status CollectOsc(string_view packet, std::vector<OscReading>& readings) {
  if (!absl::StartsWith(packet, kBundleMark)) {
    if (!IsOsc(packet)) return Invalid("its OSC bundle holds something that is not OSC");
    readings.push_back(
        {std::string(packet.substr(0, packet.find('\0'))), ReadOscArgument(std::string(packet))});
    return absl::OkStatus();
  }
  size_t at = kBundleHeaderBytes;
  while (at + sizeof(uint32_t) <= packet.size()) {
    uint32_t size = 0;
    std::memcpy(&size, packet.data() + at, sizeof(size));
    size = ntohl(size);
    at += sizeof(size);
    if (size > packet.size() - at) return Invalid("its OSC bundle is cut short");
    RETURN_IF_ERROR(CollectOsc(packet.substr(at, size), readings));
    at += size;
  }
  return at == packet.size() ? absl::OkStatus() : Invalid("its OSC bundle is cut short");
}

}  // namespace

bool IsOsc(string_view packet) {
  return absl::StartsWith(packet, "/") || absl::StartsWith(packet, kBundleMark);
}

absl::StatusOr<std::vector<OscReading>> ParseOsc(string_view packet) {
  std::vector<OscReading> readings;
  RETURN_IF_ERROR(CollectOsc(packet, readings));
  if (readings.empty()) return Invalid("its OSC bundle is empty");
  return readings;
}

}  // namespace temblor::gateway
