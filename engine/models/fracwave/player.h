#pragma once

#include <span>

#include "engine/models/fracwave/grain.h"
#include "engine/models/fracwave/score.h"
#include "engine/signal/glide.h"

namespace temblor::fracwave {

// Plays one segment: the cells of its stream, each spliced to the next, inside its window.
class Player {
 public:
  // All three must outlive the player.
  Player(const Score& score, const LayerSpec& layer, const Material& material)
      : score_(&score), layer_(&layer), material_(&material) {}

  void Start(int segment);
  bool playing() const { return playing_; }

  // Adds one tick to `sum`.
  void Play(std::span<float> sum);
  // For a trace, in place of Play: one frame of the stream, with no window and no splices.
  float TraceFrame();

  int segment() const { return segment_; }
  int cell() const { return cell_; }  // Its index in the stream.
  int cells() const { return static_cast<int>(stream().size()); }
  bool cell_is_new() const { return cell_ms_ == 1; }
  const Grain& grain() const { return grain_; }

  void Transfer(StateArchive& archive);
  // After that, with Material::antialias.
  void TransferLowPassed(StateArchive& archive);

 private:
  const Segment& spec() const { return layer_->segments[segment_]; }
  const Stream& stream() const { return score_->streams[spec().stream]; }

  Cell WantedCell() const;
  void FollowStream();
  double Window(int ms) const;
  void Mix(Grain& grain, Ramp gain, std::span<float> sum) const;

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
};

}  // namespace temblor::fracwave
