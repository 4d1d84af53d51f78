#pragma once

#include <optional>
#include <span>

#include "engine/models/fracwave/grain.h"
#include "engine/models/fracwave/score.h"
#include "engine/signal/glide.h"

namespace temblor::fracwave {

using TickFrames = std::span<float, kFramesPerTick>;

// Plays one segment: the cells of its stream, each spliced to the next, inside its window.
class Player {
 public:
  // All three must outlive the player.
  Player(const Score& score, const LayerSpec& layer, const Material& material)
      : score_(&score), layer_(&layer), material_(&material) {}

  void Start(int segment);
  // After the material's cell or transposition has changed.
  void Changed() { wanted_.reset(); }
  bool playing() const { return playing_; }

  // Adds one tick to `sum`.
  void Play(TickFrames sum);
  // For a trace, in place of Play: one frame of the stream, with no window and no splices.
  float TraceFrame();

  int segment() const { return segment_; }
  int cell() const { return cell_; }  // Its index in the stream.
  int cells() const { return static_cast<int>(stream().size()); }
  const CellSpec& cell_spec() const { return score_->cells[stream()[cell_]]; }
  bool cell_is_new() const { return cell_ms_ == 1; }
  const Grain& grain() const { return grain_; }

  void Transfer(StateArchive& archive);
  // After that, with Material::antialias.
  void TransferLowPassed(StateArchive& archive);

 private:
  const Segment& spec() const { return layer_->segments[segment_]; }
  const Stream& stream() const { return score_->streams[spec().stream]; }

  const Cell& WantedCell();
  void FollowStream();
  double Window(int ms) const;
  void Mix(Grain& grain, Ramp gain, TickFrames sum) const;

  const Score* score_;
  const LayerSpec* layer_;
  const Material* material_;

  bool playing_ = false;
  int segment_ = 0;
  int elapsed_ms_ = 0;  // Stays 0 in a segment that never ends.
  int cell_ = 0;
  int cell_ms_ = 0;
  Grain grain_;
  Grain fading_;
  int fade_left_ = 0;
  int64_t traced_frames_ = 0;

  // These only save work, and are not state.
  std::optional<Cell> wanted_;
  bool gliding_ = true;  // Towards it.
};

}  // namespace temblor::fracwave
