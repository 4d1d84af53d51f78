#include "clients/cli/render/pipeline.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>

namespace temblor::cli {
namespace {

// A smaller batch spends more on handing over between threads, and a larger one leaves the cache.
constexpr size_t kBatchBytes = 2 << 20;
constexpr size_t kShortestBatch = 16;

// Lets batches through a stage one at a time, in order.
class Sequencer {
 public:
  template <typename Work>
  void Pass(uint32_t batch, Work work) {
    for (uint32_t turn = turn_; turn != batch; turn = turn_) turn_.wait(turn);
    work();
    ++turn_;
    turn_.notify_all();
  }

 private:
  std::atomic<uint32_t> turn_ = 0;
};

size_t BytesOf(const TickSound& sound) {
  size_t bytes = 0;
  for (const Sound& instrument : sound.instruments) {
    bytes +=
        (instrument.tones.placement.size() * 5 + instrument.signals.samples.size()) * sizeof(float);
  }
  return bytes;
}

class Pipeline {
 public:
  explicit Pipeline(RenderJob& job) : job_(job), left_(job.length) {}

  void Work() {
    Mixer mixer = job_.renderer.mixer();
    const size_t tick_samples = kFramesPerTick * job_.renderer.channels();
    std::vector<TickSound> sounds;
    std::vector<Buses> buses;
    std::vector<float> frames;
    for (size_t count = 2; count > 1;) {
      const uint32_t batch = batches_++;
      advancing_.Pass(batch, [&] { count = Advance(sounds); });
      buses.resize(std::max(buses.size(), count));
      // The renderer's own mixer has already heard the tick before the first batch.
      for (size_t i = batch == 0 ? 1 : 0; i < count; ++i) mixer.Mix(sounds[i], buses[i]);
      frames.resize((count - 1) * tick_samples);
      finishing_.Pass(batch, [&] {
        for (size_t i = 1; i < count; ++i)
          job_.renderer.output().Finish(sounds[i], buses[i],
                                        std::span(frames).subspan((i - 1) * tick_samples));
      });
      writing_.Pass(batch, [&] {
        if (status().ok() && !frames.empty()) Fail(job_.write(frames));
      });
    }
  }

  absl::Status status() {
    const std::lock_guard lock(mutex_);
    return status_;
  }

 private:
  // Fills `sounds` with the tick before the batch, from which its gains ramp, and then the batch.
  size_t Advance(std::vector<TickSound>& sounds) {
    sounds.resize(std::max<size_t>(sounds.size(), 1));
    sounds[0] = last_;
    const size_t tick_bytes = BytesOf(last_) + 2 * sizeof(Signal) * job_.scene.speakers();
    // Until a tick has been seen, its size is unknown.
    const size_t fitting = left_ == job_.length ? 0 : kBatchBytes / tick_bytes;
    const size_t most = status().ok() ? std::max(kShortestBatch, fitting) : 0;
    size_t count = 1;
    for (; count <= most && left_ > Ticks(0); ++count, --left_) {
      const absl::StatusOr<const TickSound*> sound = job_.advance();
      if (!sound.ok()) {
        Fail(sound.status());
        break;
      }
      sounds.resize(std::max(sounds.size(), count + 1));
      sounds[count] = **sound;
    }
    last_ = sounds[count - 1];
    return count;
  }

  void Fail(const absl::Status& status) {
    const std::lock_guard lock(mutex_);
    status_.Update(status);
  }

  RenderJob& job_;
  std::atomic<uint32_t> batches_ = 0;
  Sequencer advancing_, finishing_, writing_;
  Ticks left_;
  TickSound last_;
  std::mutex mutex_;
  absl::Status status_;
};

// One thread has no need to copy ticks aside.
absl::Status RenderAlone(RenderJob& job) {
  constexpr int64_t kTicksPerWrite = 128;
  Renderer& renderer = job.renderer;
  const size_t tick_samples = kFramesPerTick * renderer.channels();
  std::vector<float> frames;
  for (int64_t left = job.length.count(); left > 0; left -= kTicksPerWrite) {
    frames.resize(std::min(left, kTicksPerWrite) * tick_samples);
    for (size_t at = 0; at < frames.size(); at += tick_samples) {
      if (job.render) {
        ASSIGN_OR_RETURN(const std::span<const float> tick, job.render());
        std::ranges::copy(tick, &frames[at]);
      } else {
        ASSIGN_OR_RETURN(const TickSound* sound, job.advance());
        renderer.Render(*sound, std::span(frames).subspan(at));
      }
    }
    RETURN_IF_ERROR(job.write(frames));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status RenderAll(RenderJob& job) {
  if (job.threads == 1 || job.render) return RenderAlone(job);
  Pipeline pipeline(job);
  std::vector<std::thread> threads;
  threads.reserve(job.threads);
  for (int i = 0; i < job.threads; ++i) threads.emplace_back([&] { pipeline.Work(); });
  for (std::thread& thread : threads) thread.join();
  return pipeline.status();
}

}  // namespace temblor::cli
