#include "base/osc_message.h"

#include <array>
#include <charconv>
#include <cstring>
#include <memory>

#include <absl/strings/match.h>
#include <arpa/inet.h>
#include <lo/lo.h>

#include "engine/core/names.h"

namespace temblor::osc {
namespace {

using LoMessage = std::unique_ptr<std::remove_pointer_t<lo_message>, void (*)(lo_message)>;

constexpr string_view kBundleMark("#bundle\0", 8);
constexpr size_t kBundleHeaderBytes = 16;
constexpr int kDeepestBundle = 128;

// liblo points at arguments where they lie in the packet, which may not suit their alignment.
template <typename T>
T Unaligned(const void* location) {
  T value;
  std::memcpy(&value, location, sizeof value);
  return value;
}

absl::Status OddTypeError(char type) {
  return Invalid("an argument of OSC type ", Quoted(std::string(1, type)),
                 " is neither a number nor text");
}

absl::StatusOr<Argument> DecodeArgument(char type, const void* location) {
  switch (type) {
    case LO_INT32:
      return Unaligned<int32_t>(location);
    case LO_INT64:
      return static_cast<double>(Unaligned<int64_t>(location));
    case LO_FLOAT:
      return Unaligned<float>(location);
    case LO_DOUBLE:
      return Unaligned<double>(location);
    case LO_STRING:
    case LO_SYMBOL:
      return std::string(static_cast<const char*>(location));
    case LO_TRUE:
    case LO_INFINITUM:
      return 1;
    case LO_FALSE:
      return 0;
    default:
      return OddTypeError(type);
  }
}

// With its padding.
size_t StringBytes(size_t length) { return (length / 4 + 1) * 4; }

// liblo takes a message with an array or a colour for a damaged one. An array's items become
// ordinary arguments, which is how a list is sent here.
absl::Status FitTagsToLiblo(size_t at, std::string& bytes, Received& received) {
  const size_t end = bytes.find('\0', at);
  if (end == std::string::npos || bytes[at] != ',') return absl::OkStatus();
  std::string tags = bytes.substr(at, end - at);
  if (absl::StrContains(tags, 'r')) {
    received.types = tags.substr(1);
    return OddTypeError('r');
  }
  if (std::erase_if(tags, [](char tag) { return tag == '[' || tag == ']'; }) > 0) {
    tags.resize(StringBytes(tags.size()));
    bytes.replace(at, StringBytes(end - at), tags);
  }
  return absl::OkStatus();
}

absl::Status DecodeMessage(std::string bytes, Received& received) {
  Message& message = received.message;
  message.address = bytes.substr(0, bytes.find('\0'));
  // Old senders leave out the type tags, which does no harm when there are no arguments.
  const size_t tags_at = StringBytes(message.address.size());
  if (bytes.size() == tags_at) return absl::OkStatus();
  RETURN_IF_ERROR(FitTagsToLiblo(tags_at, bytes, received));
  const LoMessage parsed(lo_message_deserialise(bytes.data(), bytes.size(), nullptr),
                         lo_message_free);
  if (parsed == nullptr) return Invalid("the OSC message is damaged, or has no type tags");
  received.types = lo_message_get_types(parsed.get());
  lo_arg** locations = lo_message_get_argv(parsed.get());
  for (int i = 0; i < lo_message_get_argc(parsed.get()); ++i) {
    ASSIGN_OR_RETURN(message.arguments.emplace_back(),
                     DecodeArgument(received.types[i], locations[i]));
  }
  return absl::OkStatus();
}

// liblo opens bundles only inside a server of its own, which cannot be bound to one address.
absl::Status DecodePacket(string_view packet, int depth, std::vector<Received>& messages) {
  if (!IsOsc(packet)) {
    return Invalid(depth == 0 ? "a datagram is not OSC"
                              : "a bundle holds something that is not OSC");
  }
  if (!absl::StartsWith(packet, kBundleMark)) {
    Received& received = messages.emplace_back();
    received.status = DecodeMessage(std::string(packet), received);
    return absl::OkStatus();
  }
  if (depth == kDeepestBundle) return Invalid("bundles are nested more than ", depth, " deep");
  size_t at = kBundleHeaderBytes;
  while (at + sizeof(uint32_t) <= packet.size()) {
    const size_t size = ntohl(Unaligned<uint32_t>(packet.data() + at));
    at += sizeof(uint32_t);
    if (size <= packet.size() - at) {
      RETURN_IF_ERROR(DecodePacket(packet.substr(at, size), depth + 1, messages));
    }
    at += size;
  }
  return at == packet.size() ? absl::OkStatus() : Invalid("an OSC bundle is cut short");
}

}  // namespace

std::optional<double> NumberOf(const Argument& argument) {
  if (const auto* whole = std::get_if<int32_t>(&argument)) return *whole;
  if (const auto* precise = std::get_if<double>(&argument)) return *precise;
  const auto* single = std::get_if<float>(&argument);
  if (single == nullptr) return std::nullopt;
  // Widened bit by bit, the float nearest to the end of a range can lie just outside it.
  std::array<char, 32> digits{};
  const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), *single).ptr;
  double number = *single;
  std::from_chars(digits.data(), end, number);
  return number;
}

std::string Encode(const Message& message) {
  const LoMessage built(lo_message_new(), lo_message_free);
  for (const Argument& argument : message.arguments) {
    if (const auto* text = std::get_if<std::string>(&argument)) {
      lo_message_add_string(built.get(), text->c_str());
    } else if (const auto* whole = std::get_if<int32_t>(&argument)) {
      lo_message_add_int32(built.get(), *whole);
    } else if (const auto* single = std::get_if<float>(&argument)) {
      lo_message_add_float(built.get(), *single);
    } else {
      lo_message_add_double(built.get(), std::get<double>(argument));
    }
  }
  std::string bytes(lo_message_length(built.get(), message.address.c_str()), '\0');
  lo_message_serialise(built.get(), message.address.c_str(), bytes.data(), nullptr);
  return bytes;
}

bool IsOsc(string_view packet) {
  return absl::StartsWith(packet, "/") || absl::StartsWith(packet, kBundleMark);
}

absl::StatusOr<std::vector<Received>> Decode(string_view packet) {
  std::vector<Received> messages;
  RETURN_IF_ERROR(DecodePacket(packet, 0, messages));
  return messages;
}

}  // namespace temblor::osc
