#include "engine/models/fracwave/cell.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/math/portable.h"
#include "engine/signal/glide.h"

namespace temblor::fracwave {
namespace {

constexpr double kMaxCoefficient = 4;
constexpr double kMaxSpeed = 64;

Parameter MapNumber(const char* name, double initial, const char* help) {
  return {.name = name, .min = -100, .max = 100, .initial = initial, .help = help};
}

Parameter MapCoefficient(const char* name, double initial, const char* help) {
  Parameter parameter = MapNumber(name, initial, help);
  parameter.automatic = true;
  return parameter;
}

Parameter HeadSpeed(const char* name, const char* help) {
  return {
      .name = name, .unit = "Hz", .max = 8000, .initial = 110, .logarithmic = true, .help = help};
}

std::vector<Parameter> MakeCellParameters() {
  using enum Parameter::Type;
  const Coefficients usual = UsualCoefficients(Map::kHopalong);
  return {
      {.name = "map",
       .type = kChoice,
       .max = static_cast<double>(Map::kClifford),
       .initial = static_cast<double>(Map::kHopalong),
       .choices = MapNames(),
       .help = "The map whose x feeds the wavetable"},
      {.name = "duration_ms",
       .unit = "ms",
       .min = 5,
       .max = 600000,
       .initial = 100,
       .logarithmic = true,
       .help = "How long a cell lasts"},
      MapCoefficient("a", usual.a, "The map's A. Until it is given, each map has its own"),
      MapCoefficient("b", usual.b, "The map's B. Until it is given, each map has its own"),
      MapCoefficient("c", usual.c, "The map's C. Until it is given, each map has its own"),
      MapNumber("x0", 0, "Where x starts in each cell"),
      MapNumber("y0", 0, "Where y starts in each cell"),
      {.name = "oversampling",
       .min = 1,
       .max = 256,
       .initial = 16,
       .logarithmic = true,
       .help = "Samples in a step of the map, joined by a line; more is darker"},
      HeadSpeed("f_osc", "Passes in a second that read the wavetable: the pitch"),
      HeadSpeed("f_ref", "Passes in a second that write the wavetable; 0 freezes it"),
      {.name = "alpha",
       .initial = 0.1,
       .logarithmic = true,
       .help = "The map's share in what is written; the rest is the filtered output"},
      {.name = "refill",
       .type = kSwitch,
       .initial = 1,
       .help = "Whether a cell starts with a fresh wavetable, or takes over the last cell's"},
      {.name = "recording_mix",
       .help = "How far the recording, if there is one, replaces the map in what is written"},
      {.name = "filter",
       .min = -kMaxCoefficient,
       .max = kMaxCoefficient,
       .initial = 1,
       .max_items = kMaxTaps,
       .help = "The averaging filter's coefficients, newest first; one number stands for two"},
  };
}

double Mutated(const Parameter& parameter, double value, double mutation) {
  const double size = value == 0 ? 1 : std::abs(value);
  return std::clamp(value + size * mutation, parameter.min, parameter.max);
}

}  // namespace

const std::vector<Parameter>& CellParameters() {
  static const std::vector<Parameter> parameters = MakeCellParameters();
  return parameters;
}

Weights FilterWeights(const Value& filter) {
  const size_t taps = filter.items.empty() ? 2 : filter.items.size();
  Weights weights{};
  for (size_t tap = 0; tap < taps; ++tap) {
    weights[tap] = filter.item(tap) / static_cast<double>(taps);
  }
  return weights;
}

CellSpec CellSpec::OfInstrument(const Parameters& parameters) {
  CellSpec spec;
  for (int field = 0; field < kFields; ++field) spec.values[field] = parameters.at(field).number;
  for (const Field field : {kA, kB, kC}) {
    const Value& value = parameters.at(field);
    // A combination that has the default's number counts as the default.
    if (!value.pinned() && value.number == CellParameters()[field].initial)
      spec.values[field].reset();
  }
  spec.weights = FilterWeights(parameters.at(kFields));
  for (int row = 0; row <= kFields; ++row) spec.held[row] = parameters.at(row).held();
  return spec;
}

CellSpec CellSpec::Under(const CellSpec& instrument) const {
  CellSpec left = *this;
  // One map's coefficients would send another to infinity, which is silent.
  const bool other_map =
      instrument.held[kMap] && values[kMap] && values[kMap] != instrument.values[kMap];
  for (int field = 0; field < kFields; ++field) {
    if (!instrument.held[field] && !(other_map && field >= kA && field <= kC)) continue;
    left.values[field].reset();
    left.mutation[field] = 0;
  }
  if (instrument.held[kFields]) left.weights.reset();
  return left;
}

Cell::Cell(const CellSpec& written, const CellSpec& instrument, double semitones)
    : speed(semitones == 0 ? 1 : std::min(portable::Pow(2, semitones / 12), kMaxSpeed)) {
  const CellSpec spec = written.Under(instrument);
  weights = spec.weights.value_or(instrument.weights.value_or(Weights{}));
  const auto inherit = [&](int field) {
    return spec.values[field].value_or(instrument.values[field].value_or(values[field]));
  };
  values[kMap] = inherit(kMap);
  const Coefficients usual = UsualCoefficients(map());
  values[kA] = usual.a;
  values[kB] = usual.b;
  values[kC] = usual.c;
  const std::vector<Parameter>& parameters = CellParameters();
  for (int field = 0; field < kFields; ++field) {
    values[field] = Mutated(parameters[field], inherit(field), spec.mutation[field]);
  }
}

bool Cell::StartsLike(const Cell& other) const {
  return map() == other.map() && values[kX0] == other[kX0] && values[kY0] == other[kY0];
}

bool Cell::GlideTo(const Cell& target) {
  bool gliding = false;
  const auto glide = [&](double& value, double to) {
    value = Glide(value, to);
    gliding |= value != to;
  };
  for (const Field field : {kA, kB, kC, kOversampling, kFOsc, kFRef, kAlpha, kRecordingMix}) {
    glide(values[field], target[field]);
  }
  for (int tap = 0; tap < kMaxTaps; ++tap) glide(weights[tap], target.weights[tap]);
  glide(speed, target.speed);
  return gliding;
}

void Cell::MoveStart(Point offset) {
  for (const auto& [field, by] : {std::pair{kX0, offset.x}, std::pair{kY0, offset.y}}) {
    if (by != 0) values[field] = CellParameters()[field].Nearest(values[field] + by);
  }
}

void Cell::Transfer(StateArchive& archive) {
  for (int field = 0; field < kFields; ++field) {
    archive.Field(values[field], CellParameters()[field].min, CellParameters()[field].max);
  }
  archive.Fields(weights, -kMaxCoefficient, kMaxCoefficient);
  archive.Field(speed, 1e-6, kMaxSpeed);
}

}  // namespace temblor::fracwave
