#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/models/fracwave/attractor.h"
#include "engine/models/fracwave/head.h"
#include "engine/models/fracwave/recording.h"

namespace temblor::fracwave {

// What all of an instrument's grains are made of.
struct Material {
  int table_size = 0;
  std::optional<Recording> recording;
  bool antialias = false;  // Whether the recording is low-passed on its way into a table.
  double playhead = 0;     // In the recording.
  CellSpec cell;           // The instrument's own.
  double semitones = 0;
  Point start_offset;  // Added to every cell's x0 and y0.
};

// One cell sounding: Manzolli's dynamic wavetable. One head reads it, while another writes a mix of
// the map's waveform and the average of what was just read.
class Grain {
 public:
  // Takes over the wavetable of the cell before, if there was one and `cell` does not refill it.
  void Start(const Cell& cell, const Material& material);
  // Forgets the cell before.
  void Clear() { table_.clear(); }
  bool GlideTo(const Cell& cell) { return cell_.GlideTo(cell); }

  // At most a tick's frames, within ±1.
  void Render(const Material& material, std::span<float> frames);

  const Cell& cell() const { return cell_; }
  const Attractor& attractor() const { return attractor_; }
  std::span<const float> table() const { return table_; }
  // From 0 to 1.
  double read_head() const { return read_head_ * 0x1p-32; }
  double write_head() const { return write_head_ * 0x1p-32; }

  // Of a grain that has started.
  void Transfer(StateArchive& archive, const Material& material);
  // What Material::antialias adds to that.
  void TransferLowPassed(StateArchive& archive);

 private:
  static constexpr int kHistory = kMaxTaps - 1;

  void Fill(const Material& material);
  // What the recording has for the writing head now, which is nearest to `entry` and moves by
  // `stride` in a frame.
  double Recorded(const Material& material, int entry, uint32_t head, uint32_t stride);
  // Reads and writes the table, with the first kTaps of the filter. `fresh` is the new waveform,
  // and `writing` is null while the table is frozen.
  template <int kTaps>
  void Circulate(const HeadTrack& reading, const HeadTrack* writing, const double* fresh,
                 std::span<float> frames);

  Cell cell_;
  Attractor attractor_;
  double playhead_ = 0;
  std::vector<float> table_;
  uint32_t read_head_ = 0;  // In turns of 2^32.
  uint32_t write_head_ = 0;
  std::array<float, kHistory> history_{};  // What was read, oldest first.
  // The low-passed recording is worked out once for each entry that the writing head comes to.
  int low_passed_entry_ = -1;
  double low_passed_ = 0;
};

}  // namespace temblor::fracwave
