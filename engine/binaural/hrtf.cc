#include "engine/binaural/hrtf.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "engine/binaural/equalizer.h"
#include "engine/core/time.h"
#include "engine/voices/resample.h"

namespace temblor {
namespace {

constexpr double kLongestMeasurementSeconds = 1;
constexpr double kWidestDelaySeconds = 0.02;
constexpr int kEvenDirections = 128;

absl::Status CheckMeasurement(const Hrtf::Measurement& measurement, double rate_hz) {
  const double distance = measurement.source.distance();
  if (!std::isfinite(distance) || distance == 0) return Invalid("its source has no direction");
  for (int ear = 0; ear < 2; ++ear) {
    const std::span<const float> samples = measurement.ears[ear];
    if (static_cast<double>(samples.size()) > kLongestMeasurementSeconds * rate_hz)
      return Invalid("it lasts more than ", kLongestMeasurementSeconds, " s");
    if (!std::ranges::all_of(samples, [](float sample) { return std::abs(sample) < 1e12F; }))
      return Invalid("it has samples that are not numbers, or are absurdly large");
    if (!std::isfinite(measurement.delays[ear])) return Invalid("its delay is not a number");
  }
  return absl::OkStatus();
}

// The first `taps` frames of a response that starts `delay` of its own samples late.
std::vector<float> AtEngineRate(std::span<const float> samples, double ratio, double delay,
                                int taps) {
  std::vector<float> frames(taps + kFramesPerTick);
  if (ratio == 1 && delay == std::floor(delay)) {
    std::ranges::copy(samples, frames.begin() + static_cast<int>(delay));
  } else {
    const SincFilter& filter = SincFilter::Get(SincFilter::For(ratio));
    const int before = static_cast<int>(delay) + filter.taps;
    std::vector<float> padded(before + static_cast<int>(ratio * (taps + kFramesPerTick)) +
                              filter.taps);
    std::ranges::copy(samples, padded.begin() + before);
    for (int at = 0; at < taps; at += kFramesPerTick)
      Resample(padded.data(), {before - delay + at * ratio, ratio}, filter, &frames[at]);
  }
  frames.resize(taps);
  return frames;
}

// Cuts all responses alike, which keeps the times between the ears.
absl::Status TrimSilence(std::vector<Hrtf::Response>& responses) {
  std::vector<double> energy(responses[0].ears[0].size());  // Up to each tap.
  for (const Hrtf::Response& response : responses) {
    for (const std::vector<float>& ear : response.ears)
      for (size_t i = 0; i < ear.size(); ++i) energy[i] += 1.0 * ear[i] * ear[i];
  }
  std::partial_sum(energy.begin(), energy.end(), energy.begin());
  if (energy.back() < 1e-20) return Invalid("its responses are silent");
  const auto reaching = [&energy](double share) {
    return std::ranges::lower_bound(energy, share * energy.back()) - energy.begin();
  };
  constexpr double kInaudible = 1e-6;
  const ptrdiff_t first = reaching(kInaudible);
  if (reaching(0.99) >= first + Hrtf::kMostTaps) {
    return Invalid("its responses ring for more than ", Hrtf::kMostTaps * 1000 / kSampleRate,
                   " ms, as a room's do. Use a set that was measured without echoes");
  }
  const ptrdiff_t end = std::min(reaching(1 - kInaudible) + 1, first + Hrtf::kMostTaps);
  // Files come at any level. This brings the mean energy to 1, far from the slow denormal numbers.
  const double gain = std::sqrt(2.0 * static_cast<double>(responses.size()) / energy.back());
  for (Hrtf::Response& response : responses) {
    for (std::vector<float>& ear : response.ears) {
      ear = std::vector<float>(ear.begin() + first, ear.begin() + end);
      for (float& tap : ear) tap = std::abs(tap * gain) < 1e-9 ? 0 : static_cast<float>(tap * gain);
    }
  }
  return absl::OkStatus();
}

// From all round the head alike, however the measurements crowd: along a Fibonacci spiral.
std::vector<std::span<const float>> EvenlySpreadResponses(const Hrtf& hrtf) {
  std::vector<std::span<const float>> ears;
  for (int i = 0; i < kEvenDirections; ++i) {
    const double z = (2 * i + 1.0) / kEvenDirections - 1;
    const Point around = Point::At(360 * i / std::numbers::phi, 0, std::sqrt(1 - z * z));
    for (const std::vector<float>& ear : hrtf.Nearest(around + Point{.z = z}).ears)
      ears.emplace_back(ear);
  }
  return ears;
}

}  // namespace

absl::StatusOr<std::shared_ptr<const Hrtf>> Hrtf::Create(std::vector<Measurement> measurements,
                                                         double rate_hz) {
  if (!(rate_hz >= kLowestRateHz && rate_hz <= kHighestRateHz)) {
    return Invalid("its sample rate is ", rate_hz, " Hz, and must be from ", kLowestRateHz, " to ",
                   kHighestRateHz);
  }
  if (measurements.empty()) return Invalid("it has no measurements");
  double earliest = std::numeric_limits<double>::infinity();
  double latest = -earliest;
  size_t samples = 0;
  for (size_t i = 0; i < measurements.size(); ++i) {
    const Measurement& each = measurements[i];
    RETURN_IF_ERROR(Within(absl::StrCat("measurement ", i + 1), CheckMeasurement(each, rate_hz)));
    earliest = std::min({earliest, each.delays[0], each.delays[1]});
    latest = std::max({latest, each.delays[0], each.delays[1]});
    samples = std::max({samples, each.ears[0].size(), each.ears[1].size()});
  }
  if (latest - earliest > kWidestDelaySeconds * rate_hz)
    return Invalid("its delays differ by more than ", kWidestDelaySeconds * 1000, " ms");

  // Of two in one direction, Nearest takes the first.
  const auto distance = [](const Measurement& each) { return each.source.distance(); };
  std::ranges::stable_sort(measurements, std::greater(), distance);
  // The resampler rings before and after each response.
  const double ratio = rate_hz / kSampleRate;
  const int margin = SincFilter::Taps(SincFilter::For(ratio)) / 2;
  const int taps = static_cast<int>(
      std::ceil((static_cast<double>(samples) + latest - earliest + 2 * margin) / ratio));
  Hrtf hrtf;
  for (const Measurement& each : measurements) {
    if (distance(each) < 0.75 * distance(measurements[0])) break;
    Response& response = hrtf.responses_.emplace_back(Response{Unit(each.source)});
    for (int ear = 0; ear < 2; ++ear) {
      response.ears[ear] =
          AtEngineRate(each.ears[ear], ratio, each.delays[ear] - earliest + margin, taps);
    }
  }
  RETURN_IF_ERROR(TrimSilence(hrtf.responses_));
  const Response& front = hrtf.Nearest({.y = 1});
  ASSIGN_OR_RETURN(hrtf.equalizer_,
                   DesignEqualizer(EvenlySpreadResponses(hrtf), {front.ears[0], front.ears[1]}));
  return std::make_shared<const Hrtf>(std::move(hrtf));
}

const Hrtf::Response& Hrtf::Nearest(Point direction) const {
  const Point wanted = direction.distance() > 1e-9 ? Unit(direction) : Point{.y = 1};
  const Response* nearest = responses_.data();
  double least = std::numeric_limits<double>::infinity();
  for (const Response& response : responses_) {
    const Point apart = response.direction - wanted;
    // The ear judges left and right far more finely than height, or front and back.
    const double error = 9 * apart.x * apart.x + apart.y * apart.y + apart.z * apart.z;
    // The margin settles ties in the same way on every computer.
    if (error < least - 1e-9) {
      least = error;
      nearest = &response;
    }
  }
  return *nearest;
}

}  // namespace temblor
