#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "audio-node/network/file_fetcher.h"
#include "audio-node/network/mailbox.h"
#include "audio-node/options/node_options.h"

namespace temblor::node {

// Passes the messages of one Join call on to the render thread. A Welcome that lists files is held
// back, with all that follows it, while a thread of its own gets them. The node plays on meanwhile.
class JoinReceiver {
 public:
  // Either thread may call these.
  struct Events {
    std::function<void(const Welcome&)> welcomed;
    std::function<void()> ended;
    // The server may now send this timeline's blocks.
    std::function<void(const std::string& timeline)> ready;
    // A Welcome that was held back makes no sense.
    std::function<void()> failed;
  };

  JoinReceiver(const NodeOptions& options, FileFetcher& files, Mailbox& mailbox, Events events)
      : options_(options), files_(files), mailbox_(mailbox), events_(std::move(events)) {}

  // One thread may call these two. An error means that the message makes no sense.
  absl::Status Take(const v1::ServerMessage& message);
  // Gives up any Welcome that is held back, or tells why it failed.
  absl::Status Close();

  // Says so if a Welcome is held back. Any thread may call it.
  void Describe(Report& report) const;

 private:
  absl::Status TakeWelcome(const v1::Welcome& message);
  absl::Status Deliver(const v1::Welcome& message, SceneSource source);
  void TakeFarewell(Farewell farewell);

  const NodeOptions& options_;
  FileFetcher& files_;
  Mailbox& mailbox_;
  const Events events_;

  mutable std::mutex mutex_;
  std::optional<LocalTime> held_since_;
  std::vector<Message> held_;
  absl::Status fault_;  // The thread's, until it is joined.
  std::jthread thread_;
};

}  // namespace temblor::node
