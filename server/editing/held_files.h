#pragma once

#include <set>
#include <string>

#include "server/editing/uploads.h"
#include "server/installation/options.h"

namespace temblor::server {

// Loads the texts that callers send, and lets them name only the files that the server holds: those
// that its own scenes have named, and uploads. One thread at a time may use it.
class HeldFiles {
 public:
  enum class Reading {
    kFromMemory,  // Where it can, since a text is checked at every keystroke.
    kFromDisk,    // As the next start will.
  };

  // Both must outlive this.
  HeldFiles(const Options& options, const Uploads& uploads)
      : options_(options), uploads_(uploads) {}

  absl::StatusOr<std::shared_ptr<const Scene>> Load(const std::string& text, const Scene& playing,
                                                    Reading reading);
  std::set<std::string> Names(const Scene& playing) const;

  // That of the scene's file.
  std::filesystem::path folder() const;

 private:
  absl::StatusOr<Asset> Read(const FileRequest& file, const std::filesystem::path& path,
                             const Scene& playing) const;
  bool IsInSceneFile(const std::string& name) const;

  const Options& options_;
  const Uploads& uploads_;
  Assets last_read_;
};

}  // namespace temblor::server
