#include "engine/timeline/router.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "engine/core/names.h"
#include "engine/math/portable.h"
#include "engine/timeline/route_value.h"

namespace temblor {
namespace {

// A route to an action fires when its source rises through the middle of the input range.
constexpr double kFiringLevel = 0.5;
// Every key at once, and a reading after each. Past this the oldest give way.
constexpr uint32_t kMostWaiting = 256;

// Arrives in the end, so that a still source leaves the parameter alone.
double Approach(double level, double target, double share) {
  return std::abs(target - level) < 1e-9 || share == 1 ? target : level + (target - level) * share;
}

void MoveParameter(const RouteSpec& route, double before, double level, Part& part) {
  const Parameter& parameter = part.parameters().table()[route.row];
  if (route.takeover == RouteSpec::Takeover::kJump)
    return part.SetByRoute(route.row, route.item, RouteValue(route, parameter, level));
  const Value& value = part.parameters().at(route.row);
  const double present = route.item ? value.item(*route.item) : value.number;
  if (const auto number = TakenOverValue(route, parameter, present, before, level))
    part.SetByRoute(route.row, route.item, *number);
}

// Whether an edit has changed what a route gives for a source that stands still, or the model that
// it gives it to.
bool MustWriteAgain(const Scene& before, size_t old_index, const Scene& after, size_t index) {
  const auto mapping = [](const Scene& scene, const RouteSpec& route) {
    return std::tie(route.in_low, route.in_high, route.out_low, route.out_high, route.curve,
                    scene.part(route.part).model->name);
  };
  const RouteSpec& route = after.routes[index];
  return route.to == RouteSpec::To::kParameter &&
         mapping(before, before.routes[old_index]) != mapping(after, route);
}

std::string NotesRecordOf(const SensorSpec& sensor) { return FoldedName(sensor.name) + ".notes"; }

}  // namespace

Router::Router(const Scene& scene)
    : scene_(&scene),
      sensors_(scene.sensors.size()),
      routes_(scene.routes.size()),
      readings_(scene.routes.size()) {
  for (const RouteSpec& route : scene.routes) {
    smoothing_.push_back(route.smoothing_ms > 0.01 ? 1 - portable::Exp(-1 / route.smoothing_ms)
                                                   : 1);
  }
}

void Router::SetReading(int sensor, double value) {
  SensorState& state = sensors_[sensor];
  if (state.waiting.empty()) {
    state.heard = true;
    state.reading = value;
    return;
  }
  if (!state.waiting.back().pitch) state.waiting.pop_back();
  state.waiting.push_back({value, std::nullopt});
}

void Router::PlayNote(int sensor, double velocity, double pitch) {
  std::vector<Waiting>& waiting = sensors_[sensor].waiting;
  // This leaves room for a reading.
  while (waiting.size() + 2 > kMostWaiting) waiting.erase(waiting.begin());
  waiting.push_back({velocity, pitch});
}

void Router::SensorState::TakeWaiting() {
  if (waiting.empty()) return;
  heard = true;
  reading = waiting.front().reading;
  if (waiting.front().pitch) {
    fired = true;
    pitch = waiting.front().pitch;
  }
  waiting.erase(waiting.begin());
}

class Router::Reader final : public Surroundings {
 public:
  Reader(const Router& router, std::span<const std::unique_ptr<Part>> parts)
      : sensors_(router.sensors_), parts_(parts) {}

  std::optional<double> Read(const SourceRef& source, int index) const override {
    if (source.kind == SourceRef::Kind::kOutput) {
      const Model& model = parts_[source.owner]->model();
      if (index >= model.OutputSize(source.output)) return std::nullopt;
      const double value = model.ReadOutput(source.output, index);
      return std::isfinite(value) ? std::optional(value) : std::nullopt;
    }
    const SensorState& sensor = sensors_[source.owner];
    if (source.kind == SourceRef::Kind::kSensorEvent) return sensor.fired ? 1 : 0;
    if (source.kind == SourceRef::Kind::kSensorPitch) return sensor.pitch;
    return sensor.heard ? std::optional(sensor.reading) : std::nullopt;
  }

 private:
  std::span<const SensorState> sensors_;
  std::span<const std::unique_ptr<Part>> parts_;
};

void Router::BeginTick() {
  for (SensorState& sensor : sensors_) sensor.TakeWaiting();
}

bool Router::HasPulsed(const CueSpec::Pulse& pulse,
                       std::span<const std::unique_ptr<Part>> parts) const {
  const SourceRef& source = pulse.source;
  const bool any_copy = source.kind == SourceRef::Kind::kOutput && !pulse.item;
  const int first = pulse.item.value_or(0);
  const int end = any_copy ? parts[source.owner]->model().OutputSize(source.output) : first + 1;
  const Reader reader(*this, parts);
  for (int index = first; index < end; ++index) {
    if (reader.Read(source, index).value_or(0) != 0) return true;
  }
  return false;
}

void Router::Advance(std::span<const std::unique_ptr<Part>> parts) {
  const Reader reader(*this, parts);
  for (size_t i = 0; i < routes_.size(); ++i)
    readings_[i] = reader.Read(scene_->routes[i].source, scene_->routes[i].source_index);
  for (const std::unique_ptr<Part>& part : parts) {
    if (!part->spec().model->reads.empty()) part->model().Sense(reader);
  }
  for (SensorState& sensor : sensors_) sensor.fired = false;

  for (size_t i = 0; i < routes_.size(); ++i) {
    const RouteSpec& route = scene_->routes[i];
    RouteState& state = routes_[i];
    state.recovering_ms = std::max(0, state.recovering_ms - 1);
    const bool reclaiming = std::exchange(state.reclaiming, false);
    if (!readings_[i]) continue;
    const double target =
        std::clamp((*readings_[i] - route.in_low) / (route.in_high - route.in_low), 0.0, 1.0);
    const double before = state.level;
    const bool first = !std::exchange(state.started, true);
    state.level = first ? target : Approach(before, target, smoothing_[i]);

    Part& part = *parts[route.part];
    if (route.to == RouteSpec::To::kParameter) {
      // Only a source that moves writes, so a value set by hand stands until then.
      if (!first && !reclaiming && state.level == before) continue;
      MoveParameter(route, first ? state.level : before, state.level, part);
    } else if (before < kFiringLevel && state.level >= kFiringLevel && state.recovering_ms == 0) {
      state.recovering_ms = route.recover_ms;
      if (route.to == RouteSpec::To::kAction) {
        part.Act(route.row, route.item, route.arguments);
      } else {
        part.NextCombination("route", route.from_address);
      }
    }
  }
}

void Router::Reclaim(int part, int row) {
  for (size_t i = 0; i < routes_.size(); ++i) {
    const RouteSpec& route = scene_->routes[i];
    if (route.to == RouteSpec::To::kParameter && route.part == part && route.row == row) {
      routes_[i].reclaiming = true;
    }
  }
}

void Router::CarryOn(const Router& before) {
  for (size_t i = 0; i < sensors_.size(); ++i) {
    const absl::StatusOr<int> known = before.scene_->FindSensor(scene_->sensors[i].name);
    if (known.ok() && before.scene_->sensors[*known].kind == scene_->sensors[i].kind)
      sensors_[i] = before.sensors_[*known];
  }
  const std::vector<std::string> names = RouteNames();
  const std::vector<std::string> old_names = before.RouteNames();
  for (size_t i = 0; i < routes_.size(); ++i) {
    const size_t known = std::ranges::find(old_names, names[i]) - old_names.begin();
    if (known < old_names.size() && !MustWriteAgain(*before.scene_, known, *scene_, i))
      routes_[i] = before.routes_[known];
  }
}

void Router::SensorState::Transfer(StateArchive& archive) {
  archive.Field(heard);
  archive.Field(reading);
}

void Router::SensorState::TransferNotes(StateArchive& archive) {
  const auto transfer_pitch = [&](std::optional<double>& held) {
    double number = held.value_or(-1);
    archive.Field(number, -1, 127);
    held = number < 0 ? std::nullopt : std::optional(number);
  };
  transfer_pitch(pitch);
  archive.Size(waiting, kMostWaiting);
  for (Waiting& each : waiting) {
    archive.Field(each.reading);
    transfer_pitch(each.pitch);
  }
  archive.Require(pitch && waiting.size() < kMostWaiting);
}

void Router::RouteState::Transfer(StateArchive& archive) {
  archive.Field(started);
  archive.Field(level, 0, 1);
  archive.Field(recovering_ms, 0);
}

// Routes between the same two addresses are told apart by their order.
std::vector<std::string> Router::RouteNames() const {
  std::vector<std::string> names;
  std::map<std::string, int> seen;
  for (const RouteSpec& route : scene_->routes) {
    const std::string name = FoldedName(absl::StrCat(route.from_address, ">", route.to_address));
    const int before = seen[name]++;
    names.push_back(before == 0 ? name : absl::StrCat(name, "#", before));
  }
  return names;
}

std::string Router::Save() const {
  std::string records;
  const auto save = [&](const std::string& name, auto state) {
    AppendRecord(name, StateArchive::Save([&](StateArchive& archive) { state.Transfer(archive); }),
                 records);
  };
  for (size_t i = 0; i < sensors_.size(); ++i) {
    if (sensors_[i].heard) save(FoldedName(scene_->sensors[i].name), sensors_[i]);
    if (!sensors_[i].pitch) continue;
    const auto transfer = [&](StateArchive& archive) {
      SensorState(sensors_[i]).TransferNotes(archive);
    };
    AppendRecord(NotesRecordOf(scene_->sensors[i]), StateArchive::Save(transfer), records);
  }
  const std::vector<std::string> names = RouteNames();
  for (size_t i = 0; i < routes_.size(); ++i) {
    if (routes_[i].started) save(names[i], routes_[i]);
  }
  return records;
}

bool Router::Load(string_view records) {
  RecordReader reader(records);
  bool sound = true;
  const auto load = [&](const std::string& name, auto& state) {
    const std::optional<string_view> bytes = reader.Take(name);
    if (bytes &&
        !StateArchive::Load(*bytes, [&](StateArchive& archive) { state.Transfer(archive); }))
      sound = false;
  };
  for (size_t i = 0; i < sensors_.size(); ++i) {
    load(FoldedName(scene_->sensors[i].name), sensors_[i]);
    const std::optional<string_view> notes = reader.Take(NotesRecordOf(scene_->sensors[i]));
    const auto transfer = [&](StateArchive& archive) { sensors_[i].TransferNotes(archive); };
    if (notes && !StateArchive::Load(*notes, transfer)) sound = false;
  }
  const std::vector<std::string> names = RouteNames();
  for (size_t i = 0; i < routes_.size(); ++i) load(names[i], routes_[i]);
  return sound && reader.finished();
}

void Router::TransferPositional(StateArchive& archive) {
  for (SensorState& sensor : sensors_) sensor.Transfer(archive);
  for (RouteState& route : routes_) route.Transfer(archive);
}

}  // namespace temblor
