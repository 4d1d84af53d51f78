#include "tests/support/random_inputs.h"

#include <algorithm>

#include "engine/core/names.h"
#include "engine/math/portable.h"
#include "engine/timeline/pending_settings.h"

namespace temblor::test {
namespace {

// Every kind of line, and every voice that needs no file.
constexpr char kEveryKindOfEquation[] = R"toml(
    copies = 6
    links = [[1, 2], [1, 3, 0.5], [5, 6]]
    parameters = { k = 30, K = { value = 2, min = 0, max = 9 }, mass = [1, 2, 3, 1, 2, 3] }
    equations = """
      x'' = (k*(x[i-1] - 2*x + x[i+1]) + K*linked(x[j] - x) + drive(t))/mass - 0.1*x'
      w' = tanh(mean(x) - w) + noise()
      next u = 3.9*u*(1 - u)
      drive(s) = 40*sin(7*s + i)
      near = 1 - door/400
      when wall: x > 0.2 or door.event then x' = -abs(x'), hits = hits + 1
    """
    start = { x = "random() - 0.5", u = "i/7", hits = 0 }
    dt = 0.004
    voice = [
      { kind = "sine", hz = "220*2^x", angle = "90*w", partials = [[2, "u"]], scale = "major" },
      { kind = "bell", strike = "wall", hz = "midi(60 + hits % 12)", decay_s = 0.1, polyphony = 2 },
      { kind = "wave", signal = "u", level = "0.05 + near/10", spread = "100*u" },
    ]
)toml";

// With a burst, a gap, and numbers of each width.
constexpr char kRows[] = R"csv(time,Depth (km),count,ratio
0,10.5,1,0.123456789012
1,-3.25,,0.5
1,8,70000,0.25
1,2,3,1e-12
2.5,7.75,4,3
7,0,5,-2
)csv";

// These multiply the work of a tick.
double Affordable(const Parameter& parameter, double value) {
  const bool size = parameter.name == "nx" || parameter.name == "ny" || parameter.name == "nz";
  if (parameter.name == "max_steps_per_tick") return std::min(value, 50.0);
  return size ? std::min(value, 5.0) : value;
}

Input AnySetting(const PartSpec& part, uint32_t revision, Random& random) {
  std::vector<const Parameter*> known;
  for (const Parameter& each : part.model->parameters) {
    // A silenced instrument would show a test nothing.
    if (each.revision <= revision && each.name != "mute" && each.name != "solo")
      known.push_back(&each);
  }
  const Parameter& parameter = *known[random.Below(static_cast<int>(known.size()))];
  Input input{.target = part.name,
              .name = parameter.name,
              .values = {Affordable(parameter, AnyValue(parameter, random))}};
  if (parameter.max_items > 0 && random.Below(2) == 0) input.index = 1 + random.Below(6);
  return input;
}

Input AnyAction(const PartSpec& part, Random& random) {
  if (part.model->actions.empty()) return {.kind = Input::Kind::kNext};
  const Action& action =
      part.model->actions[random.Below(static_cast<int>(part.model->actions.size()))];
  Input input{.kind = Input::Kind::kAction, .target = part.name, .name = action.name};
  if (action.max_index > 0) input.index = 1 + random.Below(6);
  for (const Parameter& argument : action.arguments)
    input.values.push_back(AnyValue(argument, random));
  return input;
}

Input AnySensing(const Scene& scene, Random& random) {
  if (scene.sensors.empty()) return {.kind = Input::Kind::kNext};
  const SensorSpec& sensor = scene.sensors[random.Below(static_cast<int>(scene.sensors.size()))];
  const Input::Kind kind = random.Below(2) == 0 ? Input::Kind::kReading : Input::Kind::kTrigger;
  Input input{
      .kind = kind, .target = sensor.name, .values = {random.Between(sensor.low, sensor.high)}};
  if (kind == Input::Kind::kTrigger && sensor.kind == SensorSpec::kMidiNote)
    input.values.push_back(random.Below(128));
  return input;
}

}  // namespace

double AnyValue(const Parameter& parameter, Random& random) {
  const double low = parameter.Nearest(-1e300);
  const double high = parameter.Nearest(1e300);
  switch (random.Below(5)) {
    case 0:
      return low;
    case 1:
      return high;
    case 2: {
      const double reach = (high - low) * portable::Pow(10, random.Between(-6, 0));
      return parameter.Nearest(parameter.initial + reach * random.Between(-1, 1));
    }
    default:
      return parameter.Nearest(random.Between(low, high));
  }
}

Input AnyInput(const Engine& engine, Random& random, uint32_t revision) {
  const Scene& scene = engine.scene();
  for (;;) {
    const PartSpec& part =
        scene.instruments[random.Below(static_cast<int>(scene.instruments.size()))];
    const int choice = random.Below(10);
    Input input = choice < 7   ? AnySetting(part, revision, random)
                  : choice < 9 ? AnyAction(part, random)
                               : AnySensing(scene, random);
    if (CheckInputs(engine, {&input, 1}).ok()) return input;
  }
}

AssetLoader TableLoader(std::string text) {
  return [text = text.empty() ? kRows
                              : std::move(text)](const FileRequest& file) -> absl::StatusOr<Asset> {
    if (!file.convert)
      return Invalid("the file ", Quoted(file.name), " did not come with the scene");
    ASSIGN_OR_RETURN(std::string converted, file.convert(text));
    const auto bytes = std::make_shared<std::string>(std::move(converted));
    return Asset{.size = bytes->size(), .contents = std::make_shared<AssetContents>(bytes, *bytes)};
  };
}

std::string SceneOfModel(const std::string& model) {
  if (model == "table") {
    return R"(
      sensor = { name = "door" }
      [[instrument]]
      name = "it"
      model = "table"
      combinations = { parameter = "loop", values = [true, false] }
      file = "rows.csv"
      time = "time"
      seconds = 0.7)";
  }
  return R"(
    seed = 7
    room = { ring = 5, subwoofers = 1 }
    sensor = { name = "door" }
    [[instrument]]
    name = "it"
    combinations = { parameter = "gain_db", values = [0, -6] }
    model = ")" +
         model + "\"" + (model == "equations" ? kEveryKindOfEquation : "");
}

}  // namespace temblor::test
