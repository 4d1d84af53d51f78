#include "engine/models/standard-map/settings.h"

#include "engine/core/names.h"
#include "engine/core/time.h"
#include "engine/models/standard-map/pendulum.h"
#include "engine/signal/random_start.h"
#include "engine/signal/spread.h"

namespace temblor::standard_map {
namespace {

constexpr double kDefaultHz = 440;
constexpr double kDefaultP0 = 2 * kDefaultHz / kSampleRate;

Parameter PerVoice(Parameter parameter) {
  parameter.max_items = kMaxVoices;
  return parameter;
}

std::optional<Conflict> CheckFrequencies(const Parameters& parameters) {
  const Controls controls{parameters};
  if (!controls.frequency_hz.pinned()) return std::nullopt;
  const double highest_hz = controls.rate_hz.number / 2;
  for (int voice = 0; voice < controls.voices.integer(); ++voice) {
    const VoiceSettings settings(controls, voice);
    if (settings.has_p0() || settings.frequency_hz <= highest_hz) continue;
    return Conflict{"frequency_hz",
                    absl::StrCat(FormatNumber(settings.frequency_hz), " is above ",
                                 FormatNumber(highest_hz), ", which is half of rate_hz")};
  }
  return std::nullopt;
}

}  // namespace

std::vector<Parameter> ParameterTable() {
  using enum Parameter::Type;
  return {
      {.name = "voices",
       .type = kInteger,
       .min = 1,
       .max = kMaxVoices,
       .initial = 1,
       .help = "How many oscillators play"},
      PerVoice({.name = "k",
                .max = 2000,
                .initial = 0.001,
                .logarithmic = true,
                .help = "The strength of the kick: a pure tone at 0, and mostly noise above 1"}),
      PerVoice({.name = "frequency_hz",
                .unit = "Hz",
                .max = kSampleRate / 2.0,
                .initial = kDefaultHz,
                .logarithmic = true,
                .help = "The starting speed, as the pitch that it gives at k = 0"}),
      PerVoice({.name = "p0",
                .min = -1,
                .initial = kDefaultP0,
                .help = "The starting speed in place of frequency_hz: 2 × frequency / rate",
                .automatic = true}),
      PerVoice({.name = "x0",
                .min = -1,
                .help = "The starting phase: the pendulum is upright at 0, and hangs at ±1"}),
      {.name = "rate_hz",
       .unit = "Hz",
       .min = kMinRateHz,
       .max = kSampleRate,
       .initial = kSampleRate,
       .logarithmic = true,
       .help = "Steps of the map in a second; low for use as an LFO"},
      {.name = "waveform",
       .type = kChoice,
       .max = 3,
       .choices = {"sine", "triangle", "saw", "square"},
       .help = "What the phase runs through"},
      {.name = "wavetable",
       .type = kSoundFile,
       .live = false,
       .help = "A sound file that holds one cycle of a waveform, or several frames"},
      {.name = "wavetable_mix",
       .initial = 1,
       .help = "How far the wavetable, if there is one, replaces the waveform"},
      PerVoice({.name = "level", .initial = 1, .help = "How loud a voice is; 0 for a silent LFO"}),
      PerVoice(PositionParameter()),
      SigmaParameter(),
      GainParameter(),
      {.name = "wander",
       .type = kSwitch,
       .initial = 1,
       .help = "Whether a voice keeps the speed that an earlier k gave it, even at k = 0",
       .revision = 3},
      {.name = "hold_pitch",
       .type = kSwitch,
       .help = "Keeps the pitch of k = 0 under a weak kick, which then changes only the timbre",
       .revision = 3},
      {.name = "wavetable_frame_size",
       .type = kInteger,
       .unit = "samples",
       .max = 65536,
       .live = false,
       .help = "The length of each cycle in a wavetable of several; at 0 the file is one cycle",
       .revision = 3},
      {.name = "wavetable_position",
       .help = "The place among the wavetable's frames, from the first to the last",
       .revision = 3},
      RandomStartParameter("Whether a seed other than 0 starts each voice somewhere on its orbit"),
  };
}

Constraint FrequencyConstraint() {
  return {{"voices", "frequency_hz", "p0", "rate_hz"}, CheckFrequencies};
}

VoiceSettings::VoiceSettings(const Controls& controls, int voice)
    : k(controls.k.item(voice)),
      frequency_hz(controls.frequency_hz.item(voice)),
      p0(controls.p0.item(voice)),
      x0(controls.x0.item(voice)),
      level(controls.level.item(voice)),
      position(controls.position.item(voice)),
      hold_pitch(controls.hold_pitch.on()),
      wanders(controls.wander.on() && !hold_pitch) {}

Orbit VoiceSettings::StartWith(double speed) const {
  return hold_pitch ? OrbitWithMeanSpeed(x0, speed, k) : Orbit(x0, speed);
}

bool VoiceSettings::has_p0() const { return p0 != kDefaultP0; }

}  // namespace temblor::standard_map
