#include "audio-node/time/two_way_fit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "audio-node/time/slope_uncertainty.h"

namespace temblor::node {
namespace {

// The least delay is told by this share of the readings. The very quickest alone will not do: on
// some links a few come well before the rest, as when they find a radio or a timer already awake.
constexpr size_t kReadingsPerQuickOne = 300;
constexpr size_t kFewestQuickOnes = 2;
// The offset passes over this share altogether, since such luck favours one way more than the
// other.
constexpr size_t kReadingsPerOutlier = 500;
// How the lowest are spread is judged from so many.
constexpr size_t kSpacingRank = 16;
constexpr size_t kSharpnessRank = 48;
// The gaps between them overlap, so each is less than a whole piece of evidence.
constexpr double kSharpnessWeight = 0.5;

// Between two clocks that NTP steers, or between a crystal and its own past.
constexpr double kSteeredSlope = 3e-6;

constexpr int kSlopeBisections = 24;
constexpr int kSlopesEachSide = 48;
constexpr double kDeviationsEachSide = 4;

// The readings of one way, with the last one's end as x = 0.
class OneWay {
 public:
  // `sign` is how the slope shows in them.
  OneWay(std::span<const TwoWayReading> readings, LowerEnvelopeFit::Point TwoWayReading::*way,
         double sign)
      : quick_(std::max(kFewestQuickOnes, readings.size() / kReadingsPerQuickOne)),
        outliers_(readings.size() / kReadingsPerOutlier),
        usual_(std::max(kFewestQuickOnes, 2 * outliers_) + 1),
        ranked_(std::min(std::max(kSharpnessRank, outliers_ + usual_), readings.size() / 2)) {
    points_.reserve(readings.size());
    for (const TwoWayReading& reading : readings) {
      points_.push_back({sign * ((reading.*way).x - readings.back().back.x), (reading.*way).y});
    }
  }

  // Ranks the lowest points above a line of that slope. What follows is about those.
  // One slope's order is nearly the next one's, so inserting is several times as fast as a heap.
  void Rank(double slope) {
    slope_ = slope;
    for (size_t i = 1; i < points_.size(); ++i) {
      size_t rank = std::min(i, ranked_);
      const double height = Height(i);
      if (height >= Height(rank - 1)) continue;
      std::swap(points_[i], points_[rank]);
      for (; rank > 0 && height < Height(rank - 1); --rank)
        std::swap(points_[rank], points_[rank - 1]);
    }
  }

  double Floor() const { return MeanHeight(0, quick_); }
  double FloorWithoutOutliers() const { return MeanHeight(outliers_, outliers_ + usual_); }
  // In proportion to how Floor changes with the slope.
  double FloorGradient() const {
    return std::accumulate(points_.begin(), points_.begin() + quick_, 0.0,
                           [](double sum, LowerEnvelopeFit::Point point) { return sum - point.x; });
  }
  // The floor is about as far above the truth as the lowest points are above each other.
  double Spacing() const {
    const size_t rank = std::min(kSpacingRank, ranked_ - 1);
    return (Height(rank) - Height(0)) / rank;
  }
  // How tightly they bunch: their entropy, negated. A wrong slope smears a common delay.
  double Sharpness(double resolution) const {
    double sum = 0;
    for (size_t rank = 2; rank < std::min(kSharpnessRank, ranked_); ++rank) {
      sum -= std::log(Height(rank) - Height(rank - 2) + resolution);
    }
    return sum;
  }

  // Forgets the points that lie more than `margin` above those ranked.
  void Prune(double margin) {
    const double highest = Height(ranked_ - 1) + margin;
    std::erase_if(points_,
                  [&](LowerEnvelopeFit::Point point) { return HeightOf(point) > highest; });
  }

 private:
  double HeightOf(LowerEnvelopeFit::Point point) const { return point.y - slope_ * point.x; }
  double Height(size_t rank) const { return HeightOf(points_[rank]); }
  double MeanHeight(size_t first, size_t end) const {
    double sum = 0;
    for (size_t rank = first; rank < end; ++rank) sum += Height(rank);
    return sum / (end - first);
  }

  size_t quick_;
  size_t outliers_;
  size_t usual_;  // How many after the outliers tell the floor.
  size_t ranked_;
  std::vector<LowerEnvelopeFit::Point> points_;
  double slope_ = 0;
};

struct BothWays {
  explicit BothWays(std::span<const TwoWayReading> readings)
      : there(readings, &TwoWayReading::there, 1), back(readings, &TwoWayReading::back, -1) {}

  void Rank(double slope) {
    there.Rank(slope);
    back.Rank(slope);
  }
  double RoundTrip() const { return there.Floor() + back.Floor(); }

  // Ranks at the slope that leaves the longest round trip, and gives it. A wrong slope makes some
  // readings seem quicker than they were, one way early on and the other way later.
  double RankAtWidest() {
    double slope = 0;
    double step = kSteepestSlope;
    for (int i = 0; i < kSlopeBisections; ++i) {
      Rank(slope);
      slope += std::copysign(step /= 2, there.FloorGradient() + back.FloorGradient());
    }
    Rank(slope);
    return slope;
  }

  OneWay there;
  OneWay back;
};

// How likely the slope is to be `deviation` from the expected one, before any reading. It is taken
// to be an even chance that the clocks are steered alike or run free.
double PriorDensity(double deviation) {
  const auto cauchy = [&](double scale) { return scale / (scale * scale + deviation * deviation); };
  return cauchy(kSteeredSlope) + cauchy(kUsualSlope);
}

// The mean of the slopes within `reach` of `centre`, each weighted by how likely it is. Unlike the
// likeliest, that does not leap when one lucky reading comes or goes.
double MeanSlope(BothWays& ways, double centre, double reach, double spacing, double expected) {
  std::array<double, 2 * kSlopesEachSide + 1> scores{};
  const auto slope_at = [&](int i) {
    return centre + reach * (i - kSlopesEachSide) / kSlopesEachSide;
  };
  for (int i = 0; i < std::ssize(scores); ++i) {
    ways.Rank(slope_at(i));
    const double sharpness = ways.there.Sharpness(spacing / 10) + ways.back.Sharpness(spacing / 10);
    scores[i] = ways.RoundTrip() / spacing + kSharpnessWeight * sharpness +
                std::log(PriorDensity(slope_at(i) - expected));
  }
  const double best = std::ranges::max(scores);
  double sum = 0;
  double weights = 0;
  for (int i = 0; i < std::ssize(scores); ++i) {
    const double weight = std::exp(scores[i] - best);
    sum += weight * slope_at(i);
    weights += weight;
  }
  return sum / weights;
}

}  // namespace

TwoWayFit TwoWayFit::Of(std::span<const TwoWayReading> readings, double expected_slope) {
  BothWays ways(readings);
  const double widest = ways.RankAtWidest();
  const double spacing = std::max((ways.there.Spacing() + ways.back.Spacing()) / 2, 1e-9);
  TwoWayFit fit{.round_trip = ways.RoundTrip(), .uncertainty = 2 * spacing};

  const double span = std::max(readings.back().back.x - readings.front().there.x, 1e-6);
  const SlopeUncertainty slope_uncertainty(fit.uncertainty, span);
  const double centre = std::lerp(expected_slope, widest, slope_uncertainty.weight());
  const double reach =
      kDeviationsEachSide * kUsualSlope * std::sqrt(1 - slope_uncertainty.weight());
  ways.Rank(centre);
  ways.there.Prune(reach * span);
  ways.back.Prune(reach * span);
  fit.slope = MeanSlope(ways, centre, reach, spacing, expected_slope);

  ways.Rank(fit.slope);
  fit.offset = (ways.there.FloorWithoutOutliers() - ways.back.FloorWithoutOutliers()) / 2;
  fit.settled = slope_uncertainty.settled();
  return fit;
}

double LeastRoundTrip(std::span<const TwoWayReading> readings) {
  BothWays ways(readings);
  ways.RankAtWidest();
  return ways.RoundTrip();
}

}  // namespace temblor::node
