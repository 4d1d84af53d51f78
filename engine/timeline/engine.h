#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/model/room_controls.h"
#include "engine/scene/scene.h"
#include "engine/timeline/part.h"
#include "engine/timeline/router.h"

namespace temblor {

// Rises whenever the same scene and inputs would give another state. Tests pin it with state
// hashes.
inline constexpr uint32_t kEngineRevision = 1;

// One tick of a whole scene, for a Renderer.
struct TickSound {
  std::vector<Sound> instruments;
  std::vector<RoomSound> rooms;
};

// Advances a scene's state, one tick at a time and bit for bit alike everywhere. It has no clock,
// thread, socket or file. One thread at a time may use it.
class Engine {
 public:
  // At tick 0.
  static absl::StatusOr<Engine> Start(std::shared_ptr<const Scene> scene);
  // Where Save left off. Damaged bytes, or another scene's or revision's, are refused with
  // DataLoss.
  static absl::StatusOr<Engine> Restore(std::shared_ptr<const Scene> scene, string_view state);

  // The complete state. Equal states are equal bytes.
  std::string Save() const;
  // Calls this moment tick 0, for a new session that carries on where another ended.
  void RestartTimeline() { now_ = Tick(); }

  // The tick that Advance will compute next.
  Tick now() const { return now_; }

  // Refuses inputs that name nothing, are out of range, or taken together would leave parameters in
  // conflict.
  absl::Status Check(std::span<const Input> inputs) const;

  // Applies the inputs in order, then the routes, then advances every model. An input that names
  // nothing or is out of range is ignored.
  void Advance(std::span<const Input> inputs = {});

  // Of the tick just computed.
  const TickSound& sound() const { return sound_; }
  const std::vector<Event>& events() const { return events_; }

  const Scene& scene() const { return *scene_; }
  const std::shared_ptr<const Scene>& shared_scene() const { return scene_; }
  // Numbered as Scene::part.
  const Part& part(int index) const { return *parts_[index]; }

 private:
  explicit Engine(std::shared_ptr<const Scene> scene);

  absl::Status CreateParts(StateArchive* state);
  void Apply(const Input& input);

  std::shared_ptr<const Scene> scene_;
  Tick now_;
  std::vector<std::unique_ptr<Part>> parts_;
  Router router_;
  TickSound sound_;
  std::vector<Event> events_;
};

}  // namespace temblor
