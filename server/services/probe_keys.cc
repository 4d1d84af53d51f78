#include "server/services/probe_keys.h"

#include "proto/probe_datagram.h"

namespace temblor::server {

absl::StatusOr<v1::ProbeKey> ProbeKeys::Issue() {
  ASSIGN_OR_RETURN(v1::ProbeKey key, MakeProbeKey());
  const std::lock_guard lock(mutex_);
  leases_[key.id()] = {.key = key, .ends = clock_.Now() + kLease};
  return key;
}

void ProbeKeys::Renew(const v1::ProbeKey& key) {
  const std::lock_guard lock(mutex_);
  const auto found = leases_.find(key.id());
  if (found != leases_.end()) found->second.ends = clock_.Now() + kLease;
}

void ProbeKeys::Revoke(const v1::ProbeKey& key) {
  const std::lock_guard lock(mutex_);
  leases_.erase(key.id());
}

std::optional<std::string> ProbeKeys::Answer(
    string_view datagram, absl::FunctionRef<v1::TimeReply(const v1::TimeProbe&)> reply) {
  std::unique_lock lock(mutex_);
  const auto found = leases_.find(ProbeKeyIdOf(datagram));
  if (found == leases_.end() || clock_.Now() > found->second.ends) return std::nullopt;
  Lease& lease = found->second;
  const std::optional<v1::TimeProbe> probe = VerifyProbe(datagram, lease.key);
  if (!probe || probe->sent_ns() <= lease.last_sent_ns) return std::nullopt;
  lease.last_sent_ns = probe->sent_ns();
  const v1::ProbeKey key = lease.key;
  lock.unlock();

  std::string answer = SignReply(reply(*probe), key);
  if (answer.size() > datagram.size()) return std::nullopt;
  return answer;
}

}  // namespace temblor::server
