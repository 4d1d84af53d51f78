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
  struct Settings {
    Physics physics;
    Mapping mapping;
    double rho_ms;
    double sigma;
    double theta_low;
    double theta_high;
    int max_steps_per_tick;
  };

  static Settings Read(const Parameters& parameters);
  Mapping CurrentMapping() const;
  double Loudness() const;
  int HoldMs() const;
  void Step(Host& host);

  const Parameters& parameters_;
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
