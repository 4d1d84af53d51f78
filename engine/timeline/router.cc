#include "engine/timeline/router.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "engine/core/names.h"
#include "engine/math/portable.h"

namespace temblor {
namespace {

// A route to an action fires when its source rises through the middle of the input range.
constexpr double kFiringLevel = 0.5;

double Shape(const RouteSpec& route, double level) {
  switch (route.curve) {
    case RouteSpec::Curve::kLinear:
      break;
    case RouteSpec::Curve::kExponential:
      return portable::Exp(portable::Log(route.out_low) * (1 - level) +
                           portable::Log(route.out_high) * level);
    case RouteSpec::Curve::kSquare:
      level *= level;
      break;
    case RouteSpec::Curve::kRoot:
      level = std::sqrt(level);
      break;
    case RouteSpec::Curve::kSmooth:
      level = level * level * (3 - 2 * level);
      break;
  }
  return route.out_low + (route.out_high - route.out_low) * level;
}

// Arrives in the end, so that a still source leaves the parameter alone.
double Approach(double level, double target, double share) {
  return std::abs(target - level) < 1e-9 || share == 1 ? target : level + (target - level) * share;
}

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
  sensors_[sensor].heard = true;
  sensors_[sensor].reading = value;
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
    return sensor.heard ? std::optional(sensor.reading) : std::nullopt;
  }

 private:
  std::span<const SensorState> sensors_;
  std::span<const std::unique_ptr<Part>> parts_;
};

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
      part.SetByRoute(route.row, route.item,
                      part.parameters().table()[route.row].Nearest(Shape(route, state.level)));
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

void Router::SensorState::Transfer(StateArchive& archive) {
  archive.Field(heard);
  archive.Field(reading);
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
  for (size_t i = 0; i < sensors_.size(); ++i)
    load(FoldedName(scene_->sensors[i].name), sensors_[i]);
  const std::vector<std::string> names = RouteNames();
  for (size_t i = 0; i < routes_.size(); ++i) load(names[i], routes_[i]);
  return sound && reader.finished();
}

void Router::TransferPositional(StateArchive& archive) {
  for (SensorState& sensor : sensors_) sensor.Transfer(archive);
  for (RouteState& route : routes_) route.Transfer(archive);
}

}  // namespace temblor
