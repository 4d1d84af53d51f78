#include "clients/osc-bridge/parameters/echo_guard.h"

#include <algorithm>
#include <cmath>

#include <absl/strings/match.h>
#include <absl/strings/strip.h>
#include <arpa/inet.h>

#include "proto/endpoint.h"

namespace temblor::osc {
namespace {

// A round trip by poor Wi-Fi.
constexpr std::chrono::milliseconds kLongestEcho(500);
// Longer than the pauses between the messages of a fader that is moving slowly.
constexpr std::chrono::milliseconds kTouchLasts(250);
// Far longer than any scene's lead.
constexpr std::chrono::seconds kTouchIsKept(30);
constexpr size_t kMostEchoingHosts = 1024;

// A patch may return a number as another type, or with six digits.
bool SameArgument(const Argument& a, const Argument& b) {
  const std::optional<double> x = NumberOf(a);
  const std::optional<double> y = NumberOf(b);
  return x && y ? std::abs(*x - *y) <= 1e-5 * std::abs(*x) : a == b;
}

}  // namespace

void EchoGuard::NoteSent(const std::string& host, const Address& address,
                         std::vector<Argument> arguments) {
  const std::lock_guard lock(mutex_);
  const LocalTime now = Sweep();
  traffic_[{host, address.Key()}].sent.push_back(
      {now, address.index, address.form, std::move(arguments)});
}

bool EchoGuard::Echoes(const std::string& host) {
  const std::lock_guard lock(mutex_);
  return host == kAnyHost ? !echoing_.empty() : echoing_.contains(host);
}

bool EchoGuard::Admit(const std::string& host, const Address& address,
                      const std::vector<Argument>& arguments) {
  const std::lock_guard lock(mutex_);
  const LocalTime now = Sweep();
  const auto is_echoed = [&](const SentValue& sent) {
    return now - sent.time < kLongestEcho && sent.index == address.index &&
           sent.form == address.form && std::ranges::equal(sent.arguments, arguments, SameArgument);
  };
  Traffic& own = traffic_[{host, address.Key()}];
  Traffic& broadcast = traffic_[{kAnyHost, address.Key()}];
  for (const Traffic* traffic : {&own, &broadcast}) {
    const auto last =
        std::find_if(traffic->sent.rbegin(), traffic->sent.rend(), [&](const SentValue& sent) {
          return sent.index == address.index && sent.form == address.form;
        });
    if (last != traffic->sent.rend() && is_echoed(*last)) {
      if (echoing_.size() < kMostEchoingHosts) echoing_.insert(host);
      return false;
    }
    if (echoing_.contains(host) && std::ranges::any_of(traffic->sent, is_echoed)) return false;
  }
  // A switch that is pressed twice comes back to a value that was sent, and must not be dropped.
  own = broadcast = {.touched = now};
  return true;
}

void EchoGuard::ForgetSent(const std::string& host) {
  const std::lock_guard lock(mutex_);
  for (auto& [key, traffic] : traffic_) {
    if (key.first == host || key.first == kAnyHost) traffic.sent.clear();
  }
}

bool EchoGuard::Touched(const std::string& host, const Address& address,
                        std::chrono::milliseconds lead) {
  const std::lock_guard lock(mutex_);
  const auto found = traffic_.find({host, address.Key()});
  if (found == traffic_.end()) return false;
  const std::optional<LocalTime>& touched = found->second.touched;
  return touched && clock_.Now() - *touched < lead + kTouchLasts;
}

// Drops what is too old to matter, now and then, and gives the time.
LocalTime EchoGuard::Sweep() {
  const LocalTime now = clock_.Now();
  if (now - swept_ < kLongestEcho) return now;
  swept_ = now;
  for (auto at = traffic_.begin(); at != traffic_.end();) {
    auto& [sent, touched] = at->second;
    while (!sent.empty() && now - sent.front().time >= kLongestEcho) sent.pop_front();
    const bool idle = sent.empty() && (!touched || now - *touched > kTouchIsKept);
    at = idle ? traffic_.erase(at) : std::next(at);
  }
  return now;
}

std::string HostKey(string_view numeric_host) {
  const HostPort address = {std::string(absl::StripPrefix(numeric_host, "::ffff:"))};
  if (address.IsLoopback()) return "localhost";
  in_addr four{};
  const bool many = inet_pton(AF_INET, address.host.c_str(), &four) == 1
                        ? IN_MULTICAST(ntohl(four.s_addr)) || absl::EndsWith(address.host, ".255")
                        : absl::StartsWith(address.host, "ff");
  return many ? EchoGuard::kAnyHost : address.host;
}

}  // namespace temblor::osc
