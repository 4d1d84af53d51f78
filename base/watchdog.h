// Feeds systemd's watchdog, but only while work advances. Without systemd it does nothing.
#pragma once

#include <atomic>
#include <mutex>
#include <string>
#include <vector>

namespace temblor {

class Heartbeat;

// Lets `systemctl start` return, for a unit of Type=notify.
void TellSystemdReady();

// The loops of a process that must all keep turning. Any thread may call any method.
class Watchdog {
 public:
  // The one that reports to systemd, from a thread of its own.
  static Watchdog& OfProcess();

  // The names of the heartbeats that have not beaten since all of them last had.
  std::vector<std::string> Stalled();
  // Whether there is any heartbeat, and each has beaten since this last gave true.
  bool Advanced();

 private:
  friend class Heartbeat;

  std::mutex mutex_;
  std::vector<Heartbeat*> hearts_;
};

// Stands for one loop. While it exists, the watchdog is fed only if it beats, which it should at
// least every few seconds. Waiting on purpose, for a device or a server, counts as work.
class Heartbeat {
 public:
  // `name` is for the log: "the timeline".
  explicit Heartbeat(std::string name, Watchdog& watchdog = Watchdog::OfProcess());
  Heartbeat(const Heartbeat&) = delete;
  Heartbeat& operator=(const Heartbeat&) = delete;
  ~Heartbeat();

  // One atomic store: any thread may call it, an audio callback too.
  void Beat() { beaten_.store(true, std::memory_order_relaxed); }

 private:
  friend class Watchdog;

  const std::string name_;
  Watchdog& watchdog_;
  std::atomic<bool> beaten_ = false;
};

}  // namespace temblor
