#include "engine/models/frenkel-kontorova/chain.h"

#include <algorithm>
#include <cmath>

#include "engine/math/portable.h"
#include "engine/math/random.h"

namespace temblor::frenkel_kontorova {
namespace {

// No stable chain comes near these.
constexpr double kMostEnergy = 1e8;
constexpr double kFarthest = 1e11;

}  // namespace

const double Chain::kLap = 32 * portable::kPi;

Smoothing Smoothing::WithDecay(double decay) {
  const double kept = portable::Exp(-decay);
  // The closed form cancels badly for a slow decay.
  if (decay < 1e-4) return {kept, decay * (0.5 - decay / 3), decay * (0.5 - decay / 6)};
  const double mean = (1 - kept) / decay;
  return {kept, mean - kept, 1 - mean};
}

Chain::Chain(int count, const Physics& physics, uint64_t seed) : physics_(physics) {
  particles_.count = count;
  LayOut(seed);
}

void Chain::LayOut(uint64_t seed) {
  const size_t count = particles_.count;
  particles_ = {.count = count};
  // A vector of right-hand neighbours reaches two past the padding.
  particles_.x.resize(PaddedSize(count) + 2);
  for (auto* array : {&particles_.p, &particles_.force, &particles_.rescaled, &particles_.smoothed,
                      &particles_.scratch}) {
    array->resize(count);
  }
  Random random(seed);
  for (size_t i = 1; i <= count; ++i) {
    particles_.x[i] =
        -physics_.a * static_cast<double>(i) + (seed == 0 ? 0 : random.Between(-0.01, 0.01));
  }
  energy_ = smoothed_energy_ = 0;
  ComputeForces(physics_, particles_);
}

void Chain::SetPhysics(const Physics& physics) {
  const bool new_forces = physics.a != physics_.a || physics.b != physics_.b;
  physics_ = physics;
  if (new_forces) ComputeForces(physics_, particles_);
}

void Chain::Step() {
  double& driver = particles_.x[0];
  driver += physics_.v * physics_.dt;
  const double energy = MoveParticles(physics_, particles_) / static_cast<double>(particles_.count);
  // Routes can combine values that a scene would be refused for. Start again rather than overflow.
  if (!(energy < kMostEnergy)) return LayOut(0);

  const Smoothing& weights = physics_.total;
  smoothed_energy_ = portable::FlushTiny(weights.kept * smoothed_energy_ +
                                         weights.previous * energy_ + weights.latest * energy);
  energy_ = energy;

  if (std::abs(driver) < kLap) return;
  const int direction = driver > 0 ? 1 : -1;
  for (size_t i = 0; i <= particles_.count; ++i) particles_.x[i] -= direction * kLap;
  laps_ += direction;
  ComputeForces(physics_, particles_);
}

void Chain::Transfer(StateArchive& archive) {
  for (size_t i = 0; i <= particles_.count; ++i)
    archive.Field(particles_.x[i], -kFarthest, kFarthest);
  archive.Fields(particles_.p, -kFarthest, kFarthest);
  archive.Fields(particles_.rescaled, 0, 1e30);
  archive.Fields(particles_.smoothed, 0, 1e30);
  archive.Field(laps_, -(int64_t{1} << 53), int64_t{1} << 53);
  archive.Field(energy_, 0, kMostEnergy);
  archive.Field(smoothed_energy_, 0, kMostEnergy);
  if (archive.loading()) ComputeForces(physics_, particles_);
}

}  // namespace temblor::frenkel_kontorova
