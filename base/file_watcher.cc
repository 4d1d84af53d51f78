#include "base/file_watcher.h"

#include <cstring>
#include <utility>

#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

namespace temblor {
namespace {

// Looking works through links and on network drives. Notifications only add whether the file is
// still open.
constexpr std::chrono::milliseconds kLookInterval{15};

int64_t Nanoseconds(const timespec& time) { return time.tv_sec * 1'000'000'000 + time.tv_nsec; }

}  // namespace

bool SaveDetector::Observe(const Look& look, LocalTime now) {
  if (std::exchange(last_, look).stamp != look.stamp) changed_ = now;
  if (!changed_ || now - *changed_ < (look.empty || look.open_for_writing ? kLongestSave : kQuiet))
    return false;
  changed_.reset();
  return true;
}

FileWatcher::FileWatcher(std::filesystem::path file)
    : file_(std::move(file)), inotify_(inotify_init1(IN_NONBLOCK | IN_CLOEXEC)), detector_(Look()) {
  std::error_code error;
  const std::filesystem::path target = std::filesystem::canonical(file_, error);
  name_ = target.filename();
  inotify_add_watch(inotify_, target.parent_path().c_str(),
                    IN_MODIFY | IN_CLOSE_WRITE | IN_MOVED_TO | IN_DELETE);
}

FileWatcher::~FileWatcher() { close(inotify_); }

void FileWatcher::ReadNotifications() {
  std::array<char, 4096> bytes{};
  for (ssize_t size = 0; (size = read(inotify_, bytes.data(), bytes.size())) > 0;) {
    inotify_event event{};
    for (ssize_t at = 0; at < size; at += static_cast<ssize_t>(sizeof event + event.len)) {
      std::memcpy(&event, &bytes[at], sizeof event);
      if (event.len > 0 && name_ == &bytes[at + sizeof event])
        open_for_writing_ = (event.mask & IN_MODIFY) != 0;
    }
  }
}

SaveDetector::Look FileWatcher::Look() {
  ReadNotifications();
  struct stat status {};
  if (stat(file_.c_str(), &status) != 0) return {};
  return {{static_cast<int64_t>(status.st_ino), status.st_size, Nanoseconds(status.st_mtim),
           Nanoseconds(status.st_ctim)},
          status.st_size == 0,
          open_for_writing_};
}

void FileWatcher::Run(Clock& clock, const std::stop_token& stop,
                      const std::function<void()>& saved) {
  while (clock.SleepFor(kLookInterval, stop)) {
    if (detector_.Observe(Look(), clock.Now())) saved();
  }
}

}  // namespace temblor
