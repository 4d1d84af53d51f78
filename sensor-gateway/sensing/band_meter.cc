#include "sensor-gateway/sensing/band_meter.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace temblor::gateway {
namespace {

// Quick enough for a drum, and slow enough that a bass note does not ripple.
constexpr double kMeterSeconds = 0.03;
constexpr double kSilentLevel = 0.001;
constexpr double kHighestEdge = 0.49;  // In cycles per sample.
// Keeps the filters out of denormal numbers in digital silence.
constexpr double kHum = 1e-12;

}  // namespace

BandMeter::BandMeter(const SensorConfig& sensor, double rate)
    : channel_(sensor.channel - 1), smoothing_(1 - std::exp(-1 / (kMeterSeconds * rate))) {
  // Also for a plain level, since a cheap input has an offset.
  AddEdge(Pass::kHigh, std::min(sensor.low_hz / rate, kHighestEdge));
  if (sensor.kind == SensorSpec::kAudioBand && sensor.high_hz / rate < kHighestEdge) {
    AddEdge(Pass::kLow, sensor.high_hz / rate);
  }
}

// A Butterworth filter of the fourth order: 24 dB an octave.
void BandMeter::AddEdge(Pass pass, double cycles_per_sample) {
  const double k = std::tan(std::numbers::pi * cycles_per_sample);
  for (const double eighths : {1, 3}) {
    const double damping = 2 * std::cos(eighths * std::numbers::pi / 8);
    const double scale = 1 / (1 + damping * k + k * k);
    const double b0 = pass == Pass::kLow ? k * k * scale : scale;
    sections_.push_back({.b0 = b0,
                         .b1 = pass == Pass::kLow ? 2 * b0 : -2 * b0,
                         .a1 = 2 * (k * k - 1) * scale,
                         .a2 = (1 - damping * k + k * k) * scale});
  }
}

void BandMeter::Add(std::span<const float> samples, int channels) {
  for (size_t i = channel_; i < samples.size(); i += channels) {
    double x = std::isfinite(samples[i]) ? samples[i] : 0;
    for (Section& section : sections_) {
      x += kHum;
      const double y = section.b0 * x + section.z1;
      section.z1 = section.b1 * x - section.a1 * y + section.z2;
      section.z2 = section.b0 * x - section.a2 * y;
      x = y;
    }
    power_ += smoothing_ * (x * x + kHum - power_);
  }
}

double BandMeter::level() const {
  const double level = std::sqrt(2 * power_);
  return level < kSilentLevel ? 0 : std::min(level, 1.0);
}

}  // namespace temblor::gateway
