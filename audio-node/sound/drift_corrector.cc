#include "audio-node/sound/drift_corrector.h"

#include "audio-node/sound/chunk_size.h"

namespace temblor::node {
namespace {

// A speed that changed only once a chunk would put sidebands on high tones.
constexpr int kSpeedsPerChunk = 4;

}  // namespace

int64_t DriftCorrector::ChunkFrames(int rate) {
  return FramesIn(kChunk, rate) / kSpeedsPerChunk * kSpeedsPerChunk;
}

DriftCorrector::DriftCorrector(int channels, int rate, double steady_speed)
    : resampler_(channels, rate), servo_(steady_speed), chunk_(ChunkFrames(rate) * channels) {}

void DriftCorrector::Measure(TimelineTime due, Tick rendered) {
  behind_ = Seconds(due - rendered) + Seconds(resampler_.buffered_frames() / kSampleRate);
}

std::span<const float> DriftCorrector::Read(double steady_speed, Resampler::Source source) {
  const size_t size = chunk_.size() / kSpeedsPerChunk;
  for (int part = 0; part < kSpeedsPerChunk; ++part) {
    const double speed = servo_.Steer(steady_speed, behind_, Seconds(kChunk) / kSpeedsPerChunk);
    resampler_.Read(speed, source, std::span(chunk_).subspan(part * size, size));
  }
  return chunk_;
}

}  // namespace temblor::node
