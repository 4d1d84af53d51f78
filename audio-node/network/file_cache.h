#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <stop_token>

#include "engine/model/assets.h"

namespace temblor::node {

// Where a file grows while it is fetched.
class PartialFile {
 public:
  virtual ~PartialFile() = default;

  // How many bytes it has.
  virtual size_t size() const = 0;
  virtual absl::Status Append(string_view bytes) = 0;
  // DataLoss if the bytes are not those of the hash, and then it is empty again.
  virtual absl::StatusOr<Asset> Finish(const std::stop_token& stop) = 0;
};

// Keeps scenes' files in a folder, each under its hash, and maps them into memory. Any number of
// nodes may share the folder. A file is locked while it is fetched or mapped, and so not removed.
class FileCache {
 public:
  struct Limits {
    size_t most_bytes = 4 * kMaxAssetBytes;
    // Of the disk, which may also hold a server's log.
    size_t left_free_bytes = 256 << 20;
  };

  // temblor/files in XDG_CACHE_HOME, or else in ~/.cache. Empty if neither is known.
  static std::filesystem::path DefaultFolder();

  FileCache(std::filesystem::path folder, Limits limits)
      : folder_(std::move(folder)), limits_(limits) {}

  // Checks the whole file against its hash. NotFound if it is not there, and DataLoss if it was
  // damaged, and is now removed.
  absl::StatusOr<Asset> Open(const Asset& listed, const std::stop_token& stop) const;

  // Makes room, by removing the files that were used longest ago. It starts with what an earlier
  // attempt left. AlreadyExists means that another node is fetching the file.
  absl::StatusOr<std::unique_ptr<PartialFile>> Begin(const Asset& listed) const;
  // How much of the file has come, whichever node is fetching it.
  size_t BytesFetched(const Asset& listed) const;

 private:
  absl::Status MakeRoom(size_t bytes) const;

  const std::filesystem::path folder_;
  const Limits limits_;
};

}  // namespace temblor::node
