// Siska's chaotic oscillator: the phase of a wavetable oscillator follows Chirikov's standard map.
#include <cmath>
#include <memory>
#include <vector>

#include "engine/model/model.h"
#include "engine/models/standard-map/voice.h"
#include "engine/signal/outlet.h"
#include "engine/signal/random_start.h"
#include "engine/signal/spread.h"

namespace temblor::standard_map {
namespace {

// As loud as the other instruments.
constexpr double kFullLevel = 0.1;
constexpr int kPointsShown = 32;

enum ActionId { kOrbit, kRestart };
enum OutputId { kX, kP, kValue, kLoudness, kTurn, kOrbitX, kOrbitP };

class StandardMap final : public Model {
 public:
  StandardMap(const ModelSetup& setup, Frames from_file)
      : controls_{setup.parameters},
        shaper_(std::move(from_file)),
        rate_hz_(controls_.rate_hz.number),
        spread_(setup.parameters) {
    Changed();
    shaper_.Arrive();
    if (std::optional<Random> random = RandomStart(setup)) {
      for (Voice& voice : voices_) voice.SkipAhead(*random);
    }
  }

  void Advance(Host& /*host*/, Sound& sound) override {
    while (voices_.size() > wanted_voices_ && outlets_.back().silent()) {
      voices_.pop_back();
      outlets_.pop_back();
    }
    rate_hz_ = Glide(rate_hz_, wanted_rate_hz_);
    shaper_.Advance();
    sound.sigma = spread_.Advance();
    sound.signals.resize(voices_.size());

    paths_.clear();
    for (Voice& voice : voices_) voice.BeginTick(rate_hz_, paths_);
    TracePaths(paths_);
    for (size_t i = 0; i < voices_.size(); ++i) voices_[i].EndTick(shaper_, sound.signals.voice(i));

    Outlet::RemoveOffsets(outlets_, sound.signals);
    const double gain = kFullLevel / std::sqrt(static_cast<double>(wanted_voices_));
    for (size_t i = 0; i < voices_.size(); ++i) {
      const VoiceSettings& settings = voices_[i].settings();
      outlets_[i].Place((i < wanted_voices_ ? gain : 0) * settings.level, settings.position,
                        sound.signals, i);
    }
  }

  void Changed() override {
    wanted_voices_ = controls_.voices.integer();
    wanted_rate_hz_ = controls_.rate_hz.number;
    shaper_.Choose(controls_.waveform.choice<Waveform>(), controls_.wavetable_mix.number,
                   controls_.wavetable_position.number);
    for (int i = 0; i < std::ssize(voices_); ++i) voices_[i].Change({controls_, i});
    AddVoices(wanted_voices_);
  }

  void Act(int action, int index, std::span<const double> arguments) override {
    if (action == kRestart) {
      for (Voice& voice : voices_) voice.Restart();
    } else if (index < std::ssize(voices_)) {
      voices_[index].Jump({arguments[0], arguments[1]});
    }
  }

  // Of `frequency_hz` and `p0`, the one that changed last decides.
  std::optional<Override> OverrideOf(string_view parameter) const override {
    const bool of_p0 = parameter == "p0";
    if (!of_p0 && parameter != "frequency_hz") return std::nullopt;
    const std::span voices = std::span(voices_).first(wanted_voices_);
    if (std::ranges::count(voices, of_p0, &Voice::follows_frequency) == 0) return std::nullopt;
    Override found{of_p0 ? "frequency_hz" : "p0"};
    for (const Voice& voice : voices)
      found.values.push_back(of_p0 ? voice.start_p() : std::abs(voice.start_p()) * rate_hz_ / 2);
    return found;
  }

  int OutputSize(int output) const override {
    return static_cast<int>(wanted_voices_) * (output >= kOrbitX ? kPointsShown : 1);
  }

  double ReadOutput(int output, int index) const override {
    if (output >= kOrbitX) {
      const Orbit point = voices_[index / kPointsShown].OrbitAfter(index % kPointsShown);
      return output == kOrbitX ? point.x() : point.p();
    }
    const Voice& voice = voices_[index];
    switch (output) {
      case kX:
        return voice.orbit().x();
      case kP:
        return voice.orbit().p();
      case kValue:
        return shaper_.Exact(voice.orbit());
      case kLoudness:
        return outlets_[index].loudness();
      default:
        return voice.turned() ? 1 : 0;
    }
  }

  void Transfer(StateArchive& archive) override {
    archive.Field(rate_hz_, kMinRateHz, kSampleRate);
    shaper_.Transfer(archive);
    spread_.Transfer(archive);
    auto count = static_cast<uint32_t>(voices_.size());  // With those still fading out.
    archive.Field(count, wanted_voices_, kMaxVoices);
    AddVoices(count);
    for (size_t i = 0; i < voices_.size(); ++i) {
      voices_[i].Transfer(archive);
      outlets_[i].Transfer(archive);
    }
  }

  std::vector<std::string> TraceColumns() const override {
    std::vector<std::string> columns = {"p", "x"};
    for (size_t number = 2; number <= wanted_voices_; ++number) {
      columns.push_back(absl::StrCat("p", number));
      columns.push_back(absl::StrCat("x", number));
    }
    return columns;
  }

  std::vector<double> TraceRow(const Host& /*host*/) const override {
    std::vector<double> row;
    for (size_t i = 0; i < wanted_voices_; ++i) {
      row.push_back(voices_[i].orbit().p());
      row.push_back(voices_[i].orbit().x());
    }
    return row;
  }

  void TraceStep(Host& /*host*/) override {
    for (Voice& voice : voices_) voice.Step();
  }

 private:
  void AddVoices(size_t count) {
    while (voices_.size() < count) {
      voices_.emplace_back(VoiceSettings(controls_, static_cast<int>(voices_.size())), rate_hz_);
      outlets_.emplace_back();
    }
  }

  const Controls controls_;
  size_t wanted_voices_ = 0;
  double wanted_rate_hz_ = 0;

  Shaper shaper_;
  double rate_hz_;
  Spread spread_;
  std::vector<Voice> voices_;
  std::vector<Outlet> outlets_;  // One for each voice.
  std::vector<Path*> paths_;     // Of the present tick.
};

absl::Status Prepare(const ModelSource& source, ModelInfo& own) {
  const absl::StatusOr<Frames> loaded = LoadFrames(source, own);
  RETURN_IF_ERROR(Within("wavetable", loaded.status()));
  own.create = [frames = *loaded](const ModelSetup& setup) {
    return std::make_unique<StandardMap>(setup, frames);
  };
  return absl::OkStatus();
}

Cost Estimate(const Parameters& parameters) {
  const double voices = parameters.Number("voices");
  // Holding the pitch takes a search whenever k or the frequency moves.
  const double each_us = parameters.Switch("hold_pitch") ? 2.4 : 1.4;
  return {.tick_us = each_us * voices, .state_bytes = 100 + 1000 * voices};
}

std::vector<Action> Actions() {
  return {
      {.name = "orbit",
       .max_index = kMaxVoices,
       .arguments = {{.name = "x", .min = -1, .help = "The phase"},
                     {.name = "p", .min = -1, .help = "The speed"}},
       .help = "Moves a voice to the orbit through a point"},
      {.name = "restart", .help = "Moves every voice back to its starting point"},
  };
}

std::vector<Output> Outputs() {
  return {
      {.name = "x", .indexed = true, .help = "A voice's phase"},
      {.name = "p", .indexed = true, .help = "A voice's speed"},
      {.name = "value", .indexed = true, .help = "The waveform at a voice's phase: the LFO"},
      {.name = "loudness", .indexed = true, .low = 0, .help = "A voice's RMS, before its level"},
      {.name = "turn", .indexed = true, .pulse = true, .low = 0, .help = "A voice began a cycle"},
      {.name = "orbit_x", .indexed = true, .help = "The next 32 phases of each voice in turn"},
      {.name = "orbit_p", .indexed = true, .help = "The next 32 speeds of each voice in turn"},
  };
}

}  // namespace

const ModelInfo& Info() {
  static const ModelInfo info = {
      .name = "standard-map",
      .summary = "A kicked pendulum as an oscillator, from a pure tone to noise (Siska)",
      .parameters = ParameterTable(),
      .groups =
          {
              {"Main", {"k", "frequency_hz", "voices", "level", "waveform"}},
              {"Orbit", {"p0", "x0", "rate_hz", "wander", "hold_pitch"}},
              {"Wavetable", {"wavetable_mix", "wavetable_position"}},
          },
      .actions = Actions(),
      .outputs = Outputs(),
      .constraints = {FrequencyConstraint()},
      .listed_elevations = kMaxVoices,
      .items =
          [](const Parameters& p, string_view) {
            return Items{p.Integer("voices"), "voice"};
          },
      .prepare = Prepare,
      .estimate = Estimate,
  };
  return info;
}

}  // namespace temblor::standard_map
