#include "clients/cli/doctor/computer.h"

#include <thread>

#include <absl/strings/str_format.h>
#include <sys/timex.h>
#include <unistd.h>

#include "audio-node/device/realtime_priority.h"
#include "base/clock.h"
#include "base/opening_hours.h"

namespace temblor::cli {
namespace {

using Outcome = Finding::Outcome;

constexpr absl::Duration kTolerableClockError = absl::Minutes(1);
constexpr double kNearlyFullBytes = 100e6;
constexpr double kFillingBytes = 1e9;

}  // namespace

Finding CheckPriority() {
  bool granted = false;
  std::jthread([&granted] {
    node::AskForPriority(node::Priority::kCallback);
    granted = sched_getscheduler(0) == SCHED_FIFO;
  }).join();
  if (granted) return {.found = "this user may use real-time priority"};
  return {
      Outcome::kWarning,
      "this user may not use real-time priority, so a busy computer can leave gaps in the sound",
      "Run the node as the service temblor-node@GROUP. Or put `@audio - rtprio 95` in "
      "/etc/security/limits.d/audio.conf, join the group `audio`, and log in again."};
}

Finding CheckClock(std::optional<absl::Duration> ahead_of_server) {
  const absl::Time now = SystemClock().WallTime();
  const std::string shown = absl::FormatTime("%Y-%m-%d %H:%M %Z", now, absl::LocalTimeZone());
  const std::string fix =
      "A node or a gateway works regardless. The server needs the time for opening hours and for "
      "dates in the log: "
      "run `sudo timedatectl set-ntp true` there, or fit a clock module.";
  if (now < kEarliestPlausibleTime)
    return {Outcome::kWarning, shown + ": it has not been set", fix};
  if (ahead_of_server && absl::AbsDuration(*ahead_of_server) > kTolerableClockError) {
    const absl::Duration gap = absl::Trunc(absl::AbsDuration(*ahead_of_server), absl::Seconds(1));
    return {Outcome::kWarning,
            absl::StrCat(shown, ", which is ", absl::FormatDuration(gap),
                         *ahead_of_server > absl::ZeroDuration() ? " ahead of" : " behind",
                         " the server's"),
            fix};
  }
  timex state{};
  const int kept = adjtimex(&state);
  if (kept == TIME_ERROR)
    return {Outcome::kWarning, shown + ", and no time service keeps it right", fix};
  return {.found = shown};
}

Finding CheckDisk(const std::filesystem::path& database) {
  std::error_code error;
  std::filesystem::path folder = std::filesystem::absolute(database, error);
  while (folder.has_relative_path() && !std::filesystem::exists(folder, error))
    folder = folder.parent_path();
  const std::filesystem::space_info space = std::filesystem::space(folder, error);
  if (error || access(folder.c_str(), W_OK) != 0) {
    return {
        Outcome::kFailed, absl::StrCat("this user cannot write to ", folder.string()),
        "Give --db a place that it can, or see in `dmesg` whether the disk has turned read-only."};
  }
  const auto free = static_cast<double>(space.available);
  const std::string found = absl::StrFormat("%.1f GB free for %s", free / 1e9, database.string());
  if (free >= kFillingBytes) return {.found = found};
  return {free < kNearlyFullBytes ? Outcome::kFailed : Outcome::kWarning, found,
          "Free some space, as with `temblor sessions prune`, and give the server --keep-days."};
}

}  // namespace temblor::cli
