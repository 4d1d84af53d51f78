#include "engine/models/lattice/network.h"

#include <cmath>

#include "engine/core/time.h"
#include "engine/models/lattice/info.h"

namespace temblor::lattice {
namespace {

// Verlet's energy wobbles by (ω·step)²/4, so this many radians a step keep it within 0.1%.
constexpr double kMaxRadiansPerStep = 0.06;

// Pushes add up to no more than this, and the springs cannot then make it ten times as much.
constexpr double kMaxPushedVelocity = 1e5;

// How far a seed displaces a particle, in spacings.
constexpr double kStartReach = 0.2;

template <typename Array>
void Rearrange(Array& values, const Shape& from, const Shape& to, Array fresh) {
  if (values.empty()) return;
  for (int particle = 0; particle < from.count(); ++particle) {
    if (const auto index = from.IndexIn(to, particle)) fresh[*index] = values[particle];
  }
  values = std::move(fresh);
}

}  // namespace

int Substeps(int directions, double stiffest, double lightest) {
  const double fastest = std::sqrt(4.0 * directions * stiffest * kTempo / lightest);
  return 1 + static_cast<int>(fastest / (kTickRate * kMaxRadiansPerStep));
}

Network::Network(const Parameters& parameters, uint64_t seed)
    : controls_{parameters},
      sides_{parameters},
      medium_changes_(parameters, {"mass", "stiffness"}),
      shape_(Shape::Of(sides_)),
      forcing_(parameters),
      held_(shape_.count()),
      crossed_(shape_.count()),
      random_(seed) {
  Changed();
  constexpr std::array<const char*, kAxes> kStarts = {"displace", "displace_y", "displace_z"};
  for (int axis = 0; axis < kAxes; ++axis) {
    const Value& start = parameters[kStarts[axis]];
    Field& u = motions_[axis].displacement;
    for (size_t particle = 0; particle < u.size(); ++particle) u[particle] = start.item(particle);
    previous_[axis] = u;
  }
}

void Network::MoveStart(Random& random) {
  for (int axis = 0; axis < kAxes; ++axis) {
    for (double& u : motions_[axis].displacement) u += random.Between(-kStartReach, kStartReach);
    previous_[axis] = motions_[axis].displacement;
  }
  forcing_.MoveStart(random.Next());
}

void Network::Changed() {
  if (const Shape shape = Shape::Of(sides_); shape != shape_) Resize(shape);
  ChooseAxes();
  if (medium_changes_.Fired()) BuildMedium();
  medium_.springs.cubic = controls_.cubic.number;
  medium_.damping = controls_.damping.number;
  forcing_.Changed(shape_);
  force_axis_ = controls_.force_axis.integer();
  paused_ = controls_.paused.on();
}

// The particles that remain move on as they were, and new ones join at rest.
void Network::Resize(const Shape& shape) {
  for (int axis = 0; axis < kAxes; ++axis) {
    for (Field* field :
         {&motions_[axis].displacement, &motions_[axis].velocity, &previous_[axis]}) {
      Rearrange(*field, shape_, shape, Field(shape));
    }
  }
  for (std::vector<uint8_t>* flags : {&held_, &crossed_}) {
    Rearrange(*flags, shape_, shape, std::vector<uint8_t>(shape.count()));
  }
  shape_ = shape;
}

void Network::ChooseAxes() {
  const string_view axes = kAxisSets[controls_.axes.integer()];
  for (int axis = 0; axis < kAxes; ++axis) {
    const bool free = axes.find("xyz"[axis]) != string_view::npos;
    if (free == Moves(axis)) continue;
    previous_[axis] = free ? Field(shape_) : Field();
    motions_[axis] = {previous_[axis], previous_[axis]};
  }
}

void Network::BuildMedium() {
  medium_.springs = Springs(shape_, controls_.stiffness);
  medium_.mobility = medium_.inertia = Field(shape_);
  double lightest = controls_.mass.item(0);
  for (int particle = 0; particle < shape_.count(); ++particle) {
    medium_.mobility[particle] = Mobility(particle);
    medium_.inertia[particle] = 0.5 / kTempo * controls_.mass.item(particle);
    lightest = std::min(lightest, controls_.mass.item(particle));
  }
  medium_.substeps =
      Substeps(static_cast<int>(medium_.springs.links.size()), medium_.springs.stiffest, lightest);
}

void Network::Advance() {
  const Field* const force = paused_ ? nullptr : &forcing_.Advance();
  std::fill(crossed_.begin(), crossed_.end(), 0);
  for (int axis = 0; axis < kAxes; ++axis) {
    if (Moves(axis) && !paused_) {
      Integrate(medium_, axis == force_axis_ ? force : nullptr, motions_[axis]);
    }
    FindCrossings(motions_[axis].displacement, previous_[axis], crossings_[axis]);
    for (const int particle : crossings_[axis]) crossed_[particle] |= 1 << axis;
  }
}

void Network::Grab(int particle) {
  held_[particle] = 1;
  medium_.mobility[particle] = Mobility(particle);
  for (int axis = 0; axis < kAxes; ++axis) {
    if (Moves(axis)) motions_[axis].velocity[particle] = 0;
  }
}

void Network::Drag(int particle, const Triple& displacement) {
  Grab(particle);
  for (int axis = 0; axis < kAxes; ++axis) {
    if (Moves(axis)) motions_[axis].displacement[particle] = displacement[axis];
  }
}

void Network::Release(int particle) {
  held_[particle] = 0;
  medium_.mobility[particle] = Mobility(particle);
}

void Network::Push(int particle, const Triple& velocity) {
  if (Held(particle)) return;
  for (int axis = 0; axis < kAxes; ++axis) {
    if (!Moves(axis)) continue;
    double& v = motions_[axis].velocity[particle];
    v = std::clamp(v + velocity[axis], -kMaxPushedVelocity, kMaxPushedVelocity);
  }
}

void Network::Kick(double strength) {
  for (int particle = 0; particle < shape_.count(); ++particle) {
    Triple velocity{};
    for (double& part : velocity) part = random_.Between(-strength, strength);
    Push(particle, velocity);
  }
}

void Network::Transfer(StateArchive& archive) {
  for (auto& [u, v] : motions_) {
    if (u.empty()) continue;
    archive.Fields(u, -kMaxDisplacement, kMaxDisplacement);
    archive.Fields(v, -10 * kMaxPushedVelocity, 10 * kMaxPushedVelocity);
  }
  archive.Fields(held_, 0, 1);
  archive.Fields(crossed_, 0, (1 << kAxes) - 1);
  forcing_.Transfer(archive);
  random_.Transfer(archive);
  if (!archive.loading()) return;
  for (int axis = 0; axis < kAxes; ++axis) previous_[axis] = motions_[axis].displacement;
  for (int particle = 0; particle < shape_.count(); ++particle) {
    medium_.mobility[particle] = Mobility(particle);
  }
}

}  // namespace temblor::lattice
