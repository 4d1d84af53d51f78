#include <absl/strings/match.h>

#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "engine/scene/readers.h"
#include "engine/scene/resolve.h"

namespace temblor {
namespace {

constexpr double kLargestBound = 1e9;
constexpr int kLargestIndex = 1'000'000;

// Fills in the source, and its usual range.
absl::Status FindSource(const Scene& scene, RouteSpec& route) {
  if (!absl::StrContains(route.from_address, '.')) {
    ASSIGN_OR_RETURN(route.source, scene.FindSensor(route.from_address));
    route.from = RouteSpec::From::kReading;
    route.in_low = scene.sensors[route.source].low;
    route.in_high = scene.sensors[route.source].high;
    return absl::OkStatus();
  }
  ASSIGN_OR_RETURN(const Address address, ParseAddress(route.from_address));
  const absl::StatusOr<int> instrument = FindNamed("instrument", address.target, scene.instruments);
  const absl::StatusOr<int> sensor = FindNamed("sensor", address.target, scene.sensors);
  if (sensor.ok() && SameName(address.name, "event") && !address.index) {
    route.from = RouteSpec::From::kSensorEvent;
    route.source = *sensor;
    return absl::OkStatus();
  }
  if (sensor.ok() && !instrument.ok()) {
    return Invalid("a sensor gives its reading as ", Quoted(address.target), ", and its events as ",
                   Quoted(address.target + ".event"));
  }
  ASSIGN_OR_RETURN(route.source, instrument);
  const std::vector<Output>& outputs = scene.instruments[route.source].model->outputs;
  ASSIGN_OR_RETURN(route.output, FindNamed("output", address.name, outputs));
  const Output& output = outputs[route.output];
  // Without an index, the first particle or voice.
  ASSIGN_OR_RETURN(const std::optional<int> item,
                   ResolveIndex(address.index, output.indexed ? kLargestIndex : 0));
  route.output_index = item.value_or(0);
  route.in_low = output.pulse ? 0 : output.low;
  route.in_high = output.pulse ? 1 : output.high;
  return absl::OkStatus();
}

absl::Status FindDestination(const Scene& scene, RouteSpec& route) {
  ASSIGN_OR_RETURN(const Address address, ParseAddress(route.to_address));
  ASSIGN_OR_RETURN(route.part, scene.FindPart(address.target));
  const PartSpec& part = scene.part(route.part);
  Resolved found;
  if (SameName(address.name, "next") && !address.index) {
    route.to = RouteSpec::To::kNextCombination;
    return part.cycles.empty() ? Invalid(part.name, " has no combinations") : absl::OkStatus();
  }
  if (FindNamed("action", address.name, part.model->actions).ok()) {
    route.to = RouteSpec::To::kAction;
    ASSIGN_OR_RETURN(found, Resolve(scene, {Input::Kind::kAction, address.target, address.name,
                                            address.index, route.arguments}));
  } else {
    ASSIGN_OR_RETURN(found, ResolveParameter(scene, address.target, address.name, address.index));
    if (part.HasCycle(found.row)) {
      return Invalid(address.name, " is among the combinations, so no route can move it");
    }
  }
  route.row = found.row;
  route.item = found.item;
  return absl::OkStatus();
}

void ReadBounds(TableReader& reader, string_view key, double min, double max, double& low,
                double& high) {
  if (reader.Take(key) == nullptr) return;
  const std::vector<double> bounds = reader.Numbers(key, min, max, 2);
  if (bounds.size() != 2) return reader.Fail(key, "must be two numbers, such as [0, 1]");
  low = bounds[0];
  high = bounds[1];
}

void ReadParameterRange(TableReader& reader, const Parameter& parameter, RouteSpec& route) {
  route.out_low = parameter.Nearest(-kLargestBound);
  route.out_high = parameter.Nearest(kLargestBound);
  ReadBounds(reader, "out", route.out_low, route.out_high, route.out_low, route.out_high);
  if (route.curve == RouteSpec::Curve::kExponential &&
      (route.out_low <= 0 || route.out_high <= 0)) {
    reader.Fail("out", "an exponential curve needs two numbers above 0");
  }
  for (const char* key : {"recover_ms", "arguments"}) {
    if (reader.Take(key) != nullptr)
      reader.Fail(key, "is only for a route to an action or to `next`");
  }
}

}  // namespace

absl::Status ReadRoute(const Setting& table, Scene& scene) {
  TableReader reader(table);
  RouteSpec route;
  reader.Require("from");
  reader.Require("to");
  route.location = table.location;
  route.from_address = reader.Text("from");
  route.to_address = reader.Text("to");
  route.curve = static_cast<RouteSpec::Curve>(
      reader.Choice("curve", 0, {"linear", "exponential", "square", "root", "smooth"}));
  route.smoothing_ms = reader.Number("smoothing_ms", 0, 0, 3'600'000);
  route.recover_ms = reader.Integer("recover_ms", 100, 10, 86'400'000);
  route.arguments = reader.Numbers("arguments", -kLargestBound, kLargestBound, 16);
  reader.Take("in");
  reader.Take("out");
  if (const absl::Status from = FindSource(scene, route); !from.ok())
    reader.Fail("from", from.message());
  if (const absl::Status to = FindDestination(scene, route); !to.ok())
    reader.Fail("to", to.message());
  RETURN_IF_ERROR(reader.Finish());

  ReadBounds(reader, "in", -kLargestBound, kLargestBound, route.in_low, route.in_high);
  if (route.in_low == route.in_high) reader.Fail("in", "must be two different numbers");
  if (route.to == RouteSpec::To::kParameter) {
    ReadParameterRange(reader, scene.part(route.part).model->parameters[route.row], route);
    scene.part(route.part).routed.push_back({route.row, route.item});
  } else if (reader.Take("out") != nullptr) {
    reader.Fail("out", "is only for a route to a parameter");
  }
  scene.routes.push_back(std::move(route));
  return reader.Finish();
}

}  // namespace temblor
