#include "audio-node/sound/resampler.h"

#include <cstdlib>

#include <samplerate.h>

#include "base/log.h"

namespace temblor::node {
namespace {

int ConverterFor(Resampling quality) {
  if (quality == Resampling::kBest) return SRC_SINC_BEST_QUALITY;
  return quality == Resampling::kMedium ? SRC_SINC_MEDIUM_QUALITY : SRC_SINC_FASTEST;
}

// Channels and speeds are bounded long before they get here, so an error is a bug.
void AbortOnError(int error) {
  if (error == 0) return;
  Log("node", "the resampler failed: ", src_strerror(error));
  std::abort();
}

}  // namespace

Resampler::Resampler(int channels, Resampling quality)
    : channels_(channels), state_(nullptr, src_delete) {
  int error = 0;
  state_.reset(src_new(ConverterFor(quality), channels, &error));
  AbortOnError(error);
}

void Resampler::Read(double step, Source source, std::span<float> out) {
  // Left to itself the library would glide to the new ratio, and we would lose count of our place.
  AbortOnError(src_set_ratio(state_.get(), 1 / step));
  while (!out.empty()) {
    if (unread_.empty()) {
      unread_ = source();
      frames_in_hand_ += static_cast<double>(unread_.size()) / channels_;
    }
    SRC_DATA data{.data_in = unread_.data(),
                  .data_out = out.data(),
                  .input_frames = std::ssize(unread_) / channels_,
                  .output_frames = std::ssize(out) / channels_,
                  .src_ratio = 1 / step};
    AbortOnError(src_process(state_.get(), &data));
    unread_ = unread_.subspan(data.input_frames_used * channels_);
    out = out.subspan(data.output_frames_gen * channels_);
    frames_in_hand_ -= step * data.output_frames_gen;
  }
}

}  // namespace temblor::node
