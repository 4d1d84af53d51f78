#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/timeline/part.h"

namespace temblor {

// Carries outputs and sensor readings along a scene's routes, and to the instruments that read
// them. All read before any route writes, and outputs are those of the last tick, so a cycle of
// routes is a feedback loop with 1 ms of delay.
class Router {
 public:
  // `scene` must outlive the router.
  explicit Router(const Scene& scene);

  void SetReading(int sensor, double value);
  void Fire(int sensor) { sensors_[sensor].fired = true; }
  // An event with its reading and its pitch. A sensor gives one note in a tick, so the rest of a
  // chord waits, and so does a reading that comes after it.
  void PlayNote(int sensor, double velocity, double pitch);

  // After the tick's inputs, and before the next two.
  void BeginTick();
  bool HasPulsed(const CueSpec::Pulse& pulse, std::span<const std::unique_ptr<Part>> parts) const;
  void Advance(std::span<const std::unique_ptr<Part>> parts);
  // Has the routes to a parameter write again in the next tick, though their sources are still.
  void Reclaim(int part, int row);
  // A route's smoothed source, from 0 to 1 across its input range, once it has had a value.
  std::optional<double> level(size_t route) const {
    return routes_[route].started ? std::optional(routes_[route].level) : std::nullopt;
  }

  // Takes the sensors and the routes that are still there from before an edit.
  void CarryOn(const Router& before);

  // A record for each sensor and route that has begun, by its name or its two addresses.
  std::string Save() const;
  bool Load(string_view records);
  // All of them in turn.
  void TransferPositional(StateArchive& archive);

 private:
  class Reader;
  struct Waiting {
    double reading = 0;
    std::optional<double> pitch;  // If it is a note.
  };
  struct SensorState {
    bool heard = false;
    bool fired = false;  // In this tick.
    double reading = 0;
    std::optional<double> pitch;  // Of the last note, as MIDI counts.
    std::vector<Waiting> waiting;

    void TakeWaiting();
    void Transfer(StateArchive& archive);
    void TransferNotes(StateArchive& archive);
  };
  struct RouteState {
    bool started = false;
    double level = 0;  // The source, smoothed, from 0 to 1 across the input range.
    int recovering_ms = 0;
    bool reclaiming = false;  // In this tick.

    void Transfer(StateArchive& archive);
  };

  std::vector<std::string> RouteNames() const;

  const Scene* scene_;
  std::vector<SensorState> sensors_;
  std::vector<RouteState> routes_;
  std::vector<double> smoothing_;                // Per tick, for each route.
  std::vector<std::optional<double>> readings_;  // Scratch.
};

}  // namespace temblor
