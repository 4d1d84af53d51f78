#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "engine/binaural/binaural.h"

namespace temblor::v1 {
class ListenerPose;
}

namespace temblor::server {

// Refuses numbers that are out of range, or not numbers at all.
absl::StatusOr<Listener> ReadListener(const v1::ListenerPose& pose);

// Where the listener of each binaural watch stands. Any thread may use it.
class ListenerRegistry {
 public:
  // One watch's listener, who can be moved for as long as this exists.
  class Entry {
   public:
    Entry(ListenerRegistry& registry, std::string id, Listener listener);
    Entry(const Entry&) = delete;
    Entry& operator=(const Entry&) = delete;
    ~Entry();

    const std::string& id() const { return id_; }
    Listener listener() const;

   private:
    ListenerRegistry& registry_;
    const std::string id_;
  };

  // The entry's id cannot be guessed. The registry must outlive it.
  absl::StatusOr<std::unique_ptr<Entry>> Add(Listener listener);
  absl::Status Move(const std::string& id, Listener listener);

 private:
  std::mutex mutex_;
  std::map<std::string, Listener> listeners_;
};

}  // namespace temblor::server
