#include "engine/models/lattice/forcing.h"

#include <bit>
#include <utility>

#include "engine/core/time.h"
#include "engine/math/portable.h"
#include "engine/math/random.h"
#include "engine/models/lattice/motion.h"

namespace temblor::lattice {

Forcing::Forcing(const Parameters& parameters)
    : steady_(parameters["force"]),
      amplitude_(parameters["drive"]),
      hz_(parameters["drive_hz"]),
      changes_(parameters, {"force", "drive", "drive_hz"}) {}

void Forcing::SplitRuns() {
  phases_.clear();
  for (const auto& [drive, count] : runs_) phases_.insert(phases_.end(), count, drive.phase);
}

void Forcing::JoinRuns() {
  runs_.clear();
  for (size_t particle = 0; particle < phases_.size(); ++particle) {
    const Drive drive = {
        .phase = phases_[particle],
        .half_step = static_cast<uint32_t>(hz_.item(particle) * (0x1p31 / kTickRate)),
        .steady = steady_.item(particle),
        .amplitude = amplitude_.item(particle)};
    if (runs_.empty() || runs_.back().drive != drive) runs_.push_back({drive});
    ++runs_.back().count;
  }
}

void Forcing::MoveStart(uint64_t seed) {
  SplitRuns();
  for (size_t particle = 0; particle < phases_.size(); ++particle) {
    Random random(seed ^ std::bit_cast<uint64_t>(hz_.item(particle)));
    phases_[particle] = static_cast<uint32_t>(random.Next());
  }
  JoinRuns();
}

void Forcing::Changed(const Shape& shape) {
  if (!changes_.Fired()) return;
  if (std::exchange(shape_, shape) != shape || force_.empty()) force_ = Field(shape);
  int driven = 0;
  for (int particle = 0; particle < shape.count(); ++particle) {
    force_[particle] = steady_.item(particle);
    if (amplitude_.item(particle) != 0) driven = particle + 1;
  }
  SplitRuns();
  phases_.resize(driven);
  JoinRuns();
}

const Field& Forcing::Advance() {
  // Runs that are in step share one sine.
  uint32_t last_middle = 0;
  double sine = 0;
  double* force = force_.data();
  for (auto& [drive, count] : runs_) {
    const uint32_t middle = drive.phase + drive.half_step;
    drive.phase = middle + drive.half_step;
    if (drive.amplitude != 0) {
      if (middle != last_middle) sine = portable::SinPi(middle * 0x1p-31);
      last_middle = middle;
      Fill({force, count}, drive.steady + drive.amplitude * sine);
    }
    force += count;
  }
  return force_;
}

void Forcing::Transfer(StateArchive& archive) {
  SplitRuns();
  archive.Fields(phases_);
  if (archive.loading()) JoinRuns();
}

}  // namespace temblor::lattice
