#include "engine/models/fracwave/player.h"

#include <algorithm>
#include <array>

namespace temblor::fracwave {
namespace {

// Long enough to hide the joint between two cells, and no longer than the shortest cell.
constexpr int kSpliceTicks = 5;

}  // namespace

void Player::Start(int segment) {
  playing_ = true;
  segment_ = segment;
  elapsed_ms_ = cell_ = cell_ms_ = fade_left_ = 0;
  wanted_.reset();
  grain_.Clear();
  grain_.Start(WantedCell(), *material_);
}

void Player::Play(TickFrames sum) {
  if (!playing_) return;
  FollowStream();
  const Ramp window = {Window(elapsed_ms_), Window(elapsed_ms_ + 1)};
  Ramp fade = {0, 0};
  if (fade_left_ > 0) {
    fade = FadeOut(fade_left_--, kSpliceTicks);
    Mix(fading_, window * fade, sum);
  }
  Mix(grain_, window * fade.Complement(), sum);
  if (spec().duration_ms) playing_ = ++elapsed_ms_ < spec().duration_ms;
}

float Player::TraceFrame() {
  if (traced_frames_++ % kFramesPerTick == 0) FollowStream();
  fade_left_ = 0;
  float frame = 0;
  grain_.Render(*material_, {&frame, 1});
  return frame;
}

const Cell& Player::WantedCell() {
  if (!wanted_) {
    wanted_.emplace(cell_spec(), material_->cell, material_->semitones + spec().semitones);
    wanted_->MoveStart(material_->start_offset);
    gliding_ = true;
  }
  return *wanted_;
}

void Player::FollowStream() {
  const bool ended = cell_ms_ + 0.5 > WantedCell()[kDurationMs];
  if (fade_left_ == 0 && (ended || !grain_.cell().StartsLike(WantedCell()))) {
    if (ended) {
      cell_ = (cell_ + 1) % cells();
      wanted_.reset();
    }
    fading_ = grain_;
    fade_left_ = kSpliceTicks;
    grain_.Start(WantedCell(), *material_);
    cell_ms_ = 0;
  }
  if (gliding_) gliding_ = grain_.GlideTo(WantedCell());
  ++cell_ms_;
}

double Player::Window(int ms) const {
  const Segment& segment = spec();
  if (!segment.duration_ms) return segment.gain;
  return segment.gain * std::min({ms, *segment.duration_ms - ms, segment.ramp_ms}) /
         segment.ramp_ms;
}

void Player::Mix(Grain& grain, Ramp gain, TickFrames sum) const {
  std::array<float, kFramesPerTick> frames{};
  grain.Render(*material_, frames);
  gain.Add(sum, [&](int i) { return frames[i]; });
}

void Player::Transfer(StateArchive& archive) {
  if (archive.loading()) wanted_.reset();
  archive.Field(playing_);
  archive.Field(segment_, 0, static_cast<int>(layer_->segments.size()) - 1);
  if (!playing_) return;
  archive.Field(elapsed_ms_, 0, spec().duration_ms.value_or(1) - 1);
  archive.Field(cell_, 0, cells() - 1);
  archive.Field(cell_ms_, 0, static_cast<int>(CellParameters()[kDurationMs].max) + kSpliceTicks);
  grain_.Transfer(archive, *material_);
  archive.Field(fade_left_, 0, kSpliceTicks);
  if (fade_left_ > 0) fading_.Transfer(archive, *material_);
}

void Player::TransferLowPassed(StateArchive& archive) {
  if (!playing_) return;
  grain_.TransferLowPassed(archive);
  if (fade_left_ > 0) fading_.TransferLowPassed(archive);
}

}  // namespace temblor::fracwave
