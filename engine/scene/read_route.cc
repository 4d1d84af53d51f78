#include "engine/core/names.h"
#include "engine/scene/address.h"
#include "engine/scene/readers.h"
#include "engine/scene/resolve.h"
#include "engine/scene/sources.h"

namespace temblor {
namespace {

constexpr double kLargestBound = 1e9;
constexpr int kLargestIndex = 1'000'000;

// Fills in the source, and its usual range.
absl::Status FindOrigin(const Scene& scene, RouteSpec& route) {
  ASSIGN_OR_RETURN(const FoundSource found, FindSource(scene, route.from_address));
  route.source = found.source;
  route.in_low = found.shape.pulse ? 0 : found.shape.low;
  route.in_high = found.shape.pulse ? 1 : found.shape.high;
  if (found.source.kind != SourceRef::Kind::kOutput) return absl::OkStatus();
  ASSIGN_OR_RETURN(const Address address, ParseAddress(route.from_address));
  // Without an index, the first particle or voice.
  ASSIGN_OR_RETURN(const std::optional<int> item,
                   ResolveIndex(address.index, found.shape.indexed ? kLargestIndex : 0));
  route.source_index = item.value_or(0);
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
  const std::pair allowed(parameter.Nearest(-kLargestBound), parameter.Nearest(kLargestBound));
  std::tie(route.out_low, route.out_high) = parameter.usual.value_or(allowed);
  ReadBounds(reader, "out", allowed.first, allowed.second, route.out_low, route.out_high);
  if (route.curve == Curve::kExponential && (route.out_low <= 0 || route.out_high <= 0)) {
    reader.Fail("out", "an exponential curve needs two numbers above 0");
  }
  for (const char* key : {"recover_ms", "arguments"}) {
    if (reader.Take(key) != nullptr)
      reader.Fail(key, "is only for a route to an action or to `next`");
  }
}

// The pitch wheel and the pedals spring back.
bool StaysWhereItIsLeft(const SensorSpec& sensor) {
  const Setting* control = sensor.table.Find("control");
  return sensor.kind == SensorSpec::kMidiControl && control != nullptr &&
         control->type == Setting::Type::kNumber && (control->number < 64 || control->number > 69);
}

// A fader stands wherever it was left. A button for a switch does not, and must work at once.
void ReadTakeover(TableReader& reader, const Scene& scene, const Parameter& parameter,
                  RouteSpec& route) {
  const bool from_fader = route.source.kind == SourceRef::Kind::kReading &&
                          StaysWhereItIsLeft(scene.sensors[route.source.owner]) &&
                          parameter.type != Parameter::Type::kSwitch;
  const auto usual = from_fader ? RouteSpec::Takeover::kPickup : RouteSpec::Takeover::kJump;
  route.takeover = static_cast<RouteSpec::Takeover>(
      reader.Choice("takeover", static_cast<int>(usual), {"jump", "pickup", "scale"}));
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
  route.curve = static_cast<Curve>(reader.Choice("curve", 0, CurveNames()));
  route.smoothing_ms = reader.Number("smoothing_ms", 0, 0, 3'600'000);
  route.recover_ms = reader.Integer("recover_ms", 100, 10, 86'400'000);
  route.arguments = reader.Numbers("arguments", -kLargestBound, kLargestBound, 16);
  reader.Take("in");
  reader.Take("out");
  reader.Take("takeover");
  if (const absl::Status from = FindOrigin(scene, route); !from.ok())
    reader.Fail("from", from.message());
  if (const absl::Status to = FindDestination(scene, route); !to.ok())
    reader.Fail("to", to.message());
  RETURN_IF_ERROR(reader.Finish());

  ReadBounds(reader, "in", -kLargestBound, kLargestBound, route.in_low, route.in_high);
  if (route.in_low == route.in_high) reader.Fail("in", "must be two different numbers");
  if (route.to == RouteSpec::To::kParameter) {
    const Parameter& parameter = scene.part(route.part).model->parameters[route.row];
    ReadParameterRange(reader, parameter, route);
    ReadTakeover(reader, scene, parameter, route);
    // A route that waits to take over does not own its parameter, so presets hold that as any
    // other.
    if (route.takeover == RouteSpec::Takeover::kJump || scene.IsRoom(route.part))
      scene.part(route.part).routed.push_back({route.row, route.item});
  } else {
    for (const char* key : {"out", "takeover"}) {
      if (reader.Take(key) != nullptr) reader.Fail(key, "is only for a route to a parameter");
    }
  }
  scene.routes.push_back(std::move(route));
  return reader.Finish();
}

}  // namespace temblor
