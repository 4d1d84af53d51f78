#include "audio-node/sound/resampler.h"

#include "engine/core/padded_vector.h"
#include "engine/core/time.h"

namespace temblor::node {

Resampler::Resampler(int channels, int rate)
    : channels_(channels),
      rate_(rate),
      filter_(rate),
      frames_(lead_in()),
      samples_(frames_ * channels_ + kMaxLanes) {}

void Resampler::Read(double speed, Source source, std::span<float> out) {
  const double step = speed * kSampleRate / rate_;
  const size_t frames_out = out.size() / channels_;
  const double last = position_ + step * static_cast<double>(frames_out - 1);
  while (frames_ < static_cast<size_t>(last) + filter_.taps()) {
    const std::span<const float> more = source();
    samples_.insert(samples_.end() - kMaxLanes, more.begin(), more.end());
    frames_ += more.size() / channels_;
  }
  filter_.Apply(samples_.data(), channels_, position_, step, out);

  const auto passed = static_cast<size_t>(last + step);
  position_ = last + step - static_cast<double>(passed);
  frames_ -= passed;
  samples_.erase(samples_.begin(), samples_.begin() + passed * channels_);
}

}  // namespace temblor::node
