#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "engine/math/random.h"
#include "engine/models/lattice/change_detector.h"
#include "engine/models/lattice/forcing.h"
#include "engine/models/lattice/motion.h"

namespace temblor::lattice {

// Steps in a tick, with springs along so many axes.
int Substeps(int directions, double stiffest, double lightest);

// The masses and springs, which know nothing of sound. Particles count from 0.
class Network {
 public:
  // `parameters` must outlive this.
  Network(const Parameters& parameters, uint64_t seed);

  // Before the first tick: displaces each particle a little, and starts the drives at any phase.
  void MoveStart(Random& random);
  void Changed();
  void Advance();
  void Transfer(StateArchive& archive);

  void Grab(int particle);
  void Drag(int particle, const Triple& displacement);
  void Release(int particle);
  void Push(int particle, const Triple& velocity);
  // Pushes every particle at random.
  void Kick(double strength);

  const Shape& shape() const { return shape_; }
  double Displacement(int axis, int particle) const {
    return Moves(axis) ? motions_[axis].displacement[particle] : 0;
  }
  double Velocity(int axis, int particle) const {
    return Moves(axis) ? motions_[axis].velocity[particle] : 0;
  }
  // Empty along an axis that is not free.
  const Field& displacements(int axis) const { return motions_[axis].displacement; }
  // Whether the displacement changed sign in the last tick.
  bool Crossed(int axis, int particle) const { return (crossed_[particle] >> axis & 1) != 0; }
  // The particles for which it did. Only straight after Advance.
  const std::vector<int>& crossings(int axis) const { return crossings_[axis]; }
  bool Held(int particle) const { return held_[particle] != 0; }
  double Energy(int particle) const { return SumEnergies(medium_, motions_, particle, 1); }
  double TotalEnergy() const { return SumEnergies(medium_, motions_, 0, shape_.count()); }

 private:
  bool Moves(int axis) const { return !motions_[axis].displacement.empty(); }
  double Mobility(int particle) const {
    return Held(particle) ? 0 : kTempo / controls_.mass.item(particle);
  }
  void Resize(const Shape& shape);
  void ChooseAxes();
  void BuildMedium();

  struct Controls {
    const Parameters& all;
    const Value& mass = all["mass"];
    const Value& stiffness = all["stiffness"];
    const Value& cubic = all["cubic"];
    const Value& damping = all["damping"];
    const Value& axes = all["axes"];
    const Value& paused = all["paused"];
    const Value& force_axis = all["force_axis"];
  };

  const Controls controls_;
  const Sides sides_;
  ChangeDetector medium_changes_;
  Shape shape_;
  Medium medium_;
  Forcing forcing_;
  int force_axis_ = 0;
  bool paused_ = false;

  std::array<Motion, kAxes> motions_;  // Empty along an axis that is not free.
  std::array<Field, kAxes> previous_;  // The displacements as the last tick left them.
  std::vector<uint8_t> held_;
  std::vector<uint8_t> crossed_;  // A bit for each axis.
  std::array<std::vector<int>, kAxes> crossings_;
  Random random_;
};

}  // namespace temblor::lattice
