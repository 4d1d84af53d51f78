#include "engine/models/scratch/settings.h"

#include "engine/core/time.h"
#include "engine/models/scratch/stick_slip.h"
#include "engine/signal/random_start.h"
#include "engine/signal/spread.h"

namespace temblor::scratch {

std::vector<Parameter> ParameterTable() {
  using enum Parameter::Type;
  return {
      {.name = "lambda",
       .initial = 0.9,
       .help = "The map's gain: a tone from 0.75, chaos from 0.893. Giving it holds the sweep",
       .automatic = true},
      {.name = "dx",
       .min = 0.0001,
       .initial = 0.05,
       .logarithmic = true,
       .help = "The bow's speed, as the fall of x in a step while it sticks; it sets the pitch"},
      {.name = "x0", .initial = 0.223, .live = false, .help = "Where x starts"},
      {.name = "stick_slip",
       .type = kSwitch,
       .initial = 1,
       .help = "Whether x sticks on its way down; if not, this is the plain logistic map"},
      {.name = "rate_hz",
       .unit = "Hz",
       .min = kMinRateHz,
       .max = kSampleRate,
       .initial = 44100,
       .logarithmic = true,
       .help = "Steps in a second"},
      {.name = "pitch_jitter", .help = "How far the pitch wavers: at 1, four semitones each way"},
      {.name = "sweep",
       .type = kChoice,
       .max = 3,
       .choices = {"off", "once", "repeat", "bounce"},
       .help = "Moves λ from sweep_from to sweep_to, in place of lambda"},
      {.name = "sweep_from", .initial = 0.9, .help = "λ at the start of a sweep"},
      {.name = "sweep_to", .initial = 0.95, .help = "λ at the end of a sweep"},
      {.name = "sweep_s",
       .unit = "s",
       .min = 0.01,
       .max = 3600,
       .initial = 2,
       .logarithmic = true,
       .help = "How long a sweep takes, one way"},
      PositionParameter(),
      SigmaParameter(),
      GainParameter(),
      RandomStartParameter(
          "Whether a seed other than 0 moves x0, and the start of a repeated sweep"),
  };
}

Settings::Settings(const Controls& controls)
    : lambda(controls.lambda.number),
      lambda_pinned(controls.lambda.pinned()),
      lambda_is_default(controls.lambda.is_default()),
      fall(controls.stick_slip.on() ? controls.dx.number : StickSlip::kFreeFall),
      x0(controls.x0.number),
      rate_hz(controls.rate_hz.number),
      pitch_jitter(controls.pitch_jitter.number),
      sweep(controls.sweep.choice<SweepMode>()),
      sweep_from(controls.sweep_from.number),
      sweep_to(controls.sweep_to.number),
      sweep_s(controls.sweep_s.number),
      position(controls.position.number) {}

}  // namespace temblor::scratch
