#include "server/services/control_requests.h"

#include <absl/strings/strip.h>

#include "engine/core/duration.h"
#include "engine/core/names.h"
#include "engine/scene/address.h"

namespace temblor::server {
namespace {

absl::StatusOr<Setting> SettingOf(const v1::Assignment& assignment) {
  if (assignment.has_text()) return ParseValue(assignment.text());
  if (assignment.has_number()) {
    return Setting{.type = Setting::Type::kNumber, .number = assignment.number()};
  }
  if (!assignment.has_list()) return Invalid(Quoted(assignment.parameter()), " has no value");
  Setting list{.type = Setting::Type::kList};
  for (const double item : assignment.list().items()) {
    list.items.push_back({.type = Setting::Type::kNumber, .number = item});
  }
  return list;
}

// A text may also be "hold 0.5", "by cue" or "by route", which have no place in a scene.
absl::StatusOr<Input> InputOf(const Scene& scene, const v1::Assignment& assignment) {
  const std::string& address = assignment.parameter();
  string_view text = assignment.text();
  const bool credit = text == "by cue" || text == "by route";
  if (!credit && !absl::ConsumePrefix(&text, "hold ")) {
    ASSIGN_OR_RETURN(const Setting value, SettingOf(assignment));
    return SetInput(scene, address, value);
  }
  ASSIGN_OR_RETURN(Input input, SetInput(scene, address, ParseValue(credit ? "default" : text)));
  if (input.kind != (credit ? Input::Kind::kReset : Input::Kind::kSet))
    return Invalid(address, credit ? ": only a parameter can be credited"
                                   : ": only one value of a parameter can be held");
  input.kind = !credit            ? Input::Kind::kHold
               : text == "by cue" ? Input::Kind::kCreditCue
                                  : Input::Kind::kCreditRoute;
  return input;
}

}  // namespace

absl::StatusOr<Fade> ReadFade(double seconds, string_view curve) {
  const Parameter length{.unit = "s", .max = SecondsIn(kLongestDuration)};
  RETURN_IF_ERROR(Within("a fade", length.Check(seconds)));
  if (seconds == 0 && !curve.empty()) return Invalid("a curve goes with a fade");
  ASSIGN_OR_RETURN(const Curve shape, CurveNamed(curve));
  const Ticks ticks = NearestTicks(seconds);
  return ticks > Ticks(0) ? Fade{ticks, shape} : Fade();
}

absl::StatusOr<Steering> ReadRequest(const Scene& scene, const v1::SetRequest& request) {
  if (request.assignments().empty() || request.assignments_size() > kMaxAssignments) {
    return Invalid("a call sets from 1 to ", kMaxAssignments, " parameters");
  }
  ASSIGN_OR_RETURN(const Fade fade, ReadFade(request.fade_s(), request.curve()));
  Steering steering;
  for (const v1::Assignment& assignment : request.assignments()) {
    ASSIGN_OR_RETURN(Input input, InputOf(scene, assignment));
    input.fade = fade;
    steering.inputs.push_back(std::move(input));
  }
  return steering;
}

absl::StatusOr<Steering> ReadRequest(const Scene& scene, const v1::NextRequest& request) {
  Input next{.kind = Input::Kind::kNext};
  if (!request.instrument().empty()) {
    ASSIGN_OR_RETURN(const int index,
                     FindNamed("instrument", request.instrument(), scene.instruments));
    next.target = scene.instruments[index].name;
  }
  for (const InstrumentSpec& instrument : scene.instruments) {
    const bool meant = next.target.empty() || next.target == instrument.name;
    if (meant && !instrument.cycles.empty()) return Steering{{next}};
  }
  return Invalid(next.target.empty() ? "the scene" : next.target, " has no combinations");
}

absl::StatusOr<Steering> ReadRequest(const Scene& scene, const v1::ActRequest& request) {
  const std::vector<double> arguments(request.arguments().begin(), request.arguments().end());
  ASSIGN_OR_RETURN(Input action, ActionInput(scene, request.action(), arguments));
  Steering steering{{std::move(action)}};
  if (!request.undo().empty()) {
    ASSIGN_OR_RETURN(steering.undo, ActionInput(scene, request.undo(), {}));
  }
  return steering;
}

}  // namespace temblor::server
