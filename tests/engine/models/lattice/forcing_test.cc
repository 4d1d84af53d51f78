#include "engine/models/lattice/forcing.h"

#include <gtest/gtest.h>

#include "engine/math/portable.h"
#include "engine/math/random.h"
#include "tests/engine/models/lattice/played_lattice.h"

namespace temblor::lattice {
namespace {

TEST(LatticeForcing, GivesEachParticleItsOwnDriveAsRunsSplitAndJoin) {
  constexpr int kParticles = 30;
  PlayedLattice web("nx = 30\ndrive = 1");
  Parameters parameters = web.engine().part(0).parameters();
  const Shape shape = Shape::Of({parameters});
  Forcing forcing(parameters);
  std::array<uint32_t, kParticles> phases{};
  Random random(1);
  for (int tick = 0; tick < 300; ++tick) {
    const char* name = std::array{"force", "drive", "drive_hz"}[random.Below(3)];
    std::vector<double>& items = parameters.at(parameters.RowOf(name)).items;
    // The last particle stays driven, so that no phase is forgotten.
    items.resize(random.Below(kParticles), random.Below(3));
    forcing.Changed(shape);

    const Field& force = forcing.Advance();
    for (int i = 0; i < kParticles; ++i) {
      const auto half_step =
          static_cast<uint32_t>(parameters["drive_hz"].item(i) * (0x1p31 / kTickRate));
      const double sine = portable::SinPi((phases[i] + half_step) * 0x1p-31);
      phases[i] += 2 * half_step;
      ASSERT_EQ(force[i], parameters["force"].item(i) + parameters["drive"].item(i) * sine);
    }
  }
}

}  // namespace
}  // namespace temblor::lattice
