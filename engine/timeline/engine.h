#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/core/revision.h"
#include "engine/scene/scene.h"
#include "engine/timeline/cue_sequencer.h"
#include "engine/timeline/part.h"
#include "engine/timeline/router.h"

namespace temblor {

// One tick of a whole scene, for a Renderer.
struct TickSound {
  std::vector<Sound> instruments;
  std::vector<RoomSound> rooms;
  Tick tick;
};

// The settings of each of a scene's parts at one moment.
struct SceneSettings {
  std::shared_ptr<const Scene> scene;
  std::vector<PartSettings> parts;
  std::vector<Fades> fades;
};

// Advances a scene's state, one tick at a time and bit for bit alike everywhere. It has no clock,
// thread, socket or file. One thread at a time may use it.
class Engine {
 public:
  // How long a live parameter takes to reach the value that an edit gives it.
  static constexpr Ticks kEditGlide{100};

  // At tick 0, at the scene's revision.
  static absl::StatusOr<Engine> Start(std::shared_ptr<const Scene> scene);

  // Where Save or SavePositional left off, at that state's revision. Damaged bytes, another scene's
  // and a later revision's are refused with DataLoss.
  static absl::StatusOr<Engine> Restore(std::shared_ptr<const Scene> scene, string_view state);

  // This moment in another scene. Parts are matched by name, and keep what they can. `notes` gets a
  // sentence for each value that had been set and is lost.
  absl::StatusOr<Engine> Edited(std::shared_ptr<const Scene> scene,
                                std::vector<std::string>& notes) const;

  // The complete state, as named parts. Equal states are equal bytes.
  std::string Save() const;

  // The same in the layout of version 0.1.0, which its nodes read and the state hashes pin. Nothing
  // if the state holds what that version did not know.
  std::optional<std::string> SavePositional() const;

  // One part's state, and the same into a part of this or another scene. One that does not fit is
  // refused with DataLoss, and changes nothing.
  std::string SavePart(int index) const;
  absl::Status RestorePart(int index, string_view state);

  // The names of the parts, "routes" and "cues", where they would not play alike in another engine
  // of this scene.
  std::vector<std::string> Differences(const Engine& other) const;

  // Calls this moment tick 0, for a new session that carries on where another ended.
  void RestartTimeline();

  // The tick that Advance will compute next.
  Tick now() const { return now_; }
  uint32_t revision() const { return revision_; }

  // Applies the inputs in order, then the cues, the fades and the routes, and then advances every
  // model. An input that names nothing or is out of range is ignored; see PendingSettings.
  void Advance(std::span<const Input> inputs = {});

  // Of the tick just computed.
  const TickSound& sound() const { return sound_; }
  const std::vector<Event>& events() const { return events_; }

  const Scene& scene() const { return *scene_; }
  const std::shared_ptr<const Scene>& shared_scene() const { return scene_; }
  // Numbered as Scene::part.
  const Part& part(int index) const { return *parts_[index]; }
  Part& part(int index) { return *parts_[index]; }
  const CueSequencer& cues() const { return cues_; }
  const Router& router() const { return router_; }
  SceneSettings CopySettings() const;

 private:
  Engine(std::shared_ptr<const Scene> scene, uint32_t revision);
  void Apply(const Input& input, Value::Source by, Ticks late);
  void FireCue(int cue, Ticks late);
  bool LoadNamed(string_view records);
  bool LoadPositional(string_view fields);

  std::shared_ptr<const Scene> scene_;
  uint32_t revision_;
  Tick now_;
  std::vector<std::unique_ptr<Part>> parts_;
  Router router_;
  CueSequencer cues_;
  TickSound sound_;
  Sound unheard_;  // For the rooms' controls, which make none.
  std::vector<Event> events_;
};

}  // namespace temblor
