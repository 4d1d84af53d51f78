#include "engine/models/lattice/forcing.h"

#include <bit>

#include "engine/core/time.h"
#include "engine/math/portable.h"
#include "engine/math/random.h"

namespace temblor::lattice {

Forcing::Forcing(const Parameters& parameters)
    : steady_(parameters["force"]),
      amplitude_(parameters["drive"]),
      hz_(parameters["drive_hz"]),
      changes_(parameters, {"force", "drive"}) {}

void Forcing::MoveStart(uint64_t seed) {
  for (size_t particle = 0; particle < phases_.size(); ++particle) {
    Random random(seed ^ std::bit_cast<uint64_t>(hz_.item(particle)));
    phases_[particle] = static_cast<uint32_t>(random.Next());
  }
}

void Forcing::Changed(const Shape& shape) {
  if (!changes_.Fired()) return;
  force_ = Field(shape);
  int driven = 0;
  for (int particle = 0; particle < shape.count(); ++particle) {
    force_[particle] = steady_.item(particle);
    if (amplitude_.item(particle) != 0) driven = particle + 1;
  }
  phases_.resize(driven);
}

const Field& Forcing::Advance() {
  // Particles that are driven alike share one sine.
  uint32_t last_middle = 0;
  double sine = 0;
  for (size_t particle = 0; particle < phases_.size(); ++particle) {
    const auto half_step = static_cast<uint32_t>(hz_.item(particle) * (0x1p31 / kTickRate));
    const uint32_t middle = phases_[particle] + half_step;
    phases_[particle] = middle + half_step;
    const double amplitude = amplitude_.item(particle);
    if (amplitude == 0) continue;
    if (middle != last_middle) sine = portable::SinPi(middle * 0x1p-31);
    last_middle = middle;
    force_[particle] = steady_.item(particle) + amplitude * sine;
  }
  return force_;
}

}  // namespace temblor::lattice
