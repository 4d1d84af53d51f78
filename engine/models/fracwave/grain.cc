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

// The index in a table of `size` that is nearest to a head: the rounding in Manzolli's Table 1.
size_t NearestEntry(uint32_t head, size_t size) {
  const size_t entry = (uint64_t{head} * size + (uint64_t{1} << 31)) >> 32;
  return entry == size ? 0 : entry;
}

float Interpolated(std::span<const float> table, uint32_t head) {
  const uint64_t position = uint64_t{head} * table.size();
  const size_t entry = position >> 32;
  const float next = table[entry + 1 == table.size() ? 0 : entry + 1];
  const float fraction = static_cast<float>(static_cast<uint32_t>(position)) * 0x1p-32F;
  return table[entry] + fraction * (next - table[entry]);
}

// A filter with gain would otherwise grow without limit, and one with loss reach the denormals.
float TableEntry(double value) {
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
    Attractor ahead = attractor_;
    const double steps = 1 / cell_[kOversampling];
    for (float& entry : table_) entry = TableEntry(ahead.Next(cell_, steps));
  }
  // The averaging filter never loses an offset, and each cell would start with a thump.
  double sum = 0;
  for (const float entry : table_) sum += entry;
  for (float& entry : table_) entry = TableEntry(entry - sum / material.table_size);

  read_head_ = write_head_ = 0;
  history_ = {};
}

double Grain::Recorded(const Material& material, uint32_t write_stride) {
  const Recording& recording = *material.recording;
  if (!material.antialias) return recording.At(playhead_);
  if (write_stride == 0 || cell_[kRecordingMix] == 0) {
    low_passed_entry_ = -1;
    return 0;
  }
  const auto entry = static_cast<int>(NearestEntry(write_head_, table_.size()));
  if (std::exchange(low_passed_entry_, entry) != entry) {
    // It is read for the moment at which the head is exactly on the entry, so that it has no
    // jitter.
    const double entry_stride = 0x1p32 / static_cast<double>(table_.size());
    const auto to_go =
        static_cast<int32_t>(static_cast<uint32_t>(entry * entry_stride) - write_head_);
    const double frames_ahead = cell_.speed * to_go / write_stride;
    const double frames_apart = cell_.speed * std::max(entry_stride / write_stride, 1.0);
    low_passed_ = TableEntry(
        recording.LowPassedAt(playhead_ + frames_ahead * recording.stride(), frames_apart));
  }
  return low_passed_;
}

void Grain::Render(const Material& material, std::span<float> frames) {
  const uint32_t read_stride = HeadStride(cell_[kFOsc] * cell_.speed);
  const uint32_t write_stride = HeadStride(cell_[kFRef] * cell_.speed);
  const double map_stride = std::min(cell_.speed / cell_[kOversampling], 1.0);
  const double alpha = cell_[kAlpha];
  const Recording* recording = material.recording ? &*material.recording : nullptr;
  int taps = kMaxTaps;
  while (taps > 0 && cell_.weights[taps - 1] == 0) --taps;

  std::array<float, kHistory + kFramesPerTick> read{};
  std::copy(history_.begin(), history_.end(), read.begin());
  for (int frame = 0; frame < std::ssize(frames); ++frame) {
    // Only what is heard is interpolated, so that the filter alone decides what is lost.
    frames[frame] = Interpolated(table_, read_head_);
    read[kHistory + frame] = table_[NearestEntry(read_head_, table_.size())];
    double average = 0;
    for (int tap = 0; tap < taps; ++tap) {
      average += cell_.weights[tap] * read[kHistory + frame - tap];
    }

    double fresh = attractor_.Next(cell_, map_stride);
    if (recording != nullptr) {
      fresh += cell_[kRecordingMix] * (Recorded(material, write_stride) - fresh);
      playhead_ = recording->After(playhead_, cell_.speed);
    }
    if (write_stride != 0) {
      table_[NearestEntry(write_head_, table_.size())] =
          TableEntry(alpha * fresh + (1 - alpha) * average);
    }
    read_head_ += read_stride;
    write_head_ += write_stride;
  }
  std::copy_n(&read[frames.size()], kHistory, history_.begin());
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
