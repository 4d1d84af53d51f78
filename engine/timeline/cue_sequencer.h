#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/scene/scene.h"

namespace temblor {

// Keeps the piece's time, and says when each of a scene's cues is due. A cue by the clock or by
// hand comes as an input instead. Cues are numbered as in Scene::cues.
class CueSequencer {
 public:
  // `scene` must outlive this.
  explicit CueSequencer(const Scene& scene) : scene_(&scene), cues_(scene.cues.size()) {}

  void BeginTick();
  // `pulsed` tells whether a cue's event has happened in this tick.
  template <typename Pulsed>
  void NotePulses(Pulsed pulsed) {
    for (size_t index = 0; index < cues_.size(); ++index) {
      const CueSpec& cue = scene_->cues[index];
      if (cue.on && pulsed(*cue.on)) StartWait(index, cue.after ? Ticks(0) : cue.wait);
    }
  }
  // The first that is due in this tick. Ask until there is none.
  std::optional<int> TakeDue();
  // Starts the waits of those that follow it. If it is `late`, those that would have come
  // meanwhile are left to whoever fired it.
  void NoteFired(int cue, Ticks late);
  // See Input::Kind::kShift.
  void Shift(Ticks jump);
  void EndTick();

  // Since the piece began, or last looped.
  Ticks piece_time() const { return piece_time_; }
  std::optional<Ticks> SinceFired(int cue) const;
  std::optional<Ticks> UntilDue(int cue) const;
  // The one that Go fires: the next cue by hand, or the next of any kind in a scene that has none.
  std::optional<int> Standby() const;

  // Takes the time, and the cues that kept their names, from before an edit.
  void CarryOn(const CueSequencer& before);

  // A scene without cues saves nothing, and its piece time is the timeline's.
  std::string Save() const;
  bool Load(string_view records, Tick now);

 private:
  struct CueState {
    // By `clock_`.
    std::optional<Ticks> fired;
    std::optional<Ticks> due;

    void Transfer(StateArchive& archive);
  };

  // A circle has one wait at a time, so that a way in starts it again and not a second time.
  void StartWait(size_t cue, Ticks wait);
  void TransferTimes(StateArchive& archive);
  void Loop();

  const Scene* scene_;
  Ticks clock_{0};  // As the piece time, but it never loops.
  Ticks piece_time_{0};
  std::vector<CueState> cues_;
};

}  // namespace temblor
