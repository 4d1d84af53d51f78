// Miki's scratching sound: the logistic map, with the stick and slip of a nail on a blackboard.
#include <algorithm>
#include <memory>
#include <utility>

#include "engine/math/portable.h"
#include "engine/math/random.h"
#include "engine/model/model.h"
#include "engine/models/scratch/stick_slip.h"
#include "engine/models/scratch/sweep.h"
#include "engine/signal/glide.h"
#include "engine/signal/outlet.h"
#include "engine/signal/random_start.h"
#include "engine/signal/rate_converter.h"
#include "engine/signal/spread.h"

namespace temblor::scratch {
namespace {

// As loud as the other instruments.
constexpr double kFullLevel = 0.4;
// About the mean of x wherever the map sounds. Taking it off spares the first moment a thump.
constexpr double kUsualMean = 0.63;
constexpr int kValuesShown = 64;
// How far a seed moves x0.
constexpr double kStartReach = 0.1;

enum OutputId { kLambda, kX, kLoudness, kSwept, kOrbit, kWave };

// An unsteady hand: a factor on the rate that heads somewhere new about 40 times a second.
class Tremor {
 public:
  explicit Tremor(uint64_t seed) : random_(seed) {}

  double Advance(double depth) {
    constexpr double kLogOfFourSemitones = std::numbers::ln2 / 3;
    if (random_.Below(25) == 0) heading_ = random_.Between(-1, 1);
    bend_ = Glide(bend_, depth * heading_);
    return bend_ == 0 ? 1 : portable::Exp(kLogOfFourSemitones * bend_);
  }

  void Transfer(StateArchive& archive) {
    random_.Transfer(archive);
    archive.Field(heading_, -1, 1);
    archive.Field(bend_, -1, 1);
  }

 private:
  Random random_;
  double heading_ = 0;
  double bend_ = 0;
};

class Scratch final : public Model {
 public:
  explicit Scratch(const ModelSetup& setup)
      : controls_{setup.parameters},
        settings_(controls_),
        sweep_(settings_),
        lambda_(sweep_.Lambda(settings_)),
        rate_hz_(settings_.rate_hz),
        tremor_(setup.seed),
        map_(settings_.x0),
        spread_(setup.parameters) {
    std::optional<Random> random = RandomStart(setup);
    if (!random) return;
    map_ =
        StickSlip(std::clamp(settings_.x0 + random->Between(-kStartReach, kStartReach), 0.0, 1.0));
    sweep_.SkipAhead(settings_, random->Unit());
    lambda_ = sweep_.Lambda(settings_);
  }

  void Advance(Host& /*host*/, Sound& sound) override {
    swept_ = sweep_.Advance(settings_, 1.0 / kTickRate);
    const Ramp lambda = {lambda_, Glide(lambda_, sweep_.Lambda(settings_))};
    lambda_ = lambda.to;
    rate_hz_ = Glide(rate_hz_, settings_.rate_hz);

    const std::span<float> steps =
        converter_.Open(rate_hz_ * tremor_.Advance(settings_.pitch_jitter));
    // λ moves with every step: a staircase would buzz at the tick rate.
    lambda.ForEach(steps, [&](int i, double lambda_now) {
      map_.Step(lambda_now, settings_.fall);
      steps[i] = static_cast<float>(map_.x() - kUsualMean);
    });
    sound.signals.resize(1);
    converter_.Close(sound.signals.voice(0));
    Outlet::RemoveOffsets({&outlet_, 1}, sound.signals);
    outlet_.Place(kFullLevel, settings_.position, sound.signals, 0);
    sound.sigma = spread_.Advance();
  }

  void Changed() override {
    const Settings before = std::exchange(settings_, Settings(controls_));
    sweep_.Change(before, settings_);
  }

  void Act(int /*action*/, int /*index*/, std::span<const double> /*arguments*/) override {
    sweep_.Restart();
  }

  std::optional<Override> OverrideOf(string_view parameter) const override {
    if (parameter != "lambda" || !sweep_.Runs(settings_)) return std::nullopt;
    return Override{"sweep", {sweep_.Lambda(settings_)}};
  }

  int OutputSize(int output) const override { return output >= kOrbit ? kValuesShown : 1; }

  double ReadOutput(int output, int index) const override {
    switch (output) {
      case kLambda:
        return lambda_;
      case kX:
        return map_.x();
      case kLoudness:
        return outlet_.loudness();
      case kSwept:
        return swept_ ? 1 : 0;
      case kOrbit:
        return XAfter(StickSlip(map_.goal()), index, StickSlip::kFreeFall);
      default:
        return XAfter(map_, index, settings_.fall);
    }
  }

  void Transfer(StateArchive& archive) override {
    sweep_.Transfer(archive);
    archive.Field(swept_);
    archive.Field(lambda_, 0, 1);
    archive.Field(rate_hz_, kMinRateHz, kSampleRate);
    tremor_.Transfer(archive);
    map_.Transfer(archive);
    converter_.Transfer(archive);
    outlet_.Transfer(archive);
    spread_.Transfer(archive);
  }

  std::vector<std::string> TraceColumns() const override { return {"x"}; }
  std::vector<double> TraceRow(const Host& /*host*/) const override { return {map_.x()}; }
  void TraceStep(Host& /*host*/) override {
    sweep_.Advance(settings_, 1 / settings_.rate_hz);
    map_.Step(sweep_.Lambda(settings_), settings_.fall);
  }

 private:
  double XAfter(StickSlip map, int steps, double fall) const {
    for (int step = 0; step < steps; ++step) map.Step(lambda_, fall);
    return map.x();
  }

  const Controls controls_;
  Settings settings_;

  Sweep sweep_;
  bool swept_ = false;
  double lambda_;
  double rate_hz_;
  Tremor tremor_;
  StickSlip map_;
  RateConverter converter_;
  Outlet outlet_;
  Spread spread_;
};

absl::Status Prepare(const ModelSource& source, ModelInfo& own) {
  PrepareRandomStart(source, own);
  return absl::OkStatus();
}

std::vector<Output> Outputs() {
  return {
      {.name = "lambda", .low = 0.75, .help = "λ as it sounds, with the sweep"},
      {.name = "x", .low = 0, .help = "The map's value"},
      {.name = "loudness", .low = 0, .high = 0.3, .help = "The RMS of x about its mean"},
      {.name = "swept", .pulse = true, .low = 0, .help = "The sweep reached an end"},
      {.name = "orbit", .indexed = true, .low = 0, .help = "The next 64 logistic values"},
      {.name = "wave", .indexed = true, .low = 0, .help = "The next 64 values of x"},
  };
}

}  // namespace

const ModelInfo& Info() {
  static const ModelInfo info = {
      .name = "scratch",
      .summary = "The logistic map with stick and slip: a nail on a blackboard (Miki)",
      .parameters = ParameterTable(),
      .groups =
          {
              {"Main", {"lambda", "dx", "pitch_jitter", "stick_slip", "rate_hz"}},
              {"Sweep", {"sweep", "sweep_from", "sweep_to", "sweep_s"}},
          },
      .actions = {{.name = "sweep", .help = "Starts the sweep again, even if lambda held it"}},
      .outputs = Outputs(),
      .prepare = Prepare,
      .estimate = [](const Parameters&) { return Cost{.tick_us = 1, .state_bytes = 600}; },
      .create = [](const ModelSetup& setup) { return std::make_unique<Scratch>(setup); },
  };
  return info;
}

}  // namespace temblor::scratch
