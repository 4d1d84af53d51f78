#include <cmath>

#include <absl/strings/str_format.h>

#include "engine/core/names.h"
#include "engine/models/frenkel-kontorova/quicksand.h"

namespace temblor::frenkel_kontorova {
namespace {

constexpr int kMaxParticles = 16384;
// Particles times steps in one tick. A computer takes tens of milliseconds over this many.
constexpr double kMostWorkPerTick = 2e7;

std::optional<Conflict> CheckIndex(const Parameters& p) {
  const int particles = p.Integer("particles");
  if (p.Integer("x_index") <= particles) return std::nullopt;
  return Conflict{"x_index", absl::StrCat("must be from 0 to ", particles,
                                          ", the number of particles, not ", p.Integer("x_index"))};
}

// Verlet's method needs ω·Δt < 2 for the fastest mode, whose ω² is 4 + b, and g·Δt < 2.
std::optional<Conflict> CheckStability(const Parameters& p) {
  const double limit = 2 / std::max(std::sqrt(4 + p.Number("b")), p.Number("g"));
  if (p.Number("dt") < limit) return std::nullopt;
  return Conflict{"dt",
                  absl::StrFormat("%g is unstable: with b = %g and g = %g it must be below %.4g",
                                  p.Number("dt"), p.Number("b"), p.Number("g"), limit)};
}

std::optional<Conflict> CheckThresholds(const Parameters& p) {
  if (p.Number("theta_low") < p.Number("theta_high")) return std::nullopt;
  return Conflict{"theta_low",
                  "must be below theta_high, which is " + FormatNumber(p.Number("theta_high"))};
}

std::optional<Conflict> CheckWork(const Parameters& p) {
  const int particles = p.Integer("particles");
  if (p.Number("max_steps_per_tick") * particles <= kMostWorkPerTick) return std::nullopt;
  return Conflict{"max_steps_per_tick",
                  absl::StrCat("with ", particles, " particles it may be ",
                               std::floor(kMostWorkPerTick / particles), " at most")};
}

// A tick takes all of max_steps_per_tick while no step lasts a millisecond. That is always so if
// even the energy of an avalanche is too little or the chain is not dragged, and otherwise rare.
Cost Estimate(const Parameters& p) {
  constexpr double kAvalancheSpeed = 1;
  constexpr double kUsualShareSilent = 0.01;
  const double particles = p.Number("particles");
  const bool never_holds =
      p.Number("rho_ms") * p.Number("a0") * kAvalancheSpeed < 1 || p.Number("v") == 0;
  const double steps = p.Number("max_steps_per_tick") * (never_holds ? 1 : kUsualShareSilent);
  const double step_us = 0.05 + 0.002 * particles;
  return {.tick_us = 0.002 * particles + (1 + steps) * step_us,
          .state_bytes = 64 + 48 * particles,
          .peak_tick_us = p.Number("max_steps_per_tick") * step_us};
}

std::vector<Parameter> Table() {
  constexpr auto kInteger = Parameter::Type::kInteger;
  return {
      {.name = "particles",
       .type = kInteger,
       .min = 1,
       .max = kMaxParticles,
       .initial = 34,
       .live = false,
       .help = "Particles in the chain, each with a voice"},
      {.name = "a", .min = 0.01, .max = 20, .initial = 0.5, .help = "Length of a spring at rest"},
      {.name = "b", .max = 100, .initial = 3, .help = "Depth of the washboard"},
      {.name = "g",
       .max = 10,
       .initial = 0.01,
       .logarithmic = true,
       .help = "Damping, which also smooths the loudness"},
      {.name = "v",
       .min = -10,
       .max = 10,
       .initial = 0.01,
       .help = "Speed at which the chain is dragged"},
      {.name = "dt",
       .min = 0.0001,
       .max = 1,
       .initial = 0.1,
       .logarithmic = true,
       .help = "Model time per step"},
      {.name = "f_offset",
       .unit = "Hz",
       .min = -24000,
       .max = 24000,
       .initial = 300,
       .help = "Frequency at the particle x_index"},
      {.name = "f_scale",
       .unit = "Hz",
       .min = -1000,
       .max = 1000,
       .initial = 1,
       .help = "Frequency per unit of distance from that particle"},
      {.name = "x_index",
       .type = kInteger,
       .max = kMaxParticles,
       .help = "The particle that frequencies are measured from; 0 is the dragged end"},
      {.name = "kappa",
       .min = 0.000001,
       .max = 100,
       .initial = 0.01,
       .logarithmic = true,
       .help = "How quickly a voice follows its particle's energy, per step"},
      {.name = "h",
       .max = 100,
       .initial = 0.5,
       .help = "Coarseness of the energies: more leaves fewer voices, and 0 is smooth"},
      {.name = "a0",
       .max = 1,
       .initial = 0.03,
       .logarithmic = true,
       .help = "Scale of the amplitudes and the loudness"},
      {.name = "rho_ms",
       .unit = "ms",
       .max = 10000,
       .initial = 200,
       .logarithmic = true,
       .help = "How long a step lasts at a loudness of 1"},
      {.name = "eta",
       .min = -100,
       .max = 100,
       .initial = 0.1,
       .help = "Turns round the ring per length of the chain at rest"},
      {.name = "sigma",
       .min = 0.0001,
       .max = 2,
       .initial = 0.02,
       .logarithmic = true,
       .help = "How widely a voice spreads round the ring"},
      {.name = "theta_low",
       .max = 1,
       .initial = 0.003,
       .logarithmic = true,
       .help = "Loudness below which the next combination comes"},
      {.name = "theta_high",
       .max = 1,
       .initial = 0.006,
       .logarithmic = true,
       .help = "Loudness that must be reached before it can come again"},
      {.name = "max_steps_per_tick",
       .type = kInteger,
       .min = 1,
       .max = 100000,
       .initial = 1000,
       .logarithmic = true,
       .help = "The most steps of no duration in one millisecond"},
      GainParameter(),
  };
}

}  // namespace

const ModelInfo& Info() {
  static const ModelInfo info{
      .name = "frenkel-kontorova",
      .summary = "A chain of particles dragged over a washboard, heard as one sine tone each",
      .parameters = Table(),
      .groups =
          {
              {"Main", {"v", "b", "f_offset", "f_scale", "h", "kappa"}},
              {"Chain", {"a", "g", "dt", "max_steps_per_tick"}},
              {"Voices", {"x_index", "a0", "rho_ms", "eta"}},
              {"Avalanches", {"theta_low", "theta_high"}},
          },
      .outputs =
          {
              {.name = "loudness",
               .low = 0,
               .high = 0.05,
               .help = "a0 times the root of the smoothed mean kinetic energy"},
              {.name = "kinetic_event",
               .pulse = true,
               .low = 0,
               .help = "An avalanche has died away"},
              {.name = "driver",
               .low = 0,
               .high = 100,
               .help = "Position of the dragged end, less whole laps of 32π"},
              {.name = "position",
               .indexed = true,
               .low = -1000,
               .high = 100,
               .help = "Position of a particle, less the same laps"},
              {.name = "velocity",
               .indexed = true,
               .low = -4,
               .high = 4,
               .help = "Velocity of a particle"},
              {.name = "energy",
               .indexed = true,
               .low = 0,
               .high = 8,
               .help = "Kinetic energy of a particle"},
              {.name = "frequency",
               .indexed = true,
               .low = -2000,
               .high = 2000,
               .help = "Frequency of a voice in Hz; a negative one sounds as its magnitude"},
              {.name = "amplitude",
               .indexed = true,
               .low = 0,
               .high = 0.1,
               .help = "Amplitude of a voice"},
              {.name = "pan",
               .indexed = true,
               .low = 0,
               .help = "Place of a voice on the ring, in turns"},
          },
      .constraints =
          {
              {{"particles", "x_index"}, CheckIndex},
              {{"b", "g", "dt"}, CheckStability},
              {{"theta_low", "theta_high"}, CheckThresholds},
              {{"particles", "max_steps_per_tick"}, CheckWork},
          },
      .estimate = Estimate,
      .create = [](const ModelSetup& setup) { return std::make_unique<Quicksand>(setup); },
  };
  return info;
}

}  // namespace temblor::frenkel_kontorova
