#pragma once

#include <filesystem>
#include <optional>

#include "audio-node/sound/load_limiter.h"
#include "audio-node/sound/output.h"
#include "base/sound_file.h"
#include "engine/synthesis/crossfading_renderer.h"

namespace temblor::node {

// Writes the engine's own samples to a file, from where it joins a timeline to where that ends.
// Nobody is listening, so it can wait for late blocks, and need not fade, resample or shed voices.
class FileOutput final : public Output {
 public:
  FileOutput(std::filesystem::path path, const Clock& clock)
      : path_(std::move(path)), clock_(clock) {}

  absl::Status Step(StreamQueue& streams) override;
  Seconds sleep_time() const override { return Seconds(0.02); }
  void Stop() override { stopped_at_ = stopped_at_.value_or(clock_.Now()); }
  bool finished() const override { return finished_; }
  void Describe(const TimelineStream* stream, Report& report) override;

 private:
  absl::Status Open(const TimelineStream& stream);
  Tick Goal(const TimelineStream& stream) const;
  absl::Status RecordTowards(Tick goal, EngineReplica& replica);
  absl::Status Close();

  const std::filesystem::path path_;
  const Clock& clock_;
  std::optional<SoundFileWriter> file_;
  std::optional<CrossfadingRenderer> renderer_;
  std::vector<float> samples_;
  LoadLimiter limiter_;  // Only to measure the load.
  Ticks recorded_{};
  std::optional<LocalTime> stopped_at_;
  bool finished_ = false;
};

}  // namespace temblor::node
