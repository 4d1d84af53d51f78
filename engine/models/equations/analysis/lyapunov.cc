#include "engine/models/equations/analysis/lyapunov.h"

#include <cmath>
#include <numeric>

#include "engine/math/portable.h"
#include "engine/models/equations/analysis/event_locator.h"
#include "engine/models/equations/analysis/separation.h"

namespace temblor::equations {
namespace {

constexpr size_t kMostBatches = 32;
// To grow more within a few steps, the two orbits have passed on either side of an edge.
constexpr double kLargestSmoothGrowth = 1e4;
constexpr double kWantedPrecision = 0.003;

// An orbit and its neighbour. They draw the same noise, since that goes by the step's number.
class OrbitPair {
 public:
  OrbitPair(Subject& subject, const Survey& survey, const Separation& separation, bool locate)
      : subject_(subject),
        orbit_(survey.after_transient),
        neighbour_(orbit_),
        separation_(separation) {
    if (locate) locator_.emplace(subject, survey.dt);
    separation_.Apply(orbit_, neighbour_);
  }

  // Gives the logarithm of the separation's growth, and brings it back to its size.
  double Advance(int steps) {
    const bool together = locator_ ? StepWithinEvents(steps) : StepWhole(steps);
    const double growth = separation_.Measure(orbit_, neighbour_);
    spent_ns_ += 2 * steps * subject_.step_ns() + 30 + 3 * subject_.state_count();
    // An edge is met once in a while, but a steep map is steep in every step.
    const bool jumped = !(growth < kLargestSmoothGrowth);
    const bool at_edge = !std::exchange(jumped_, jumped) && jumped;
    const bool counts = together && !at_edge && growth > 0 && std::isfinite(growth);
    erasures_ += growth == 0;
    if (counts) separation_.Turn();
    if (!counts || jumped) neighbour_ = orbit_;
    separation_.Apply(orbit_, neighbour_);
    return counts ? portable::Log(growth) : 0;
  }

  double spent_ns() const {
    return spent_ns_ + (locator_ ? 2 * subject_.step_ns() * locator_->trials() : 0);
  }
  int64_t erasures() const { return erasures_; }

 private:
  // These tell whether the same happened to both.
  bool StepWhole(int steps) {
    bool together = true;
    for (int step = 0; step < steps; ++step) {
      if (orbit_.Step()) together = false;
      if (neighbour_.Step()) together = false;
      if (CountFirings(orbit_) != CountFirings(neighbour_)) together = false;
    }
    return together;
  }
  bool StepWithinEvents(int steps) {
    double lead = 0;
    for (int step = 0; step < steps; ++step) {
      lead += locator_->Step(orbit_);
      lead -= locator_->Step(neighbour_);
    }
    spent_ns_ += steps * subject_.step_ns();
    return lead == 0 && orbit_.restarts() == neighbour_.restarts();
  }

  Subject& subject_;
  Simulation orbit_;
  Simulation neighbour_;
  Separation separation_;
  std::optional<EventLocator> locator_;
  bool jumped_ = false;
  int64_t erasures_ = 0;
  double spent_ns_ = 0;
};

// Each batch is the growth in `steps`. In the first few, the separation still seeks its direction.
Exponent MeanOfBatches(std::span<const double> batches, int64_t steps) {
  batches = batches.subspan(batches.size() / 8);
  const auto count = static_cast<double>(batches.size());
  const double mean = std::accumulate(batches.begin(), batches.end(), 0.0) / count;
  double squares = 0;
  for (const double batch : batches) squares += (batch - mean) * (batch - mean);
  return {mean / steps, std::sqrt(squares / count / std::max(count - 1, 1.0)) / steps,
          steps * std::ssize(batches)};
}

// A rough figure from many cycles is better than an exact one from a few.
bool CanAffordLocating(const Subject& subject, const Survey& survey, double ns) {
  const double firings =
      std::accumulate(survey.firings.begin(), survey.firings.end(), 0.0) / survey.measured_steps;
  const double step_ns = subject.step_ns() * (3 + 4 * EventLocator::kBisections * firings);
  return ns / step_ns >= 10 * survey.TypicalPeriod().value_or(1000);
}

}  // namespace

std::optional<Exponent> MeasureExponent(Subject& subject, const Survey& survey,
                                        const Effort& effort) {
  const Separation separation(subject.system(), survey);
  if (separation.empty()) return std::nullopt;
  const bool resets = subject.has_flows() && subject.has_resets();
  const bool locate =
      resets && subject.can_split_steps() && CanAffordLocating(subject, survey, effort.ns);
  OrbitPair pair(subject, survey, separation, locate);

  const int stride = subject.has_flows() ? 4 : 1;
  const int64_t longest = effort.steps ? survey.measured_steps : 64 * survey.measured_steps;
  std::vector<double> batches;
  int64_t batch_steps = stride;
  for (int64_t steps = 0; steps + batch_steps <= longest; steps += batch_steps) {
    if (!effort.steps && batches.size() >= 8 && pair.spent_ns() > effort.ns) break;
    if (batches.size() == kMostBatches) {
      const Exponent so_far = MeanOfBatches(batches, batch_steps);
      const bool precise = so_far.error < kWantedPrecision * std::abs(so_far.per_step) ||
                           (std::abs(so_far.per_step) + so_far.error) * so_far.steps < 2;
      if (!effort.steps && precise && steps >= survey.measured_steps / 2) break;
      for (size_t k = 0; k < kMostBatches / 2; ++k)
        batches[k] = batches[2 * k] + batches[2 * k + 1];
      batches.resize(kMostBatches / 2);
      batch_steps *= 2;
      if (steps + batch_steps > longest) break;
    }
    double& batch = batches.emplace_back();
    for (int64_t step = 0; step < batch_steps; step += stride) batch += pair.Advance(stride);
  }

  Exponent exponent = MeanOfBatches(batches, batch_steps);
  exponent.rough = resets && !locate;
  // Rounding can wipe it out by chance, once in many millions of steps.
  if (pair.erasures() > 1 + exponent.steps / 10'000'000) return std::nullopt;
  return exponent;
}

}  // namespace temblor::equations
