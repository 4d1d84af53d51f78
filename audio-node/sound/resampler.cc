#include "audio-node/sound/resampler.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

#include <gst/audio/audio-enumtypes.h>
#include <gst/audio/audio-resampler.h>

#include "engine/core/time.h"

namespace temblor::node {
namespace {

// The filter: 48 taps, read from a table of 11 times kTableFineness phases.
constexpr double kStopBandDb = 105;
constexpr double kTransition = 0.142;  // As a share of the lower of the two rates.
constexpr int kTableFineness = 32;
constexpr double kHighestHeardHz = 20000;

// The library takes a step through the source as a fraction. Its phase, times the table's length,
// must fit in an int.
constexpr int kDenominator = 1 << 22;

// An odd one, because the library rounds its phase when it can reduce the fraction, and switches
// its filter off at a step of exactly 1.
int Numerator(double step) { return static_cast<int>(step * kDenominator) | 1; }

// GStreamer would otherwise search the disk for plug-ins, and write a list of them. This runs
// before main, since the environment must not change under other threads.
[[maybe_unused]] const int kNoPlugIns = setenv("GST_REGISTRY_DISABLE", "yes", /*replace=*/1);

// As a share of half the lower rate. What the filter lets through may alias only above hearing.
double Cutoff(int rate) {
  const double lower = std::min(rate, kSampleRate);
  const double stop_band = std::max(0.5, 1 - kHighestHeardHz / lower);
  return std::min(1.0, 2 * stop_band - kTransition);
}

GstAudioResampler* NewResampler(int channels, int rate) {
  gst_init(nullptr, nullptr);
  const std::unique_ptr<GstStructure, void (*)(GstStructure*)> options(
      gst_structure_new_empty("options"), gst_structure_free);
  const auto set = [&](const char* name, GType type, auto value) {
    gst_structure_set(options.get(), name, type, value, nullptr);
  };
  set(GST_AUDIO_RESAMPLER_OPT_CUTOFF, G_TYPE_DOUBLE, Cutoff(rate));
  set(GST_AUDIO_RESAMPLER_OPT_STOP_ATTENUATION, G_TYPE_DOUBLE, kStopBandDb);
  set(GST_AUDIO_RESAMPLER_OPT_TRANSITION_BANDWIDTH, G_TYPE_DOUBLE, kTransition);
  set(GST_AUDIO_RESAMPLER_OPT_FILTER_OVERSAMPLE, G_TYPE_INT, kTableFineness);
  set(GST_AUDIO_RESAMPLER_OPT_FILTER_MODE, GST_TYPE_AUDIO_RESAMPLER_FILTER_MODE,
      GST_AUDIO_RESAMPLER_FILTER_MODE_INTERPOLATED);
  set(GST_AUDIO_RESAMPLER_OPT_FILTER_INTERPOLATION, GST_TYPE_AUDIO_RESAMPLER_FILTER_INTERPOLATION,
      GST_AUDIO_RESAMPLER_FILTER_INTERPOLATION_LINEAR);
  return gst_audio_resampler_new(GST_AUDIO_RESAMPLER_METHOD_KAISER,
                                 GST_AUDIO_RESAMPLER_FLAG_VARIABLE_RATE, GST_AUDIO_FORMAT_F32,
                                 channels, Numerator(1.0 * kSampleRate / rate), kDenominator,
                                 options.get());
}

}  // namespace

Resampler::Resampler(int channels, int rate)
    : channels_(channels),
      rate_(rate),
      state_(NewResampler(channels, rate), gst_audio_resampler_free),
      unfilled_(gst_audio_resampler_get_max_latency(state_.get()) + 1) {}

void Resampler::Read(double speed, Source source, std::span<float> out) {
  const size_t frames_out = out.size() / channels_;
  const double wanted = speed * kSampleRate / rate_ * frames_out + shortfall_;
  const int numerator = Numerator(wanted / frames_out);
  const double moved = 1.0 * numerator / kDenominator * frames_out;
  shortfall_ = wanted - moved;
  gst_audio_resampler_update(state_.get(), numerator, kDenominator, nullptr);

  // Given no frame at all, the library would write nothing.
  const size_t frames_in =
      std::max<size_t>(gst_audio_resampler_get_in_frames(state_.get(), frames_out), 1) +
      std::exchange(unfilled_, 0);
  while (unread_.size() < frames_in * channels_) {
    const std::span<const float> more = source();
    unread_.insert(unread_.end(), more.begin(), more.end());
    buffered_frames_ += static_cast<double>(more.size()) / channels_;
  }
  void* from = unread_.data();
  void* to = out.data();
  gst_audio_resampler_resample(state_.get(), &from, frames_in, &to, frames_out);
  unread_.erase(unread_.begin(), unread_.begin() + frames_in * channels_);
  buffered_frames_ -= moved;
}

}  // namespace temblor::node
