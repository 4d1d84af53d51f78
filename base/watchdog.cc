#include "base/watchdog.h"

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <thread>

#include <absl/strings/numbers.h>
#include <absl/strings/str_join.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/log.h"

namespace temblor {
namespace {

constexpr int kLooksPerTimeout = 8;

// How long systemd waits for this process, if it does: see sd_watchdog_enabled(3).
std::optional<std::chrono::microseconds> WatchdogTimeout() {
  const char* timeout = std::getenv("WATCHDOG_USEC");
  const char* watched = std::getenv("WATCHDOG_PID");
  int64_t microseconds = 0;
  if (timeout == nullptr || !absl::SimpleAtoi(timeout, &microseconds) || microseconds <= 0)
    return std::nullopt;
  if (watched != nullptr && watched != absl::StrCat(getpid())) return std::nullopt;
  return std::chrono::microseconds(microseconds);
}

// The protocol of sd_notify(3) is one datagram, which is not worth a dependency on libsystemd.
void NotifySystemd(const std::string& socket_name, string_view message) {
  sockaddr_un address{.sun_family = AF_UNIX};
  const size_t length = socket_name.copy(address.sun_path, sizeof address.sun_path);
  if (address.sun_path[0] == '@') address.sun_path[0] = '\0';
  const int sender = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  if (sender < 0) return;
  sendto(sender, message.data(), message.size(), MSG_NOSIGNAL,
         reinterpret_cast<sockaddr*>(&address), offsetof(sockaddr_un, sun_path) + length);
  close(sender);
}

void FeedSystemd(Watchdog& watchdog, const std::string& socket_name,
                 std::chrono::microseconds timeout) {
  for (int missed = 0;;) {
    std::this_thread::sleep_for(timeout / kLooksPerTimeout);
    if (watchdog.Advanced()) {
      missed = 0;
      NotifySystemd(socket_name, "WATCHDOG=1");
    } else if (++missed == kLooksPerTimeout / 2) {
      const std::vector<std::string> stalled = watchdog.Stalled();
      if (!stalled.empty()) Log("watchdog", "no progress in ", absl::StrJoin(stalled, " and "));
    }
  }
}

}  // namespace

void TellSystemdReady() {
  if (const char* socket_name = std::getenv("NOTIFY_SOCKET")) NotifySystemd(socket_name, "READY=1");
}

Watchdog& Watchdog::OfProcess() {
  // Never destroyed, because its thread runs until the process ends.
  static Watchdog* const watchdog = [] {
    auto* made = new Watchdog;
    const char* socket_name = std::getenv("NOTIFY_SOCKET");
    if (const auto timeout = WatchdogTimeout(); timeout && socket_name != nullptr) {
      std::thread(FeedSystemd, std::ref(*made), std::string(socket_name), *timeout).detach();
    }
    return made;
  }();
  return *watchdog;
}

std::vector<std::string> Watchdog::Stalled() {
  const std::lock_guard lock(mutex_);
  std::vector<std::string> names;
  for (const Heartbeat* heart : hearts_) {
    if (!heart->beaten_) names.push_back(heart->name_);
  }
  return names;
}

bool Watchdog::Advanced() {
  const std::lock_guard lock(mutex_);
  const auto beaten = [](const Heartbeat* heart) { return heart->beaten_.load(); };
  if (hearts_.empty() || !std::all_of(hearts_.begin(), hearts_.end(), beaten)) return false;
  for (Heartbeat* heart : hearts_) heart->beaten_ = false;
  return true;
}

Heartbeat::Heartbeat(std::string name, Watchdog& watchdog)
    : name_(std::move(name)), watchdog_(watchdog) {
  const std::lock_guard lock(watchdog_.mutex_);
  watchdog_.hearts_.push_back(this);
}

Heartbeat::~Heartbeat() {
  const std::lock_guard lock(watchdog_.mutex_);
  std::erase(watchdog_.hearts_, this);
}

}  // namespace temblor
