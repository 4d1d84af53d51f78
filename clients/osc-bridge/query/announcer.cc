#include "clients/osc-bridge/query/announcer.h"

#include <memory>

#include <absl/strings/match.h>
#include <absl/strings/strip.h>
#include <avahi-client/client.h>
#include <avahi-client/publish.h>
#include <avahi-common/error.h>
#include <avahi-common/simple-watch.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <netdb.h>

#include "base/log.h"
#include "clients/osc-bridge/query/requests.h"
#include "engine/core/names.h"

namespace temblor::osc {
namespace {

constexpr int kAvahiPollMs = 100;
constexpr std::chrono::seconds kAvahiRetry(5);

// Only the network that can reach an address should hear of it.
AvahiIfIndex InterfaceOf(const HostPort& address) {
  ifaddrs* first = nullptr;
  if (address.IsWildcard() || getifaddrs(&first) != 0) return AVAHI_IF_UNSPEC;
  const std::unique_ptr<ifaddrs, void (*)(ifaddrs*)> all(first, freeifaddrs);
  for (const ifaddrs* each = first; each != nullptr; each = each->ifa_next) {
    char host[NI_MAXHOST];
    if (each->ifa_addr != nullptr &&
        getnameinfo(each->ifa_addr, sizeof(sockaddr_in6), host, sizeof host, nullptr, 0,
                    NI_NUMERICHOST) == 0 &&
        address.host == host) {
      return static_cast<AvahiIfIndex>(if_nametoindex(each->ifa_name));
    }
  }
  return AVAHI_IF_UNSPEC;
}

AvahiProtocol ProtocolOf(const HostPort& address) {
  if (address.host == "::") return AVAHI_PROTO_UNSPEC;
  return absl::StrContains(address.host, ':') ? AVAHI_PROTO_INET6 : AVAHI_PROTO_INET;
}

// One connection to the daemon.
class AvahiSession {
 public:
  explicit AvahiSession(const HostPort& address) : address_(address) {}

  // Gives Avahi's code for what ended it.
  int Run(const std::stop_token& stop) {
    const std::unique_ptr<AvahiSimplePoll, void (*)(AvahiSimplePoll*)> poll(avahi_simple_poll_new(),
                                                                            avahi_simple_poll_free);
    if (poll == nullptr) return AVAHI_ERR_NO_MEMORY;
    const std::unique_ptr<AvahiClient, void (*)(AvahiClient*)> client(
        avahi_client_new(avahi_simple_poll_get(poll.get()), {}, OnClient, this, &error_),
        avahi_client_free);
    while (client != nullptr && error_ == AVAHI_OK && !stop.stop_requested()) {
      avahi_simple_poll_iterate(poll.get(), kAvahiPollMs);
    }
    return error_;
  }

 private:
  static void OnClient(AvahiClient* client, AvahiClientState state, void* session) {
    auto& self = *static_cast<AvahiSession*>(session);
    if (state == AVAHI_CLIENT_S_RUNNING) {
      if (self.group_ == nullptr) self.group_ = avahi_entry_group_new(client, OnGroup, session);
      self.error_ = self.group_ == nullptr ? avahi_client_errno(client) : self.Register();
    } else if (state == AVAHI_CLIENT_FAILURE) {
      self.error_ = avahi_client_errno(client);
    } else if (self.group_ != nullptr) {
      avahi_entry_group_reset(self.group_);  // The computer is taking another name.
    }
  }

  static void OnGroup(AvahiEntryGroup* group, AvahiEntryGroupState state, void* session) {
    auto& self = *static_cast<AvahiSession*>(session);
    if (state == AVAHI_ENTRY_GROUP_ESTABLISHED) {
      Log("osc", "announced as ", Quoted(self.Name()));
    } else if (state == AVAHI_ENTRY_GROUP_COLLISION) {
      ++self.number_;
      self.error_ = self.Register();
    } else if (state == AVAHI_ENTRY_GROUP_FAILURE) {
      self.error_ = avahi_client_errno(avahi_entry_group_get_client(group));
    }
  }

  int Register() {
    avahi_entry_group_reset(group_);
    for (;; ++number_) {
      const int result = avahi_entry_group_add_service(
          group_, InterfaceOf(address_), ProtocolOf(address_), {}, Name().c_str(), "_oscjson._tcp",
          nullptr, nullptr, address_.port, nullptr);
      if (result != AVAHI_ERR_COLLISION)
        return result < 0 ? result : avahi_entry_group_commit(group_);
    }
  }

  // It must fit in 63 bytes.
  std::string Name() const {
    return absl::StrCat("Temblor on ", ComputerName().substr(0, 40),
                        number_ > 1 ? absl::StrCat(" #", number_) : "");
  }

  const HostPort& address_;
  AvahiEntryGroup* group_ = nullptr;  // The client owns it.
  int number_ = 1;
  int error_ = AVAHI_OK;
};

}  // namespace

void Announce(const HostPort& address, const std::stop_token& stop) {
  const HostPort unmapped = {std::string(absl::StripPrefix(address.host, "::ffff:")), address.port};
  if (unmapped.IsLoopback()) return;
  int reported = AVAHI_OK;
  do {
    const int error = AvahiSession(unmapped).Run(stop);
    if (error != AVAHI_OK && std::exchange(reported, error) != error) {
      Log("osc", "not announced, so give programs its address. Avahi: ", avahi_strerror(error));
    }
  } while (SystemClock().SleepFor(kAvahiRetry, stop));
}

}  // namespace temblor::osc
