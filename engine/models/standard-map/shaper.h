#pragma once

#include <array>
#include <optional>
#include <span>

#include "engine/models/standard-map/orbit.h"
#include "engine/models/standard-map/wavetable.h"
#include "engine/signal/glide.h"

namespace temblor::standard_map {

enum class Waveform { kSine, kTriangle, kSaw, kSquare };

// Turns phases into samples, through a mix of waveforms that glides to the one chosen.
class Shaper {
 public:
  explicit Shaper(std::optional<Wavetable> from_file) : from_file_(std::move(from_file)) {}

  // `file_share` counts only if there is a file.
  void Choose(Waveform waveform, double file_share);
  // Takes up the choice at once, or by one tick's glide.
  void Arrive();
  void Advance();

  // Adds a sample for each of this tick's `points` to `sum`.
  void Add(std::span<const Orbit> points, Ramp gain, std::span<float> sum) const;
  // With its corners, for use as an LFO.
  double Exact(const Orbit& point) const;

  void Transfer(StateArchive& archive);

 private:
  // The waveforms, and then the file.
  static constexpr int kFile = 4;
  static constexpr int kShapes = 5;

  const Wavetable& Table(int shape) const;

  std::optional<Wavetable> from_file_;
  std::array<double, kShapes> chosen_{};
  std::array<Ramp, kShapes> shares_;
};

}  // namespace temblor::standard_map
