// The memory that a node shares with the process that drives its device.
#pragma once

#include <array>
#include <atomic>
#include <memory>

#include <sys/types.h>

#include "audio-node/device/driver.h"
#include "engine/room/layout.h"

namespace temblor::node {

// A string or a vector without its pointer. What does not fit is cut off.
template <typename Container, size_t kCapacity>
class Flat {
 public:
  void Set(const Container& from) {
    size_ = std::min(from.size(), kCapacity);
    std::copy_n(from.begin(), size_, items_.begin());
  }
  Container Get() const { return {items_.begin(), items_.begin() + size_}; }

 private:
  size_t size_ = 0;
  std::array<typename Container::value_type, kCapacity> items_{};
};

class DriverSharedMemory {
 public:
  struct Unmap {
    void operator()(DriverSharedMemory* memory) const;
  };
  using Mapping = std::unique_ptr<DriverSharedMemory, Unmap>;

  // For the node, in an empty file.
  static absl::StatusOr<Mapping> Create(int file, const DeviceRequest& request);
  std::optional<absl::StatusOr<OpenDevice>> Answer() const;
  bool twin_seen() const { return twin_seen_; }

  // For the driver, which replies once.
  static absl::StatusOr<Mapping> Attach(int file);
  DeviceRequest Request() const;
  void Reply(const absl::StatusOr<OpenDevice>& device);
  void NoteTwin() { twin_seen_ = true; }
  pid_t node() const { return node_; }

  CallbackQueues& queues() { return queues_; }

 private:
  explicit DriverSharedMemory(const DeviceRequest& request);

  using Text = Flat<std::string, 1024>;
  using Outputs = Flat<std::vector<int>, FrameRing::kMaxChannels>;

  pid_t node_;
  Text node_name_;
  Text wanted_name_;
  Outputs wanted_outputs_;
  bool fit_;
  std::optional<int> wanted_rate_;
  std::optional<double> buffer_ms_;
  Flat<std::vector<int>, kMaxSpeakers> channels_;
  Text wanted_card_;

  std::atomic<bool> replied_ = false;
  absl::StatusCode code_ = absl::StatusCode::kOk;
  Text error_;
  Text name_;
  int rate_ = 0;
  std::optional<int> fold_to_;
  Outputs outputs_;
  int width_ = 0;
  bool unconfirmed_ = false;
  Text system_;
  Text card_name_;
  Text card_id_;
  std::atomic<bool> twin_seen_ = false;

  CallbackQueues queues_;
};

}  // namespace temblor::node
