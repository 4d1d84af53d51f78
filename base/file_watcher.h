// Notices when a file has been saved, however its editor goes about that.
#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "base/clock.h"

namespace temblor {

// Takes the steps of one save, such as a truncation, two writes and a rename, for one.
class SaveDetector {
 public:
  struct Look {
    std::array<int64_t, 4> stamp{};  // Differs after any change.
    bool empty = true;               // Or missing.
    bool open_for_writing = false;
  };

  // A file has been saved once it has not changed for this long.
  static constexpr std::chrono::milliseconds kQuiet{150};
  // One that is empty, missing or still open is more likely in the middle of that.
  static constexpr std::chrono::seconds kLongestSave{3};

  explicit SaveDetector(const Look& first) : last_(first) {}

  // True once for each save.
  bool Observe(const Look& look, LocalTime now);

 private:
  Look last_;
  std::optional<LocalTime> changed_;
};

class FileWatcher {
 public:
  // It notices the saves from now on.
  explicit FileWatcher(std::filesystem::path file);
  FileWatcher(const FileWatcher&) = delete;
  FileWatcher& operator=(const FileWatcher&) = delete;
  ~FileWatcher();

  // Calls `saved` for each of them, until a stop.
  void Run(Clock& clock, const std::stop_token& stop, const std::function<void()>& saved);

 private:
  SaveDetector::Look Look();
  void ReadNotifications();

  const std::filesystem::path file_;
  std::string name_;  // Of what it leads to, if it is a link.
  int inotify_;
  bool open_for_writing_ = false;
  SaveDetector detector_;
};

}  // namespace temblor
