#include "engine/models/frenkel-kontorova/quicksand.h"

#include <algorithm>
#include <cmath>

namespace temblor::frenkel_kontorova {
namespace {

// Skipped steps make a voice leap, and so does a new combination. Spread over this many ticks, the
// first keeps the grain of the avalanche without crackling, and the second is a glide, not a click.
constexpr int kShortestRamp = 4;
constexpr int kChangeRamp = 30;
constexpr int kLongestHoldMs = 60'000;

}  // namespace

Quicksand::Quicksand(const ModelSetup& setup)
    : controls_{setup.parameters},
      settings_(Read(controls_)),
      chain_(controls_.particles.integer(), settings_.physics, setup.seed),
      voices_(chain_.particles(), CurrentMapping()) {}

Quicksand::Settings Quicksand::Read(const Controls& controls) {
  const int particles = controls.particles.integer();
  return {
      .physics = {.a = controls.a.number,
                  .b = controls.b.number,
                  .g = controls.g.number,
                  .v = controls.v.number,
                  .dt = controls.dt.number,
                  .h = controls.h.number,
                  .each = Smoothing::WithDecay(controls.kappa.number),
                  .total = Smoothing::WithDecay(controls.g.number * controls.dt.number)},
      .mapping = {.f_offset = controls.f_offset.number,
                  .f_scale = controls.f_scale.number,
                  .x_index = std::min(controls.x_index.integer(), particles),
                  .a0 = controls.a0.number,
                  .turns_per_length = controls.eta.number / (controls.a.number * particles),
                  .turns_at_zero = controls.eta.number},
      .rho_ms = controls.rho_ms.number,
      .sigma = controls.sigma.number,
      .theta_low = controls.theta_low.number,
      .theta_high = controls.theta_high.number,
      .max_steps_per_tick = controls.max_steps_per_tick.integer(),
  };
}

void Quicksand::Changed() {
  settings_ = Read(controls_);
  chain_.SetPhysics(settings_.physics);
  ramp_left_ = std::max(ramp_left_, kChangeRamp);
}

Mapping Quicksand::CurrentMapping() const {
  Mapping mapping = settings_.mapping;
  mapping.turns_at_zero += lap_turns_;
  return mapping;
}

double Quicksand::Loudness() const { return settings_.mapping.a0 * std::sqrt(chain_.energy()); }

int Quicksand::HoldMs() const {
  return static_cast<int>(std::min<double>(settings_.rho_ms * Loudness(), kLongestHoldMs));
}

// The trigger of one step is tested as the next begins, which is when its combination applies.
void Quicksand::Step(Host& host) {
  const double loudness = Loudness();
  if (armed_ && loudness < settings_.theta_low) {
    armed_ = false;
    fired_ = true;
    host.NextCombination("kinetic");
  } else if (loudness >= settings_.theta_high) {
    armed_ = true;
  }

  const int64_t laps = chain_.laps();
  chain_.Step();
  if (chain_.laps() == laps) return;
  lap_turns_ +=
      static_cast<double>(chain_.laps() - laps) * Chain::kLap * settings_.mapping.turns_per_length;
  lap_turns_ -= std::floor(lap_turns_);
}

void Quicksand::Advance(Host& host, Sound& sound) {
  fired_ = false;
  if (hold_left_ == 0) {
    // Steps that last no time are the silences between avalanches, and are skipped.
    for (int steps = 0; hold_left_ == 0 && steps < settings_.max_steps_per_tick; ++steps) {
      Step(host);
      hold_left_ = HoldMs();
    }
    ramp_left_ = std::max({ramp_left_, hold_left_, kShortestRamp});
  }
  voices_.Advance(chain_.particles(), CurrentMapping(),
                  1.0F / static_cast<float>(std::max(ramp_left_, 1)), sound.tones);
  sound.sigma = static_cast<float>(settings_.sigma);
  hold_left_ = std::max(hold_left_ - 1, 0);
  ramp_left_ = std::max(ramp_left_ - 1, 0);
}

int Quicksand::OutputSize(int output) const {
  return output < kPosition ? 1 : static_cast<int>(chain_.particles().count);
}

double Quicksand::ReadOutput(int output, int index) const {
  const Particles& particles = chain_.particles();
  switch (static_cast<OutputId>(output)) {
    case kLoudness:
      return Loudness();
    case kKineticEvent:
      return fired_ ? 1 : 0;
    case kDriver:
      return particles.x[0];
    case kPosition:
      return particles.x[index + 1];
    case kVelocity:
      return particles.p[index];
    case kEnergy:
      return particles.p[index] * particles.p[index] / 2;
    case kFrequency:
      return voices_.heard().hz[index];
    case kAmplitude:
      return voices_.heard().amplitude[index];
    case kPan:
      break;
  }
  return voices_.heard().position[index];
}

void Quicksand::Transfer(StateArchive& archive) {
  chain_.Transfer(archive);
  voices_.Transfer(archive);
  archive.Field(lap_turns_, 0, 1);
  archive.Field(hold_left_, 0, kLongestHoldMs);
  archive.Field(ramp_left_, 0, kLongestHoldMs);
  archive.Field(armed_);
  archive.Field(fired_);
}

std::vector<std::string> Quicksand::TraceColumns() const {
  std::vector<std::string> columns = {"hold_ms", "loudness", "combination", "x0"};
  for (const char* symbol : {"x", "p", "f", "a"}) {
    for (size_t i = 1; i <= chain_.particles().count; ++i)
      columns.push_back(absl::StrCat(symbol, i));
  }
  return columns;
}

std::vector<double> Quicksand::TraceRow(const Host& host) const {
  const Particles& particles = chain_.particles();
  const auto count = static_cast<int>(particles.count);
  std::vector<double> row = {1.0 * HoldMs(), Loudness(), 1.0 * host.combination()};
  for (int i = 0; i <= count; ++i)
    row.push_back(particles.x[i] + static_cast<double>(chain_.laps()) * Chain::kLap);
  row.insert(row.end(), particles.p.begin(), particles.p.end());
  for (int i = 1; i <= count; ++i) row.push_back(settings_.mapping.Frequency(particles, i));
  for (int i = 1; i <= count; ++i) row.push_back(settings_.mapping.Amplitude(particles, i));
  return row;
}

}  // namespace temblor::frenkel_kontorova
