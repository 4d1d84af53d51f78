#include "engine/models/standard-map/analysis.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <absl/strings/str_format.h>

namespace temblor::standard_map {
namespace {

// The gap between an orbit and one that starts very slightly faster.
class Tangent {
 public:
  // Follows the step that `orbit` is about to take. Tells whether the two changed places, which on
  // a curve that goes round the cylinder they never do, and on an island twice in every swing.
  bool Step(const Orbit& orbit, double k) {
    const bool was_ahead = dx_ >= 0;
    dp_ += k * portable::CosPi(orbit.x()) * dx_;
    dx_ += dp_;
    if (const double size = Size(); size > 1e100) {
      growth_ += portable::Log(size);
      dx_ /= size;
      dp_ /= size;
    }
    return was_ahead != (dx_ >= 0);
  }

  // The logarithm of how far the gap has grown.
  double Growth() const { return growth_ + portable::Log(Size()); }

 private:
  double Size() const { return std::abs(dx_) + std::abs(dp_); }

  double dx_ = 0;
  double dp_ = 1;
  double growth_ = 0;
};

// Means per step, through a smooth window: on a regular orbit they converge far faster than plain
// ones.
struct Means {
  double velocity = 0;  // p, never wrapped.
  double speed = 0;     // |p|
  double swaps = 0;     // See Tangent::Step.
};

// Turns or swings in a step.
double RegularPitch(const Means& means) {
  const double drift = std::abs(Wrap(means.velocity));
  const bool goes_round = drift > 0.01 * means.speed && std::abs(means.velocity) < 4;
  return (goes_round ? drift : means.swaps) / 2;
}

double CentsApart(double a_hz, double b_hz) {
  return 1200 * std::abs(portable::Log(std::max(a_hz, 1e-9) / b_hz)) / std::numbers::ln2;
}

// From 0 to 1: evenly spaced, and closer together where audio pitches are.
std::vector<double> SpeedsToTry() {
  std::vector<double> speeds = {0};
  for (int i = 1; i <= 64; ++i) {
    speeds.push_back((i - 1e-6) / 64);
    speeds.push_back(portable::Pow(2, -i / 4.0));
  }
  std::sort(speeds.begin(), speeds.end());
  return speeds;
}

// Narrows down the p0 between two whose pitches lie on either side of the one wanted.
Orbit Bisect(const Experiment& experiment, double pitch_hz, Analysis slow, Orbit fast) {
  for (int halving = 0; halving < 30; ++halving) {
    const Analysis middle = experiment.Analyze({fast.x(), (slow.start.p() + fast.p()) / 2});
    if ((middle.pitch_hz < pitch_hz) == (slow.pitch_hz < pitch_hz)) {
      slow = middle;
    } else {
      fast = middle.start;
    }
  }
  return fast;
}

}  // namespace

std::string NameOf(OrbitKind kind) {
  if (kind == OrbitKind::kRotating) return "rotating";
  return kind == OrbitKind::kIsland ? "island" : "chaotic";
}

Analysis Experiment::Analyze(const Orbit& start) const {
  const auto count = static_cast<double>(steps);
  Orbit orbit = start;
  Tangent tangent;
  double velocity = start.p();
  bool swapped = false;
  Means means;
  for (int64_t step = 0; step < steps; ++step) {
    const bool swap = tangent.Step(orbit, k);
    swapped |= swap;
    velocity += orbit.Kick(k);
    orbit.Step(k);

    const double along = (static_cast<double>(step) + 0.5) / count;
    const double arch = along * (1 - along);
    const double weight = 630 * arch * arch * arch * arch / count;  // These sum to 1.
    means.velocity += weight * velocity;
    means.speed += weight * std::abs(orbit.p());
    means.swaps += swap ? weight : 0;
  }

  const double lyapunov = tangent.Growth() / count;
  // On a regular orbit the gap grows in proportion to the steps, which is far short of their cube.
  if (tangent.Growth() > 3 * portable::Log(count)) {
    return {start, OrbitKind::kChaotic, means.speed / 2 * rate_hz, lyapunov};
  }
  // A pendulum at rest swings at no pitch.
  const double pitch_hz = means.speed == 0 ? 0 : RegularPitch(means) * rate_hz;
  return {start, swapped ? OrbitKind::kIsland : OrbitKind::kRotating, pitch_hz, lyapunov};
}

absl::StatusOr<Analysis> Experiment::FindPitch(double pitch_hz, double x0) const {
  // A hundred cycles give the pitch well enough to search by.
  const double enough = std::min(std::max(100 * rate_hz / pitch_hz, 1e4), 1e5);
  const Experiment quick = {k, rate_hz, static_cast<int64_t>(enough)};
  std::optional<Analysis> nearest;
  const auto note = [&](const Analysis& found) {
    if (found.kind == OrbitKind::kChaotic) return;
    if (!nearest ||
        CentsApart(found.pitch_hz, pitch_hz) < CentsApart(nearest->pitch_hz, pitch_hz)) {
      nearest = found;
    }
  };

  // Every rotating orbit crosses any line of constant x, and the main islands lie on the other two.
  for (const double x : {x0, -1.0, 0.0}) {
    std::optional<Analysis> last;
    for (const double p : SpeedsToTry()) {
      const Analysis here = quick.Analyze({x, p});
      note(here);
      if (last && (last->pitch_hz < pitch_hz) != (here.pitch_hz < pitch_hz)) {
        const Analysis found = Analyze(Bisect(quick, pitch_hz, *last, here.start));
        if (found.kind != OrbitKind::kChaotic && CentsApart(found.pitch_hz, pitch_hz) <= 2) {
          return found;
        }
        note(found);
      }
      last = here;
    }
  }
  return absl::NotFoundError(absl::StrCat(
      absl::StrFormat("found no regular orbit of %g Hz at k = %g; ", pitch_hz, k),
      nearest ? absl::StrFormat("the nearest was %.1f Hz", nearest->pitch_hz) : "all were chaotic",
      ". A smaller k has more pitches"));
}

}  // namespace temblor::standard_map
