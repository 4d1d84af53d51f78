#include <algorithm>

#include "engine/model/idle_default.h"
#include "engine/models/lattice/info.h"
#include "engine/models/lattice/network.h"
#include "engine/models/lattice/synths.h"
#include "engine/signal/random_start.h"

namespace temblor::lattice {
namespace {

class Lattice final : public Model {
 public:
  Lattice(const ModelSetup& setup, const std::optional<Scale>& scale)
      : parameters_(setup.parameters),
        network_(setup.parameters, setup.seed),
        synths_(setup.parameters, network_, scale) {
    if (std::optional<Random> random = RandomStart(setup)) network_.MoveStart(*random);
  }

  void Advance(Host& /*host*/, Sound& sound) override {
    network_.Advance();
    synths_.Advance(sound);
  }

  void Changed() override {
    network_.Changed();
    synths_.Changed();
  }

  void Act(int action, int index, std::span<const double> arguments) override {
    if (index >= count()) return;
    const auto triple = [arguments] { return Triple{arguments[0], arguments[1], arguments[2]}; };
    switch (static_cast<ActionNumber>(action)) {
      case kGrab:
        return network_.Grab(index);
      case kDrag:
        return network_.Drag(index, triple());
      case kRelease:
        return network_.Release(index);
      case kPush:
        return network_.Push(index, triple());
      case kKick:
        return network_.Kick(arguments[0]);
    }
  }

  std::optional<Override> OverrideOf(string_view parameter) const override {
    if (parameter != "scale" || parameters_["scale_file"].file.empty()) return std::nullopt;
    return Override{"scale_file"};
  }

  int OutputSize(int output) const override { return output == kTotalEnergy ? 1 : count(); }

  double ReadOutput(int output, int index) const override {
    if (output < kVelocity) return network_.Displacement(output - kDisplacement, index);
    if (output < kCrossing) return network_.Velocity(output - kVelocity, index);
    if (output < kEnergy) return network_.Crossed(output - kCrossing, index) ? 1 : 0;
    if (output == kEnergy) return network_.Energy(index);
    if (output == kHeld) return network_.Held(index) ? 1 : 0;
    if (output == kPan) {
      const Shape& shape = network_.shape();
      return shape.Pan(shape.Coordinate(index, 0), network_.Displacement(0, index));
    }
    return network_.TotalEnergy();
  }

  void Transfer(StateArchive& archive) override {
    network_.Transfer(archive);
    synths_.Transfer(archive);
  }

  std::vector<std::string> TraceColumns() const override {
    std::vector<std::string> columns;
    for (const char* prefix : {"ux", "uy", "uz"}) {
      for (int number = 1; number <= count(); ++number)
        columns.push_back(absl::StrCat(prefix, number));
    }
    return columns;
  }

  std::vector<double> TraceRow(const Host& /*host*/) const override {
    std::vector<double> row;
    for (int axis = 0; axis < kAxes; ++axis) {
      for (int i = 0; i < count(); ++i) row.push_back(network_.Displacement(axis, i));
    }
    return row;
  }

  void TraceStep(Host& /*host*/) override { network_.Advance(); }

 private:
  int count() const { return network_.shape().count(); }

  const Parameters& parameters_;
  Network network_;
  Synths synths_;
};

std::vector<Parameter> AlongEachAxis(const std::string& unit, double limit) {
  std::vector<Parameter> arguments;
  for (const char* axis : {"x", "y", "z"}) {
    arguments.push_back({.name = axis,
                         .unit = unit,
                         .min = -limit,
                         .max = limit,
                         .help = absl::StrCat("Along ", axis)});
  }
  return arguments;
}

std::vector<Action> Actions() {
  const Parameter strength = {.name = "strength",
                              .unit = "spacings/s",
                              .max = 50,
                              .initial = 2,
                              .help = "The most that is added along each axis"};
  return {
      {"grab", kMaxParticles, {}, "Holds a particle where it is"},
      {"drag", kMaxParticles, AlongEachAxis("spacings", 10),
       "Holds a particle at this displacement"},
      {"release", kMaxParticles, {}, "Lets a particle go"},
      {"push", kMaxParticles, AlongEachAxis("spacings/s", 50), "Adds to a particle's velocity"},
      {"kick", 0, {strength}, "Adds a random velocity to every particle"},
  };
}

std::vector<Output> Outputs() {
  std::vector<Output> outputs;
  for (const Output& kind : std::initializer_list<Output>{
           {"displacement", true, false, -1, 1, "Each particle's displacement in spacings"},
           {"velocity", true, false, -10, 10, "Each particle's velocity in spacings per second"},
           {"crossing", true, true, 0, 1, "A particle's displacement changed sign"}}) {
    for (const char* axis : {"x", "y", "z"}) {
      Output& output = outputs.emplace_back(kind);
      absl::StrAppend(&output.name, "_", axis);
      absl::StrAppend(&output.help, ", along ", axis);
    }
  }
  outputs.push_back(
      {"energy", true, false, 0, 1, "Of each particle's motion, and its share of the springs'"});
  outputs.push_back(
      {"pan", true, false, -0.5, 0.5, "Each particle's place along x; 0 is the middle"});
  outputs.push_back({"held", true, false, 0, 1, "1 for each particle that is held"});
  outputs.push_back({"total_energy", false, false, 0, 4, "Of the whole lattice"});
  return outputs;
}

std::optional<Conflict> CheckSize(const Parameters& parameters) {
  double count = 1;
  for (const char* side : {"nx", "ny", "nz"}) {
    count *= parameters.Number(side);
    if (count <= kMaxParticles) continue;
    return Conflict{
        side, absl::StrCat(parameters.Integer("nx"), " × ", parameters.Integer("ny"), " × ",
                           parameters.Integer("nz"), " particles are more than the ", kMaxParticles,
                           " that a lattice can have")};
  }
  return std::nullopt;
}

Items ItemsOf(const Parameters& parameters, string_view name) {
  const Shape shape = Shape::Of({parameters});
  return name == "stiffness" ? Items{shape.gaps(), "gap"} : Items{shape.count(), "particle"};
}

Cost Estimate(const Parameters& p) {
  const Shape shape = Shape::Of({p});
  const double particles = shape.count();
  double stiffest = p.Number("stiffness");
  double lightest = p.Number("mass");
  for (const double item : p["stiffness"].items) stiffest = std::max(stiffest, item);
  for (const double item : p["mass"].items) lightest = std::min(lightest, item);
  const int steps =
      Substeps(1 + static_cast<int>(shape.HasSprings(1)) + static_cast<int>(shape.HasSprings(2)),
               stiffest, lightest);
  const auto axes = static_cast<double>(string_view(kAxisSets[p.Integer("axes")]).size());
  const double voices = p.Number("bells") + p.Number("additive") * (1 + p.Number("fm"));
  const bool raised = shape.size[2] > 1 && p.Number("pan_height") > 0;
  const double elevations = raised ? p.Number("bells") + p.Number("additive") : 0;
  return {.tick_us = 1 + particles * (0.003 * axes * steps + 0.003 * voices),
          .state_bytes = 100 + particles * (10 + 16 * axes + 16 * voices + 4 * elevations)};
}

absl::Status Prepare(const ModelSource& source, ModelInfo& own) {
  ASSIGN_OR_RETURN(const std::optional<Scale> scale,
                   LoadScaleFile(source.parameters, source.assets));
  PrepareRandomStart(source, own);
  if (source.parameters.Integer("nz") == 1) AdoptIdleDefault("pan_height", source, own);
  own.create = [scale](const ModelSetup& setup) { return std::make_unique<Lattice>(setup, scale); };
  return absl::OkStatus();
}

}  // namespace

const ModelInfo& Info() {
  static const ModelInfo info = {
      .name = "lattice",
      .summary = "Masses on springs, heard as bells and sines (DuPlessis, CHON)",
      .parameters = ParameterTable(),
      .groups = ParameterGroups(),
      .actions = Actions(),
      .outputs = Outputs(),
      .constraints = {{{"nx", "ny", "nz"}, CheckSize}},
      .items = ItemsOf,
      .prepare = Prepare,
      .estimate = Estimate,
  };
  return info;
}

}  // namespace temblor::lattice
