#include "sensor-gateway/formats/stamp.h"

#include <array>
#include <tuple>
#include <vector>

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>
#include <openssl/crypto.h>
#include <openssl/hmac.h>

namespace temblor::gateway {
namespace {

constexpr string_view kAddressPrefix = "for-sensor=";

// The first half of HMAC-SHA-256, in lower-case hexadecimal.
std::string Mac(string_view text, string_view key) {
  std::array<unsigned char, 32> digest{};
  if (HMAC(EVP_sha256(), key.data(), static_cast<int>(key.size()),
           reinterpret_cast<const unsigned char*>(text.data()), text.size(), digest.data(),
           nullptr) == nullptr) {
    return "";
  }
  return absl::BytesToHexString({reinterpret_cast<const char*>(digest.data()), digest.size() / 2});
}

bool ReadStampField(string_view field, string_view name, uint32_t& number) {
  return absl::ConsumePrefix(&field, name) && absl::SimpleAtoi(field, &number);
}

}  // namespace

bool Envelope::SignedWith(string_view key) const {
  const std::string expected = Mac(signed_part, key);
  return !mac.empty() && mac.size() == expected.size() &&
         CRYPTO_memcmp(mac.data(), expected.data(), mac.size()) == 0;
}

absl::StatusOr<Envelope> OpenEnvelope(string_view message) {
  const size_t start = message.find(" boot=");
  if (start == string_view::npos) return Envelope{.body = message};
  std::vector<string_view> fields =
      absl::StrSplit(absl::StripAsciiWhitespace(message.substr(start)), ' ');
  Envelope envelope{.body = message.substr(0, start)};
  if (string_view rest = envelope.body; absl::ConsumePrefix(&rest, kAddressPrefix)) {
    std::tie(envelope.addressee, envelope.body) =
        std::pair<string_view, string_view>(absl::StrSplit(rest, absl::MaxSplits(' ', 1)));
  }
  Stamp& stamp = envelope.stamp.emplace();
  const bool counted = fields.size() >= 2 && ReadStampField(fields[0], "boot=", stamp.boot) &&
                       ReadStampField(fields[1], "count=", stamp.count);
  if (counted && fields.size() == 2) return envelope;
  if (!counted || fields.size() != 4 || !ReadStampField(fields[2], "nonce=", stamp.nonce) ||
      !absl::ConsumePrefix(&fields[3], "mac=")) {
    return Invalid("a stamp must read boot=N count=N, and then nonce=N mac=HEX or nothing");
  }
  envelope.signed_part = message.substr(0, message.rfind(" mac="));
  envelope.mac = fields[3];
  return envelope;
}

std::string Addressed(string_view sensor, string_view body) {
  return absl::StrCat(kAddressPrefix, sensor, " ", body);
}

std::string Seal(string_view body, const Stamp& stamp, const std::optional<std::string>& key) {
  std::string message = absl::StrCat(body, " boot=", stamp.boot, " count=", stamp.count);
  if (!key) return message;
  absl::StrAppend(&message, " nonce=", stamp.nonce);
  return absl::StrCat(message, " mac=", Mac(message, *key));
}

}  // namespace temblor::gateway
