#include "engine/models/equations/analysis/event_locator.h"

#include <numeric>

namespace temblor::equations {

double CountFirings(const Simulation& simulation) {
  double count = 0;
  for (const Plan::Event& event : simulation.plan().events) {
    const std::span<const double> fired = simulation.machine()[event.fired];
    count += std::reduce(fired.begin(), fired.end());
  }
  return count;
}

double EventLocator::Try(Simulation& simulation, double span) {
  ++trials_;
  simulation = before_;
  subject_.SetDt(simulation, span);
  simulation.Step();
  return CountFirings(simulation);
}

double EventLocator::Step(Simulation& simulation) {
  before_ = simulation;
  simulation.Step();
  if (CountFirings(simulation) == 0) return 0;

  double firings = 0;
  double left = dt_;
  // A ball that comes to rest bounces infinitely often.
  for (int splits = 0; splits < 4 + simulation.copies(); ++splits) {
    double early = 0;
    double late = left;
    for (int k = 0; k < kBisections; ++k) {
      const double middle = (early + late) / 2;
      (Try(simulation, middle) > 0 ? late : early) = middle;
    }
    firings += Try(simulation, late);
    left -= late;
    before_ = simulation;
    if (Try(simulation, left) == 0) break;
  }
  firings += CountFirings(simulation);
  subject_.SetDt(simulation, dt_);
  return firings;
}

}  // namespace temblor::equations
