// The two queues between the render thread and the audio callback. Each has one writer and one
// reader, and neither ever waits. They hold no pointers, so two processes can share them.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <optional>
#include <span>

namespace temblor::node {

static_assert(std::atomic<int64_t>::is_always_lock_free);

// Sound, addressed by the card's own count of frames. The reader moves on whether or not a frame
// was there, so a frame's number always tells when it sounds.
class FrameRing {
 public:
  static constexpr int kFrames = 1 << 15;
  static constexpr int kMaxChannels = 128;

  // Before either side starts. Only the memory for these channels is ever touched.
  void Open(int channels) {
    channels_ = channels;
    std::fill_n(samples_.begin(), kFrames * channels, 0.0F);
  }

  // Either side may ask.
  int channels() const { return channels_; }
  int64_t played() const { return played_.load(std::memory_order_acquire); }
  int64_t written() const { return written_.load(std::memory_order_acquire); }

  // For the writer, who must stay within kFrames of `played`. Tells whether it came in time.
  bool Write(std::span<const float> frames) {
    const int64_t first = written();
    const int64_t count = std::ssize(frames) / channels_;
    const int64_t straight = SamplesBeforeWrap(first, count);
    std::copy_n(frames.begin(), straight, Slot(first));
    std::copy_n(frames.begin() + straight, count * channels_ - straight, Slot(0));
    written_.store(first + count, std::memory_order_release);
    return played() <= first;
  }

  // For the writer, likewise.
  void WriteSilenceUntil(int64_t end) {
    for (int64_t i = std::max(written(), played()); i < end; ++i) {
      std::fill_n(Slot(i), channels_, 0.0F);
    }
    written_.store(std::max(written(), end), std::memory_order_release);
  }

  // For the reader. What has not been written is silence.
  void Read(std::span<float> frames) {
    const int64_t first = played();
    const int64_t wanted = std::ssize(frames) / channels_;
    const int64_t count = std::clamp<int64_t>(written() - first, 0, wanted);
    const int64_t straight = SamplesBeforeWrap(first, count);
    std::copy_n(Slot(first), straight, frames.begin());
    std::copy_n(Slot(0), count * channels_ - straight, frames.begin() + straight);
    std::fill(frames.begin() + count * channels_, frames.end(), 0.0F);
    played_.store(first + wanted, std::memory_order_release);
  }

 private:
  float* Slot(int64_t frame) { return &samples_[frame % kFrames * channels_]; }
  int64_t SamplesBeforeWrap(int64_t first, int64_t count) const {
    return std::min(count, kFrames - first % kFrames) * channels_;
  }

  int channels_ = 1;
  std::atomic<int64_t> played_ = 0;
  std::atomic<int64_t> written_ = 0;
  std::array<float, size_t{kFrames} * kMaxChannels> samples_;
};

template <typename T, int kCapacity>
class BoundedQueue {
 public:
  // For the writer. A full queue refuses.
  bool Push(const T& item) {
    const int64_t index = pushed_.load(std::memory_order_relaxed);
    if (index - popped_.load(std::memory_order_acquire) == kCapacity) return false;
    items_[index % kCapacity] = item;
    pushed_.store(index + 1, std::memory_order_release);
    return true;
  }

  // For the reader.
  std::optional<T> Pop() {
    const int64_t index = popped_.load(std::memory_order_relaxed);
    if (index == pushed_.load(std::memory_order_acquire)) return std::nullopt;
    const T item = items_[index % kCapacity];
    popped_.store(index + 1, std::memory_order_release);
    return item;
  }

 private:
  std::atomic<int64_t> pushed_ = 0;
  std::atomic<int64_t> popped_ = 0;
  std::array<T, kCapacity> items_{};
};

}  // namespace temblor::node
