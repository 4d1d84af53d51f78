#include "engine/models/equations/analysis/track.h"

#include <cmath>

#include "engine/models/equations/analysis/spectrum.h"

namespace temblor::equations {
namespace {

constexpr size_t kSpectrumSamples = 4096;
constexpr double kRegularJitter = 0.02;  // Of a cycle's length.

}  // namespace

Range Track::range() const {
  Range whole;
  for (const Block& block : blocks_) whole.Add(block.range);
  return whole;
}

Track Track::Successor() const {
  if (steps_ == 0) return {};
  double offset = 0;
  for (const Block& block : blocks_) offset += block.sum / steps_;
  const double deviation = std::sqrt(std::max(squares_ / steps_ - offset * offset, 0.0));
  const double mean = first_ + offset;
  // Between narrow spikes, it lies much less than a deviation from the mean.
  return {mean - std::min(deviation, mean - range().low) / 2,
          mean + std::min(deviation, range().high - mean) / 2};
}

void Track::Rise(double value) {
  armed_ = false;
  const double at = steps_ - (value - upper_) / (value - last_);
  if (rises_++ == 0) {
    first_rise_ = at;
  } else {
    squared_cycles_ += (at - last_rise_) * (at - last_rise_);
  }
  last_rise_ = at;
}

void Track::Sample(double offset) {
  if (samples_.size() == kSpectrumSamples) return;
  sample_.sum += offset;
  if (++sample_.steps < stride_) return;
  samples_.push_back(sample_.sum / stride_);
  sample_ = {};
}

std::optional<Period> Track::Cycle() const {
  if (cycles() < 2) return std::nullopt;
  const double mean = (last_rise_ - first_rise_) / cycles();
  const double jitter = std::sqrt(std::max(squared_cycles_ / cycles() - mean * mean, 0.0));
  return Period{mean, jitter <= kRegularJitter * mean};
}

std::optional<Period> Track::MainPeriod() const {
  const std::optional<Period> cycle = Cycle();
  if (!cycle || cycle->regular) return cycle;
  const std::optional<double> line = PeriodOfStrongestLine(samples_);
  return line ? Period{*line * stride_, true} : cycle;
}

std::optional<double> Track::Growth() const {
  if (std::ranges::count(blocks_, 0, &Block::steps) > 0) return std::nullopt;
  const auto change = [&](int from, int to) {
    return blocks_[to].sum / blocks_[to].steps - blocks_[from].sum / blocks_[from].steps;
  };
  const double whole = change(0, kBlocks - 1);
  if (std::abs(whole) < range().width() / 2) return std::nullopt;
  for (int block = 1; block < kBlocks; ++block) {
    if (change(block - 1, block) * whole <= 0) return std::nullopt;
  }
  // What slows down may be nearing a limit, or the top of a long wave.
  if (change(kBlocks - 4, kBlocks - 1) / change(0, 3) < 0.8) return std::nullopt;
  return whole / (steps_ * (kBlocks - 1.0) / kBlocks);
}

bool Track::IsFading() const {
  for (int block = 1; block < kBlocks; ++block) {
    if (blocks_[block].range.width() > blocks_[block - 1].range.width()) return false;
  }
  return blocks_.back().range.width() < 0.8 * blocks_.front().range.width();
}

}  // namespace temblor::equations
