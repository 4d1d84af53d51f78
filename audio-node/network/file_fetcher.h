#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "audio-node/network/file_cache.h"
#include "base/log.h"
#include "temblor/v1/playback.grpc.pb.h"

namespace temblor::node {

// Gets the files that a scene lists: from memory, from the cache, or else from the server. What it
// has of a file lasts from one Join call to the next.
class FileFetcher {
 public:
  FileFetcher(v1::Playback::Stub& stub, FileCache cache) : stub_(stub), cache_(std::move(cache)) {}

  // One thread at a time may call these two.

  // Lets go of what it has for earlier scenes, unless this one needs it too.
  void KeepOnly(const Assets& assets);
  // Gives each its contents, and keeps trying through any fault. False on a stop.
  bool Complete(Assets& assets, const std::stop_token& stop);

  // What it is doing, in plain words. Any thread may ask.
  std::string activity() const;

 private:
  struct Download {
    Asset listed;
    std::unique_ptr<PartialFile> file;
  };

  absl::StatusOr<Asset> Get(const std::string& name, const Asset& listed,
                            const std::stop_token& stop);
  absl::StatusOr<Asset> OpenOrBegin(const std::string& name, const Asset& listed,
                                    const std::stop_token& stop);
  absl::Status Receive(const std::string& name, const std::stop_token& stop);
  void FallBackToMemory(const std::string& name, const Asset& listed, string_view cause);
  void SetActivity(std::string activity);

  v1::Playback::Stub& stub_;
  const FileCache cache_;
  std::optional<Download> download_;
  std::vector<Asset> held_;  // Of the latest scene, so that the next may have them at once.
  ThrottledLog faults_{"node"};

  mutable std::mutex mutex_;
  std::string activity_;
};

}  // namespace temblor::node
