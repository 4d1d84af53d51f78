// The rest of a scene, as a route or an instrument reads it.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "engine/core/status.h"

namespace temblor {

// Something a model shows, to routes, other instruments, OSC and the dashboard.
struct Output {
  std::string name;
  bool indexed = false;  // One value per particle or voice: `velocity[3]`.
  bool pulse = false;    // 1 in the tick in which something happened, and otherwise 0.
  double low = -1;       // The usual range, which a route takes as its default.
  double high = 1;
  std::string help;
};

// An instrument's output, or a sensor's reading, its events or the pitch of its last note.
struct SourceRef {
  enum class Kind { kOutput, kReading, kSensorEvent, kSensorPitch };

  Kind kind = Kind::kOutput;
  int owner = 0;  // An index in Scene::instruments or Scene::sensors.
  int output = 0;

  bool operator==(const SourceRef&) const = default;
};

struct FoundSource {
  SourceRef source;
  Output shape;
  double at_rest = 0;  // What stands for a sensor that has not been heard yet.
};

// Takes "web.energy", "entrance" or "entrance.event".
using SourceFinder = std::function<absl::StatusOr<FoundSource>(string_view address)>;

// Every source as the last tick left it, with this tick's sensors.
class Surroundings {
 public:
  virtual ~Surroundings() = default;
  // `index` counts from 0. Nothing past the last item, or from a sensor that has not been heard.
  virtual std::optional<double> Read(const SourceRef& source, int index) const = 0;
};

}  // namespace temblor
