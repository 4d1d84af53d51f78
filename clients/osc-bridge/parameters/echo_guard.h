#pragma once

#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "base/clock.h"
#include "base/osc_message.h"
#include "clients/osc-bridge/parameters/address.h"

namespace temblor::osc {

// Keeps the values that the bridge sends from coming back as orders, and from pulling at a fader
// that a hand is moving. A program's two directions may use different sockets, so each is known by
// its computer: see HostKey. Any thread may call any method.
class EchoGuard {
 public:
  // The host of a broadcast, whose echo may come from anywhere.
  static constexpr char kAnyHost[] = "*";

  explicit EchoGuard(const Clock& clock = SystemClock()) : clock_(clock) {}

  // Call it before the value is sent.
  void NoteSent(const std::string& host, const Address& address, std::vector<Argument> arguments);
  // Whether the host has ever sent back the last value that it was sent.
  bool Echoes(const std::string& host);
  // False for an echo, which is the last value sent or, if the host echoes, any recent one. Any
  // other value touches the parameter.
  bool Admit(const std::string& host, const Address& address,
             const std::vector<Argument>& arguments);
  // After a preset, say, a host that repeats a value may well mean it.
  void ForgetSent(const std::string& host);

  // Whether the host has set the parameter so lately that it should not be sent its value. A change
  // takes `lead` to sound.
  bool Touched(const std::string& host, const Address& address, std::chrono::milliseconds lead);

 private:
  struct SentValue {
    LocalTime time;
    std::optional<int> index;
    Form form;
    std::vector<Argument> arguments;
  };
  struct Traffic {
    std::deque<SentValue> sent;  // Oldest first.
    std::optional<LocalTime> touched;
  };

  LocalTime Sweep();

  const Clock& clock_;
  std::mutex mutex_;
  std::map<std::pair<std::string, std::string>, Traffic> traffic_;  // By host and Address::Key.
  std::set<std::string> echoing_;
  LocalTime swept_;
};

// One name for a computer with this numeric address, by IPv4 or IPv6 if it is this one.
std::string HostKey(string_view numeric_host);

}  // namespace temblor::osc
