#include "engine/models/lattice/info.h"
#include "engine/models/lattice/shape.h"
#include "engine/signal/random_start.h"
#include "engine/signal/scale.h"
#include "engine/signal/spread.h"

namespace temblor::lattice {
namespace {

using Type = Parameter::Type;

Parameter Toggle(std::string name, bool initial, std::string help) {
  return {.name = std::move(name),
          .type = Type::kSwitch,
          .initial = initial ? 1.0 : 0.0,
          .help = std::move(help)};
}

// The first is the default.
Parameter OneOf(std::string name, std::span<const char* const> choices, std::string help) {
  return {.name = std::move(name),
          .type = Type::kChoice,
          .max = static_cast<double>(choices.size() - 1),
          .choices = {choices.begin(), choices.end()},
          .help = std::move(help)};
}

Parameter AxisChoice(std::string name, std::string help) {
  return OneOf(std::move(name), std::span(kAxisSets).first(kAxes), std::move(help));
}

Parameter Side(std::string name, double initial, std::string help) {
  return {.name = std::move(name),
          .type = Type::kInteger,
          .min = 1,
          .max = kMaxParticles,
          .initial = initial,
          .logarithmic = true,
          .help = std::move(help)};
}

Parameter Start(std::string name, std::string help) {
  return {.name = std::move(name),
          .unit = "spacings",
          .min = -10,
          .max = 10,
          .max_items = kMaxParticles,
          .live = false,
          .help = std::move(help)};
}

Parameter Root(std::string name, std::string help) {
  return {.name = std::move(name),
          .unit = "Hz",
          .min = 1,
          .max = 1000,
          .initial = 440,
          .logarithmic = true,
          .help = std::move(help)};
}

std::vector<Parameter> NetworkRows() {
  return {
      Side("nx", 4, "Particles along x; with ny and nz, 10,000 at most"),
      Side("ny", 1, "Particles along y"),
      Side("nz", 1, "Particles along z"),
      {.name = "mass",
       .min = 1,
       .max = 100,
       .initial = 1,
       .max_items = kMaxParticles,
       .logarithmic = true,
       .help = "Of each particle"},
      // A chain along y has the most gaps: two along x, and one more than it has particles.
      {.name = "stiffness",
       .min = 1,
       .max = 50,
       .initial = 1,
       .max_items = kMaxParticles + 3,
       .logarithmic = true,
       .help = "Of the springs in each gap: those along x from wall to wall, then y, then z"},
      {.name = "cubic", .max = 10, .help = "How much the springs harden as they stretch"},
      {.name = "damping", .unit = "1/s", .max = 5, .help = "How fast motion dies away"},
      OneOf("axes", kAxisSets, "The directions in which particles are free to move"),
      Toggle("paused", false, "Freezes the particles, which keep their velocities"),
      Start("displace", "Where each particle starts, along x"),
      Start("displace_y", "Where each particle starts, along y"),
      Start("displace_z", "Where each particle starts, along z"),
      {.name = "force",
       .min = -50,
       .max = 50,
       .max_items = kMaxParticles,
       .help = "A steady force on each particle; 1 stretches a spring of stiffness 1 by a spacing"},
      {.name = "drive",
       .max = 50,
       .max_items = kMaxParticles,
       .help = "The amplitude of a periodic force on each particle"},
      {.name = "drive_hz",
       .unit = "Hz",
       .min = 0.001,
       .max = 40,
       .initial = 1,
       .max_items = kMaxParticles,
       .logarithmic = true,
       .help = "The frequency of each particle's drive"},
      AxisChoice("force_axis", "The direction of force and drive"),
  };
}

std::vector<Parameter> TuningRows() {
  return {
      OneOf("scale", Scale::kNames, "The bells' scale, in just intonation"),
      {.name = "scale_file",
       .type = Type::kTextFile,
       .live = false,
       .help = "A Scala file (.scl), which takes the place of scale"},
      {.name = "degree_stride",
       .type = Type::kInteger,
       .max = 12,
       .initial = 1,
       .help = "Degrees of the scale from one particle to the next"},
      {.name = "degree",
       .type = Type::kInteger,
       .min = -500,
       .max = 500,
       .max_items = kMaxParticles,
       .help = "Degrees added to each particle's pitch"},
      {.name = "detune_cents",
       .unit = "cents",
       .min = -2400,
       .max = 2400,
       .max_items = kMaxParticles,
       .help = "Added to each particle's pitch"},
      {.name = "scatter_cents",
       .unit = "cents",
       .max = 600,
       .help = "Detunes each particle by a fixed random amount, up to this"},
      {.name = "ceiling_hz",
       .unit = "Hz",
       .min = 20,
       .max = 20000,
       .initial = 20000,
       .logarithmic = true,
       .help = "Pitches that would pass this start again at the root"},
      {.name = "rolloff_db",
       .unit = "dB",
       .max = 12,
       .initial = 3,
       .help = "How much softer a particle is for each octave above the root"},
      {.name = "volume",
       .initial = 1,
       .max_items = kMaxParticles,
       .help = "Of each particle, in both synths"},
  };
}

std::vector<Parameter> SynthRows() {
  return {
      Toggle("bells", true, "Strikes a sine whenever a particle's displacement changes sign"),
      AxisChoice("bell_axis", "The displacement that strikes the bells"),
      Root("bell_root_hz", "The pitch of the first particle's bell"),
      {.name = "bell_volume", .initial = 0.5, .help = "Of the bells"},
      {.name = "bell_decay_s",
       .unit = "s",
       .min = 0.05,
       .max = 20,
       .initial = 1,
       .logarithmic = true,
       .help = "How long a bell rings"},
      {.name = "bell_dynamics",
       .help = "How far a slow particle strikes more softly than a fast one"},
      Toggle("additive", true, "Gives each particle a steady sine"),
      OneOf("additive_tuning", std::array{"harmonics", "scale"},
            "The pitches of the additive synth"),
      Root("additive_root_hz", "The pitch of the first particle's sine"),
      {.name = "additive_volume", .initial = 0.5, .help = "Of the additive synth"},
      Toggle("am", false, "Multiplies each sine by its particle's displacement"),
      AxisChoice("am_axis", "The displacement that AM follows"),
      Toggle("fm", false,
             "Modulates each sine's frequency, as deeply as its particle is displaced"),
      AxisChoice("fm_axis", "The displacement that FM follows"),
      {.name = "fm_ratio",
       .max = 2,
       .initial = 1.5,
       .help =
           "The modulator's frequency over the carrier's; at 0 the displacement bends the pitch"},
      {.name = "fm_width",
       .unit = "kHz",
       .min = 0.1,
       .max = 5,
       .initial = 2,
       .logarithmic = true,
       .help = "The deviation at a displacement of one spacing"},
  };
}

std::vector<Parameter> SpaceRows() {
  return {
      PositionParameter(),
      {.name = "pan_width",
       .unit = "turns",
       .initial = 0.25,
       .help = "How much of the ring the lattice spans, around its position"},
      SigmaParameter(),
      ReverbMixParameter(),
      ReverbTailParameter(),
      GainParameter(),
  };
}

std::vector<Parameter> LaterRows() {
  return {
      RandomStartParameter("Whether a seed other than 0 displaces the particles at the start"),
      {.name = "pan_height",
       .unit = "degrees",
       .max = kMaxHeight,
       .help = "How far up the lattice reaches from the horizon, if nz is more than 1",
       .revision = 3},
  };
}

}  // namespace

std::vector<Parameter> ParameterTable() {
  std::vector<Parameter> table;
  for (const auto& rows : {NetworkRows(), TuningRows(), SynthRows(), SpaceRows(), LaterRows()}) {
    table.insert(table.end(), rows.begin(), rows.end());
  }
  return table;
}

std::vector<ParameterGroup> ParameterGroups() {
  return {
      {"Main", {"nx", "stiffness", "damping", "scale", "bell_root_hz", "bell_decay_s"}},
      {"Network", {"ny", "nz", "mass", "cubic", "axes", "paused"}},
      {"Forces", {"force", "drive", "drive_hz", "force_axis"}},
      {"Tuning",
       {"degree_stride", "degree", "detune_cents", "scatter_cents", "ceiling_hz", "rolloff_db",
        "volume"}},
      {"Bells", {"bells", "bell_volume", "bell_dynamics", "bell_axis"}},
      {"Sines", {"additive", "additive_volume", "additive_root_hz", "additive_tuning"}},
      {"Modulation", {"am", "am_axis", "fm", "fm_axis", "fm_ratio", "fm_width"}},
  };
}

}  // namespace temblor::lattice
