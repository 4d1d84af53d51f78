#pragma once

#include <map>
#include <string>
#include <vector>

#include "clients/cli/midi/note_scheduler.h"
#include "clients/cli/midi/note_selection.h"

namespace temblor::v1 {
class InstrumentDescription;
class SceneDescription;
class WatchFrame;
}  // namespace temblor::v1

namespace temblor::midi {

// Turns one scene's bells, pulses and events into notes.
class NoteMapping {
 public:
  // What the selection names and the scene lacks is left out, and the first of it is `unmet`.
  NoteMapping(const v1::SceneDescription& scene, NoteSelection selection);

  const absl::Status& unmet() const { return unmet_; }
  bool empty() const { return bells_.empty() && pulses_.empty() && events_.empty(); }
  // The outputs to watch.
  std::vector<std::string> Outputs() const;

  // In the order of their ticks.
  std::vector<PlannedNote> Translate(const v1::WatchFrame& frame) const;

 private:
  absl::Status AddBells(const v1::SceneDescription& scene, const NoteSource& source);
  absl::Status AddPulse(const v1::SceneDescription& scene, const NoteSource& source);
  absl::Status AddEvents(const v1::SceneDescription& scene, const NoteSource& source);

  NoteSelection selection_;
  absl::Status unmet_;
  // Each is a note that lacks only what the frame gives.
  std::map<std::string, PlannedNote> bells_;   // By instrument.
  std::map<std::string, PlannedNote> pulses_;  // By INSTRUMENT.OUTPUT.
  std::map<std::string, PlannedNote> events_;  // By instrument.
};

}  // namespace temblor::midi
