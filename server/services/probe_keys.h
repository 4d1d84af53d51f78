#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>

#include <absl/functional/function_ref.h>

#include "base/clock.h"
#include "engine/core/status.h"
#include "temblor/v1/playback.pb.h"

namespace temblor::server {

// The keys with which nodes sign their probes of the clock, and so which datagrams are answered.
// Any thread may call any method.
class ProbeKeys {
 public:
  // A token is checked at each message of a call. So a key lapses when its call falls silent, or a
  // revoked node could keep it by saying nothing.
  static constexpr std::chrono::seconds kLease{10};

  explicit ProbeKeys(const Clock& clock) : clock_(clock) {}

  absl::StatusOr<v1::ProbeKey> Issue();
  void Renew(const v1::ProbeKey& key);
  void Revoke(const v1::ProbeKey& key);

  // The datagram to send back. There is none for one that is forged or replayed, and it is never
  // longer than `datagram`.
  std::optional<std::string> Answer(string_view datagram,
                                    absl::FunctionRef<v1::TimeReply(const v1::TimeProbe&)> reply);

 private:
  struct Lease {
    v1::ProbeKey key;
    LocalTime ends;
    std::optional<int64_t> last_sent_ns;
  };

  const Clock& clock_;
  std::mutex mutex_;
  std::map<std::string, Lease, std::less<>> leases_;  // By the key's id.
};

}  // namespace temblor::server
