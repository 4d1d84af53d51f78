#pragma once

#include "engine/model/model.h"
#include "engine/models/frenkel-kontorova/chain.h"
#include "engine/models/frenkel-kontorova/voices.h"

namespace temblor::frenkel_kontorova {

// Elmer's "quivering quicksand": the chain, its voices, the tempo that follows its energy (section
// 3.3) and the kinetic event (section 6.1).
class Quicksand final : public Model {
 public:
  // In the order of ModelInfo::outputs.
  enum OutputId {
    kLoudness,
    kKineticEvent,
    kDriver,
    kPosition,
    kVelocity,
    kEnergy,
    kFrequency,
    kAmplitude,
    kPan
  };

  explicit Quicksand(const ModelSetup& setup);

  void Advance(Host& host, Sound& sound) override;
  void Changed() override;
  int OutputSize(int output) const override;
  double ReadOutput(int output, int index) const override;
  void Transfer(StateArchive& archive) override;
  std::vector<std::string> TraceColumns() const override;
  std::vector<double> TraceRow(const Host& host) const override;
  void TraceStep(Host& host) override { Step(host); }

 private:
  struct Controls {
    const Parameters& all;
    const Value& particles = all["particles"];
    const Value& a = all["a"];
    const Value& b = all["b"];
    const Value& g = all["g"];
    const Value& v = all["v"];
    const Value& dt = all["dt"];
    const Value& f_offset = all["f_offset"];
    const Value& f_scale = all["f_scale"];
    const Value& x_index = all["x_index"];
    const Value& kappa = all["kappa"];
    const Value& h = all["h"];
    const Value& a0 = all["a0"];
    const Value& rho_ms = all["rho_ms"];
    const Value& eta = all["eta"];
    const Value& sigma = all["sigma"];
    const Value& theta_low = all["theta_low"];
    const Value& theta_high = all["theta_high"];
    const Value& max_steps_per_tick = all["max_steps_per_tick"];
  };

  struct Settings {
    Physics physics;
    Mapping mapping;
    double rho_ms;
    double sigma;
    double theta_low;
    double theta_high;
    int max_steps_per_tick;
  };

  static Settings Read(const Controls& controls);
  Mapping CurrentMapping() const;
  double Loudness() const;
  int HoldMs() const;
  void Step(Host& host);

  const Controls controls_;
  Settings settings_;

  Chain chain_;
  double lap_turns_ = 0;  // How far round the ring the chain's laps have carried the voices.
  Voices voices_;
  int hold_left_ = 0;  // Ticks until the next step.
  int ramp_left_ = 0;  // Ticks until the voices reach their particles.
  bool armed_ = false;
  bool fired_ = false;  // In the last tick.
};

}  // namespace temblor::frenkel_kontorova
