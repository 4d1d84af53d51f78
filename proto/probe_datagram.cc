#include "proto/probe_datagram.h"

#include <array>
#include <cstdlib>

#include <absl/strings/match.h>
#include <openssl/crypto.h>
#include <openssl/hmac.h>

#include "proto/certificate.h"

namespace temblor {
namespace {

constexpr string_view kProbeKind = "P";
constexpr string_view kReplyKind = "R";
constexpr size_t kKeyIdBytes = 8;
constexpr size_t kKeySecretBytes = 32;
constexpr size_t kHeaderBytes = kProbeKind.size() + kKeyIdBytes;
constexpr size_t kMacBytes = 16;
// A reply adds three numbers of up to 11 bytes each, and the timeline's name.
constexpr size_t kPaddingBytes = 3 * 11 + 32;

std::string MacOf(string_view bytes, const v1::ProbeKey& key) {
  std::array<unsigned char, EVP_MAX_MD_SIZE> digest{};
  // A failure here must not make all signatures look alike.
  if (HMAC(EVP_sha256(), key.secret().data(), static_cast<int>(key.secret().size()),
           reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), digest.data(),
           nullptr) == nullptr) {
    std::abort();
  }
  return {digest.begin(), digest.begin() + kMacBytes};
}

std::string SignDatagram(string_view kind, const google::protobuf::MessageLite& message,
                         const v1::ProbeKey& key) {
  const std::string bytes = absl::StrCat(kind, key.id(), message.SerializeAsString());
  return bytes + MacOf(bytes, key);
}

template <typename Message>
std::optional<Message> VerifyDatagram(string_view kind, string_view datagram,
                                      const v1::ProbeKey& key) {
  if (datagram.size() < kHeaderBytes + kMacBytes || !absl::StartsWith(datagram, kind)) return {};
  const string_view bytes = datagram.substr(0, datagram.size() - kMacBytes);
  const string_view mac = datagram.substr(bytes.size());
  if (CRYPTO_memcmp(mac.data(), MacOf(bytes, key).data(), kMacBytes) != 0) return {};
  const string_view body = bytes.substr(kHeaderBytes);
  Message message;
  if (!message.ParseFromArray(body.data(), static_cast<int>(body.size()))) return {};
  return message;
}

}  // namespace

absl::StatusOr<v1::ProbeKey> MakeProbeKey() {
  v1::ProbeKey key;
  ASSIGN_OR_RETURN(*key.mutable_id(), RandomBytes(kKeyIdBytes));
  ASSIGN_OR_RETURN(*key.mutable_secret(), RandomBytes(kKeySecretBytes));
  return key;
}

string_view ProbeKeyIdOf(string_view datagram) {
  return datagram.size() < kHeaderBytes ? "" : datagram.substr(kProbeKind.size(), kKeyIdBytes);
}

std::string SignProbe(int64_t sent_ns, const v1::ProbeKey& key) {
  v1::TimeProbe probe;
  probe.set_sent_ns(sent_ns);
  probe.mutable_padding()->resize(kPaddingBytes);
  return SignDatagram(kProbeKind, probe, key);
}

std::string SignReply(const v1::TimeReply& reply, const v1::ProbeKey& key) {
  return SignDatagram(kReplyKind, reply, key);
}

std::optional<v1::TimeProbe> VerifyProbe(string_view datagram, const v1::ProbeKey& key) {
  return VerifyDatagram<v1::TimeProbe>(kProbeKind, datagram, key);
}

std::optional<v1::TimeReply> VerifyReply(string_view datagram, const v1::ProbeKey& key) {
  return VerifyDatagram<v1::TimeReply>(kReplyKind, datagram, key);
}

}  // namespace temblor
