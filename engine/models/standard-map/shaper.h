#pragma once

#include <array>
#include <span>

#include "engine/models/standard-map/orbit.h"
#include "engine/models/standard-map/wavetable_file.h"
#include "engine/signal/glide.h"

namespace temblor::standard_map {

enum class Waveform { kSine, kTriangle, kSaw, kSquare };

// Turns phases into samples, through a mix of waveforms that glides to the one chosen.
class Shaper {
 public:
  explicit Shaper(Frames from_file) : from_file_(std::move(from_file)) {}

  // `file_share` counts only if there is a file, and `position`, from 0 to 1, if it has frames.
  void Choose(Waveform waveform, double file_share, double position);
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

  bool has_frames() const { return from_file_ && from_file_->size() > 1; }
  // What `read` finds in a shape's table; between two frames, a mix of both.
  template <typename Read>
  float ReadShape(int shape, double frame, Read read) const;

  Frames from_file_;
  std::array<double, kShapes> chosen_{};
  std::array<Ramp, kShapes> shares_;
  double chosen_frame_ = 0;  // From 0, and not only whole.
  Ramp frame_ = {0, 0};
};

}  // namespace temblor::standard_map
