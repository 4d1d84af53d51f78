#include "engine/models/fracwave/grain.h"

#include <algorithm>
#include <utility>

#include "engine/math/portable.h"

namespace temblor::fracwave {
namespace {

// How far a head moves in a frame.
uint32_t HeadStride(double passes_per_second) {
  return static_cast<uint32_t>(std::min(passes_per_second / kSampleRate, 0.5) * 0x1p32);
}

// A filter with gain would otherwise grow without limit, and one with loss reach the denormals.
float TableEntry(double value) {
  if (const double size = std::abs(value); size > 1e-20 && size < 1) [[likely]] {
    return static_cast<float>(value);
  }
  return static_cast<float>(portable::FlushTiny(std::clamp(value, -1.0, 1.0)));
}

}  // namespace

void Grain::Start(const Cell& cell, const Material& material) {
  cell_ = cell;
  attractor_ = Attractor(cell);
  playhead_ = material.playhead;
  low_passed_entry_ = -1;
  if (table_.empty() || cell[kRefill] != 0) Fill(material);
}

void Grain::Fill(const Material& material) {
  table_.resize(material.table_size);
  if (material.recording) {
    // As much as one pass takes to read, so that the sound keeps its pitch.
    const double frames = kSampleRate / std::max(cell_[kFOsc], 1.0) / material.table_size;
    double position = playhead_;
    for (float& entry : table_) {
      // Transposed, the table may be read faster than an entry a frame.
      entry = TableEntry(material.antialias ? material.recording->LowPassedAt(
                                                  position, std::max(frames, cell_.speed))
                                            : material.recording->At(position));
      position = material.recording->After(position, frames);
    }
  } else {
    std::vector<double> waveform(table_.size());
    Attractor(attractor_).Render(cell_, 1 / cell_[kOversampling], waveform);
    std::ranges::transform(waveform, table_.begin(), TableEntry);
  }
  // The averaging filter never loses an offset, and each cell would start with a thump.
  double sum = 0;
  for (const float entry : table_) sum += entry;
  for (float& entry : table_) entry = TableEntry(entry - sum / material.table_size);

  read_head_ = write_head_ = 0;
  history_ = {};
}

double Grain::Recorded(const Material& material, int entry, uint32_t head, uint32_t stride) {
  const Recording& recording = *material.recording;
  if (!material.antialias) return recording.At(playhead_);
  if (stride == 0 || cell_[kRecordingMix] == 0) {
    low_passed_entry_ = -1;
    return 0;
  }
  if (std::exchange(low_passed_entry_, entry) != entry) {
    // It is read for the moment at which the head is exactly on the entry, so that it has no
    // jitter.
    const double entry_stride = 0x1p32 / static_cast<double>(table_.size());
    const auto to_go = static_cast<int32_t>(static_cast<uint32_t>(entry * entry_stride) - head);
    const double frames_ahead = cell_.speed * to_go / stride;
    const double frames_apart = cell_.speed * std::max(entry_stride / stride, 1.0);
    low_passed_ = TableEntry(
        recording.LowPassedAt(playhead_ + frames_ahead * recording.stride(), frames_apart));
  }
  return low_passed_;
}

template <int kTaps>
void Grain::Circulate(const HeadTrack& reading, const HeadTrack* writing, const double* fresh,
                      std::span<float> frames) {
  const double alpha = cell_[kAlpha];
  const double kept = 1 - alpha;
  float* const table = table_.data();
  std::array<float, kHistory + kFramesPerTick> read;
  std::copy(history_.begin(), history_.end(), read.begin());
  for (size_t frame = 0; frame < frames.size(); ++frame) {
    // Only what is heard is interpolated, so that the filter alone decides what is lost.
    const float before = table[reading.before[frame]];
    const float heard = before + reading.fraction[frame] * (table[reading.after[frame]] - before);
    read[kHistory + frame] = table[reading.nearest[frame]];
    frames[frame] = heard;
    if (writing == nullptr) continue;
    double average = cell_.weights[0] * read[kHistory + frame];
#pragma GCC unroll 16
    for (int tap = 1; tap < kTaps; ++tap) {
      average += cell_.weights[tap] * read[kHistory + frame - tap];
    }
    table[writing->nearest[frame]] = TableEntry(alpha * fresh[frame] + kept * average);
  }
  std::copy_n(&read[frames.size()], kHistory, history_.begin());
}

void Grain::Render(const Material& material, std::span<float> frames) {
  const auto count = static_cast<uint32_t>(frames.size());
  const uint32_t read_stride = HeadStride(cell_[kFOsc] * cell_.speed);
  const uint32_t write_stride = HeadStride(cell_[kFRef] * cell_.speed);
  const HeadTrack reading(read_head_, read_stride, table_.size());
  const HeadTrack writing(write_head_, write_stride, table_.size());

  std::array<double, kFramesPerTick> fresh;
  attractor_.Render(cell_, std::min(cell_.speed / cell_[kOversampling], 1.0),
                    {fresh.data(), count});
  for (uint32_t frame = 0; material.recording && frame < count; ++frame) {
    const double recorded = Recorded(material, static_cast<int>(writing.nearest[frame]),
                                     write_head_ + frame * write_stride, write_stride);
    fresh[frame] += cell_[kRecordingMix] * (recorded - fresh[frame]);
    playhead_ = material.recording->After(playhead_, cell_.speed);
  }

  // A tap of no weight changes no bit, so a few lengths of filter serve for all.
  int taps = kMaxTaps;
  while (taps > 0 && cell_.weights[taps - 1] == 0) --taps;
  const auto circulate = taps <= 2   ? &Grain::Circulate<2>
                         : taps <= 4 ? &Grain::Circulate<4>
                         : taps <= 8 ? &Grain::Circulate<8>
                                     : &Grain::Circulate<kMaxTaps>;
  (this->*circulate)(reading, write_stride != 0 ? &writing : nullptr, fresh.data(), frames);
  read_head_ += count * read_stride;
  write_head_ += count * write_stride;
}

void Grain::Transfer(StateArchive& archive, const Material& material) {
  cell_.Transfer(archive);
  attractor_.Transfer(archive);
  archive.Field(playhead_, 0, material.recording ? material.recording->length() : 0);
  table_.resize(material.table_size);
  archive.Fields(table_, -1, 1);
  archive.Field(read_head_);
  archive.Field(write_head_);
  archive.Fields(history_, -1, 1);
}

void Grain::TransferLowPassed(StateArchive& archive) {
  archive.Field(low_passed_entry_, -1, static_cast<int>(table_.size()) - 1);
  archive.Field(low_passed_, -1, 1);
}

}  // namespace temblor::fracwave
