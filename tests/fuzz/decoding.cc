#include "tests/fuzz/decoding.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <set>

#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include "engine/core/names.h"
#include "engine/room/files/layout_file.h"
#include "engine/scene/built_in.h"
#include "engine/synthesis/renderer.h"
#include "engine/table/data_table.h"
#include "engine/timeline/engine.h"
#include "tests/support/pinned_scenes.h"
#include "tests/support/random_inputs.h"

namespace temblor::test {
namespace {

constexpr int kTicksTried = 4;

// Gives zeros once it is empty.
class ByteSupply {
 public:
  explicit ByteSupply(string_view bytes) : left_(bytes) {}

  bool empty() const { return left_.empty(); }

  string_view Bytes(size_t count) {
    const string_view taken = left_.substr(0, count);
    left_.remove_prefix(taken.size());
    return taken;
  }

  template <typename T>
  T Number() {
    T number{};
    const string_view bytes = Bytes(sizeof number);
    if (!bytes.empty()) std::memcpy(&number, bytes.data(), bytes.size());
    return number;
  }

  size_t Below(size_t count) { return Number<uint8_t>() % count; }

  template <typename Things>
  const auto& Among(const Things& things) {
    return things[Below(std::size(things))];
  }

 private:
  string_view left_;
};

struct SoundState {
  std::shared_ptr<const Scene> scene;
  std::string state;
};

const std::vector<SoundState>& SoundStates() {
  static const std::vector<SoundState> states = [] {
    std::vector<SoundState> made;
    std::vector<SceneSource> sources = PinnedScenes(2);
    for (const uint32_t revision : {3, 5})
      std::ranges::copy(PinnedScenes(revision), std::back_inserter(sources));
    sources.push_back({"equations", SceneOfModel("equations")});
    for (const auto& [name, text] : BuiltInScenes()) sources.push_back({name, text});
    for (const SceneSource& source : sources) {
      Engine engine = Engine::Start(ParseScene(source).value()).value();
      while (engine.now() < TickAt(520)) engine.Advance();
      made.push_back({engine.shared_scene(), engine.Save()});
      if (auto positional = engine.SavePositional())
        made.push_back({engine.shared_scene(), *positional});
    }
    return made;
  }();
  return states;
}

template <typename T>
std::string BytesOf(T value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

// The ends of a type's range get past more checks than random bytes do.
std::string Replacement(ByteSupply& supply) {
  static const std::string kExtremes[] = {
      BytesOf(1e308), BytesOf(-1e308), BytesOf(1e30),      BytesOf(-1e11),     BytesOf(1e6),
      BytesOf(1.0),   BytesOf(0.0),    BytesOf(5e-324),    BytesOf(3e38F),     BytesOf(-3e38F),
      BytesOf(1.0F),  BytesOf(0),      BytesOf(INT32_MAX), BytesOf(INT32_MIN), BytesOf(INT64_MAX),
      BytesOf(-1),    BytesOf(1),      BytesOf(4096)};
  if (supply.Below(2) == 0) return supply.Among(kExtremes);
  return std::string(supply.Bytes(1 + supply.Below(8)));
}

void Damage(ByteSupply& supply, std::string& state) {
  const size_t at = supply.Number<uint32_t>() % (state.size() + 1);
  const std::string bytes = Replacement(supply);
  const size_t how = supply.Below(16);
  if (how == 0) {
    state.erase(at, supply.Number<uint16_t>());
  } else {
    state.replace(at, how == 1 ? 0 : bytes.size(), bytes);
  }
}

double NumberFor(const Parameter& parameter, ByteSupply& supply) {
  const double within =
      parameter.min + (parameter.max - parameter.min) * supply.Number<uint8_t>() / 255;
  const size_t how = supply.Below(8);
  if (how == 0) return supply.Number<double>();
  return how < 3 ? std::round(within)
                 : supply.Among(std::array{within, parameter.min, parameter.max});
}

Input InputFor(const Scene& scene, ByteSupply& supply) {
  const PartSpec& part = scene.part(static_cast<int>(supply.Below(scene.parts())));
  Input input{.kind = static_cast<Input::Kind>(supply.Below(13)), .target = part.name};
  if (input.kind == Input::Kind::kCue && !scene.cues.empty())
    return {input.kind, supply.Among(scene.cues).name, "", {}, {supply.Number<float>()}};
  if (input.is_setting() && supply.Below(2) == 1)
    input.fade = {Ticks(supply.Below(6)), static_cast<Curve>(supply.Below(CurveNames().size()))};
  if (supply.Below(4) == 0)
    input.index = supply.Below(2) == 0 ? supply.Number<int>() : supply.Below(16);
  if (input.kind == Input::Kind::kAction && !part.model->actions.empty()) {
    const Action& action = supply.Among(part.model->actions);
    input.name = action.name;
    for (const Parameter& argument : action.arguments)
      input.values.push_back(NumberFor(argument, supply));
    return input;
  }
  const Parameter& parameter = supply.Among(part.model->parameters);
  input.name = parameter.name;
  input.values.resize(input.kind == Input::Kind::kSetList ? supply.Below(8) : 1);
  for (double& value : input.values) value = NumberFor(parameter, supply);
  if ((input.kind == Input::Kind::kReading || input.kind == Input::Kind::kTrigger) &&
      !scene.sensors.empty()) {
    input.target = supply.Among(scene.sensors).name;
  }
  return input;
}

void ReadEveryOutput(const Engine& engine) {
  for (int part = 0; part < engine.scene().parts(); ++part) {
    const Model& model = engine.part(part).model();
    for (int output = 0; output < std::ssize(engine.scene().part(part).model->outputs); ++output) {
      for (int i = 0; i < model.OutputSize(output); ++i) model.ReadOutput(output, i);
    }
  }
}

absl::Status PlayBriefly(Engine& engine, const std::vector<Input>& inputs) {
  Renderer renderer(engine.scene(), ChannelsOf(engine.scene(), "").value());
  std::vector<float> frames(kFramesPerTick * renderer.channels());
  ReadEveryOutput(engine);
  for (int tick = 0; tick < kTicksTried; ++tick) {
    std::vector<Input> now;
    for (size_t i = tick; i < inputs.size(); i += kTicksTried) now.push_back(inputs[i]);
    engine.Advance(now);
    renderer.Render(engine.sound(), frames);
    for (const float sample : frames) {
      if (!(std::abs(sample) <= 1))
        return absl::InternalError(absl::StrCat("a sample is ", sample));
    }
  }
  ReadEveryOutput(engine);
  return absl::OkStatus();
}

// Otherwise no node could join, and the log would not replay.
absl::Status CheckStateTravels(const Engine& engine) {
  const std::string state = engine.Save();
  ASSIGN_OR_RETURN(const Engine copy, Engine::Restore(engine.shared_scene(), state));
  return copy.Save() == state ? absl::OkStatus()
                              : absl::InternalError("a state changed on the way");
}

}  // namespace

absl::Status TrySceneBytes(string_view bytes) {
  std::vector<std::string> pieces = absl::StrSplit(bytes, absl::MaxSplits('\0', 2));
  pieces.resize(3);
  const Asset file{.size = pieces[2].size(),
                   .contents = std::make_shared<AssetContents>(nullptr, pieces[2])};
  SceneSource source{"fuzz.toml", pieces[0], {}, {{"a", file}}};
  if (!pieces[1].empty()) source.overrides = {pieces[1]};
  const auto scene = ParseScene(std::move(source));
  if (!scene.ok())
    return absl::IsInvalidArgument(scene.status()) ? absl::OkStatus() : scene.status();
  ASSIGN_OR_RETURN(Engine engine, Engine::Start(*scene));
  RETURN_IF_ERROR(PlayBriefly(engine, {}));
  return CheckStateTravels(engine);
}

absl::Status TryEquationsBytes(string_view bytes) {
  ByteSupply supply(bytes);
  const auto choice = supply.Number<uint8_t>();
  std::vector<std::string> pieces =
      absl::StrSplit(supply.Bytes(bytes.size()), absl::MaxSplits('\0', 1));
  if (pieces.size() == 1) pieces.emplace_back("t");
  return TrySceneBytes(absl::StrReplaceAll(
      R"(sensor = { name = "door" }
         [[instrument]]
         name = "it"
         model = "equations"
         copies = $copies
         ends = "$ends"
         method = "$method"
         rate_hz = 3000
         links = [[1, $copies]]
         parameters = { a = 2, b = -0.5 }
         equations = '''$equations '''
         voice = [{ kind = "sine", hz = '$key', angle = '$key', scale = "major" },
                  { kind = "bell", strike = '$key', level = '$key', decay_s = '$key' },
                  { kind = "wave", signal = '$key', spread = '$key' }])",
      {{"$copies", std::array{"1", "3", "9", "130"}[choice % 4]},
       {"$ends", std::array{"ring", "fixed", "free"}[choice / 4 % 3]},
       {"$method", std::array{"rk4", "euler", "rk4", "verlet"}[choice / 12 % 4]},
       {"$equations", pieces[0]},
       {"$key", pieces[1]}}));
}

absl::Status TryLayoutBytes(string_view bytes) {
  absl::StatusOr<LayoutFile> file = ReadLayoutFile("layout", bytes, Azimuth::kClockwise);
  if (absl::IsInvalidArgument(file.status())) return absl::OkStatus();
  RETURN_IF_ERROR(file.status());
  for (const Speaker& speaker : file->speakers) {
    if (!(speaker.gain_db >= -80 && speaker.gain_db <= 12 && speaker.delay_ms >= 0 &&
          speaker.delay_ms <= 300))
      return absl::InternalError("a speaker's gain or delay is out of range");
  }
  return SortAndCheck(file->speakers);
}

absl::Status TryTableBytes(string_view bytes) {
  const std::pair<string_view, string_view> parts = absl::StrSplit(bytes, absl::MaxSplits('\0', 1));
  const absl::StatusOr<DataTable> table =
      ReadDataTable(parts.first, ParseToml(parts.second, "keys").value_or(Setting()));
  if (absl::IsInvalidArgument(table.status())) return absl::OkStatus();
  RETURN_IF_ERROR(table.status());
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (table->times.empty() || !std::ranges::all_of(table->times, is_finite) ||
      !std::ranges::is_sorted(table->times))
    return absl::InternalError("the times are not in order");
  std::set<std::string> names = {"row", "progress"};
  for (const DataColumn& column : table->columns) {
    RETURN_IF_ERROR(CheckName(column.name));
    if (!names.insert(column.name).second) return absl::InternalError("a name is taken twice");
    if (column.values.size() != table->times.size() ||
        std::ranges::none_of(column.values, is_finite) ||
        std::ranges::any_of(column.values, [](double value) { return std::isinf(value); }))
      return absl::InternalError("a column lacks numbers");
  }
  return absl::OkStatus();
}

absl::Status TryStateBytes(string_view bytes) {
  ByteSupply supply(bytes);
  auto [scene, state] = supply.Among(SoundStates());
  const size_t damages = supply.Below(8);
  for (size_t i = 0; i < damages; ++i) Damage(supply, state);
  std::vector<Input> inputs;
  while (!supply.empty() && inputs.size() < 16) inputs.push_back(InputFor(*scene, supply));

  absl::StatusOr<Engine> engine = Engine::Restore(scene, state);
  if (damages > 0 && absl::IsDataLoss(engine.status())) return absl::OkStatus();
  RETURN_IF_ERROR(engine.status());
  RETURN_IF_ERROR(PlayBriefly(*engine, inputs));
  return damages > 0 ? absl::OkStatus() : CheckStateTravels(*engine);
}

}  // namespace temblor::test
