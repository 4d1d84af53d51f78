#include "engine/synthesis/vbap_panner.h"

#include <algorithm>
#include <numeric>

#include "engine/math/random.h"
#include "engine/room/advice.h"
#include "tests/support/checks.h"

namespace temblor {
namespace {

using test::Must;
using testing::DoubleNear;
using testing::Pointwise;

Layout SpeakersAt(const std::vector<Point>& positions) {
  Layout layout;
  for (const Point& position : positions)
    layout.push_back({static_cast<int>(layout.size()) + 1, position});
  return layout;
}

std::vector<Point> Rings(const std::vector<std::pair<int, double>>& counts_and_elevations) {
  std::vector<Point> positions;
  for (const auto& [count, elevation] : counts_and_elevations) {
    for (int k = 0; k < count; ++k) positions.push_back(Point::At(360.0 * k / count, elevation));
  }
  return positions;
}

std::vector<Point> Grid(Point corner, Point across, Point up, int columns, int rows) {
  std::vector<Point> positions;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column)
      positions.push_back(corner + column * across + row * up);
  }
  return positions;
}

std::vector<double> GainsOf(const Vbap& vbap, size_t speakers, Point direction, double spread = 0) {
  VbapPanner panner{{std::shared_ptr<const Vbap>(), &vbap}, std::vector<int>(speakers), 0};
  std::iota(panner.rows.begin(), panner.rows.end(), 0);
  PannedVoices voice{.count = 1};
  voice.placement.resize(1);
  voice.placement.SetIn3d(true);
  for (auto* array : {&voice.x, &voice.y, &voice.z, &voice.arriving}) array->resize(1);
  voice.x[0] = static_cast<float>(direction.x);
  voice.y[0] = static_cast<float>(direction.y);
  voice.z[0] = static_cast<float>(direction.z);
  voice.arriving[0] = 1;
  voice.placement.spread[0] = static_cast<float>(spread);
  CornerGains corners;
  corners.Reserve(1);
  GainMatrix wide;
  wide.Reserve(static_cast<int>(speakers), 1);
  panner.Pan(voice, corners);
  panner.Spread(voice, corners, wide);

  std::vector<double> gains(speakers);
  for (int speaker = 0; speaker < std::ssize(gains); ++speaker)
    gains[speaker] = *wide.at(speaker, 0);
  for (const auto& [speaker, shares] : vbap.triangles()[corners.triangles[0]].players) {
    for (int k = 0; k < 3; ++k) gains[speaker] += shares[k] * *corners.gains.at(k, 0);
  }
  return gains;
}

std::vector<double> GainsOf(const std::vector<Point>& positions, Point direction,
                            double spread = 0) {
  return GainsOf(Must(Vbap::Create(SpeakersAt(positions))), positions.size(), direction, spread);
}

Point AnyDirection(Random& random) {
  return Point::At(random.Between(-180, 180),
                   std::asin(random.Between(-1, 1)) * 180 / portable::kPi);
}

double Apart(const std::vector<double>& a, const std::vector<double>& b) {
  double most = 0;
  for (size_t i = 0; i < a.size(); ++i) most = std::max(most, std::abs(a[i] - b[i]));
  return most;
}

// Those that leave holes or have flat faces, and then random ones of every size and reach.
std::vector<std::vector<Point>> AwkwardAndRandomLayouts() {
  std::vector<Point> semicircle;
  for (int angle = -90; angle <= 90; angle += 30) semicircle.push_back(Point::At(angle, 0));
  std::vector<std::vector<Point>> layouts = {
      {Point::At(0, 0)},
      {Point::At(0, 90)},
      {Point::At(0, 90), Point::At(0, -90)},
      {Point::At(-30, 0), Point::At(30, 0)},
      {Point::At(-90, 0), Point::At(90, 0)},
      {Point::At(0, 0), Point::At(0, 10)},
      {Point::At(20, 0, 1), Point::At(20, 0, 3)},
      {Point::At(0, 0), Point::At(0, 90), Point::At(180, 0), Point::At(0, -90)},
      semicircle,
      Rings({{8, 0}}),
      Rings({{5, 50}}),
      Rings({{4, -35}, {4, 35}}),
      Rings({{12, 0}, {12, 30}, {6, 60}, {1, 90}}),
      Rings({{64, 0}, {64, 20}, {64, 40}, {64, 60}}),
      Grid({-3, 2, 0}, {1, 0, 0}, {0, 0, 1}, 7, 4),
      Grid({-3, -3, 2}, {2, 0, 0}, {0, 2, 0}, 4, 4),
      Grid({-1, -9, 0}, {2, 0, 0}, {0, 3, 0}, 2, 7)};
  Random random(14);
  for (int seed = 0; seed < 120; ++seed) {
    std::vector<Point>& positions = layouts.emplace_back(1 + random.Below(seed % 2 == 0 ? 6 : 40));
    const Point towards = (seed % 3) * random.Unit() * AnyDirection(random);
    for (Point& position : positions) {
      position = AnyDirection(random) + towards;
      // On a grid of angles, many speakers lie in one plane.
      if (seed % 4 == 1)
        position = Point::At(30 * std::round(position.angle() / 30),
                             30 * std::round(position.elevation() / 30));
    }
  }
  return layouts;
}

TEST(Vbap, IsPulkkisLawWhereTrianglesEncloseTheListener) {
  Random random(1);
  for (int seed = 0; seed < 20; ++seed) {
    std::vector<Point> positions = Rings({{4, 0}, {1, 90}, {1, -90}});
    positions.resize(6 + seed, {0, 0, 0});
    for (Point& position : positions) position = Unit(position + 0.3 * AnyDirection(random));
    const Vbap vbap = Must(Vbap::Create(SpeakersAt(positions)));
    for (int trial = 0; trial < 50; ++trial) {
      const Point direction = AnyDirection(random);
      const std::vector<double> gains = GainsOf(vbap, positions.size(), direction);
      std::vector<Point> corners;
      Point sum;
      for (size_t i = 0; i < gains.size(); ++i) {
        if (gains[i] > 0) corners.push_back(positions[i]);
        sum = sum + gains[i] * positions[i];
      }
      EXPECT_LT((Unit(sum) - direction).distance(), 1e-6);
      // They are a face of the hull: no speaker lies beyond it.
      ASSERT_EQ(corners.size(), 3);
      const Point normal = Cross(corners[1] - corners[0], corners[2] - corners[0]);
      for (const Point& other : positions)
        EXPECT_LT(Dot(normal, other - corners[0]) * Dot(normal, corners[0]), 1e-12);
    }
  }
}

TEST(Vbap, PowersAddUpToOneInEveryDirection) {
  Random random(2);
  for (const std::vector<Point>& positions : AwkwardAndRandomLayouts()) {
    const Vbap vbap = Must(Vbap::Create(SpeakersAt(positions)));
    std::vector<Point> directions = Rings({{8, 0}, {8, 45}, {1, 90}, {1, -90}});
    for (int trial = 0; trial < 100; ++trial) directions.push_back(AnyDirection(random));
    for (const Point& direction : directions) {
      const double spread = random.Below(2) * random.Between(0, 360);
      const std::vector<double> gains = GainsOf(vbap, positions.size(), direction, spread);
      ASSERT_NEAR(std::inner_product(gains.begin(), gains.end(), gains.begin(), 0.0), 1, 1e-5);
    }
  }
}

// A jump would stay as large however often the stretch around it is halved.
TEST(Vbap, GainsAreContinuousAlongAnyPath) {
  Random random(3);
  for (const std::vector<Point>& positions : AwkwardAndRandomLayouts()) {
    const Vbap vbap = Must(Vbap::Create(SpeakersAt(positions)));
    const Point from = AnyDirection(random);
    const Point sideways = Unit(Cross(from, AnyDirection(random)));
    const double widest = random.Below(2) * 360;
    const auto gains_at = [&](double turns) {
      const Point direction =
          portable::CosPi(2 * turns) * from + portable::SinPi(2 * turns) * sideways;
      return GainsOf(vbap, positions.size(), direction, widest * turns);
    };
    for (int stretch = 0; stretch < 40; ++stretch) {
      double low = stretch / 40.0, high = (stretch + 1) / 40.0;
      for (int halving = 0; halving < 20; ++halving) {
        const double middle = (low + high) / 2;
        const std::vector<double> there = gains_at(middle);
        (Apart(gains_at(low), there) > Apart(there, gains_at(high)) ? high : low) = middle;
      }
      ASSERT_LT(Apart(gains_at(low), gains_at(high)), 1e-3) << positions.size() << " speakers";
    }
  }
}

TEST(Vbap, AMirroredLayoutGivesMirroredGainsInAnyOrder) {
  const auto mirrored = [](Point point) { return Point{-point.x, point.y, point.z}; };
  Random random(4);
  for (const std::vector<Point>& positions : AwkwardAndRandomLayouts()) {
    std::vector<size_t> order(positions.size());
    std::iota(order.begin(), order.end(), 0);
    for (int i = 1; i < std::ssize(order); ++i) std::swap(order[i], order[random.Below(i + 1)]);
    std::vector<Point> reordered, opposite;
    for (const size_t i : order) reordered.push_back(positions[i]);
    std::ranges::transform(positions, std::back_inserter(opposite), mirrored);
    const Vbap vbap = Must(Vbap::Create(SpeakersAt(positions)));
    const Vbap in_other_order = Must(Vbap::Create(SpeakersAt(reordered)));
    const Vbap in_mirror = Must(Vbap::Create(SpeakersAt(opposite)));
    for (int trial = 0; trial < 50; ++trial) {
      const Point direction = AnyDirection(random);
      const double spread = trial % 2 * random.Between(0, 360);
      const std::vector<double> gains = GainsOf(vbap, order.size(), direction, spread);
      ASSERT_LT(Apart(gains, GainsOf(in_mirror, order.size(), mirrored(direction), spread)), 1e-5);
      const std::vector<double> others = GainsOf(in_other_order, order.size(), direction, spread);
      for (size_t i = 0; i < order.size(); ++i) ASSERT_NEAR(others[i], gains[order[i]], 1e-6);
    }
  }
}

TEST(Vbap, AVoiceInASpeakerPlaysFromThatAlone) {
  const std::vector<Point> dome = Rings({{12, 0}, {12, 30}, {6, 60}});
  const Vbap vbap = Must(Vbap::Create(SpeakersAt(dome)));
  for (size_t i = 0; i < dome.size(); ++i) {
    const std::vector<double> gains = GainsOf(vbap, dome.size(), dome[i]);
    EXPECT_NEAR(gains[i], 1, 1e-7);
    EXPECT_EQ(std::ranges::count(gains, 0), dome.size() - 1);
  }
}

TEST(Vbap, NeighboursShareAVirtualSpeaker) {
  const std::vector<Point> cube = Rings({{4, -35}, {4, 35}});
  EXPECT_THAT(GainsOf(cube, Point::At(45, 0)),
              Pointwise(DoubleNear(1e-6), {0.5, 0.5, 0.0, 0.0, 0.5, 0.5, 0.0, 0.0}));
  // Halfway up from the front speaker, that and the pole have one gain, and the pole's is halved.
  const double scale = 1 / std::sqrt(3.0);
  EXPECT_THAT(GainsOf(Rings({{4, 0}}), Point::At(0, 45)),
              Pointwise(DoubleNear(1e-6), {1.5 * scale, 0.5 * scale, 0.5 * scale, 0.5 * scale}));
  const std::vector<Point> doubled = {Point::At(0, 0, 1), Point::At(0, 0, 2), Point::At(120, 0),
                                      Point::At(240, 0)};
  EXPECT_THAT(GainsOf(doubled, Point::At(0, 0)),
              Pointwise(DoubleNear(1e-6), {std::sqrt(0.5), std::sqrt(0.5), 0.0, 0.0}));
}

TEST(Vbap, ARingThatIsNotQuiteLevelKeepsAVoiceOnItsSide) {
  std::vector<Point> ring;
  for (const double elevation : {-1.0, -1.5, 2.0, 0.5, 1.0, -2.0, 1.5, -0.5})
    ring.push_back(Point::At(45 * static_cast<double>(ring.size()), elevation));
  const std::vector<double> gains = GainsOf(ring, Point::At(22.5, 0));
  EXPECT_NEAR(gains[0], std::sqrt(0.5), 0.01);
  EXPECT_LT(gains[4], 0.02);
}

TEST(Vbap, SpreadWidensAVoiceSteadilyUntilAllSpeakersAreAlike) {
  const std::vector<Point> dome = Rings({{12, 0}, {8, 35}, {4, 70}});
  double last_focus = 2;
  for (const double spread : {0, 15, 45, 90, 180, 270, 360}) {
    const std::vector<double> gains = GainsOf(dome, dome[0], spread);
    double focus = 0;
    for (size_t i = 0; i < dome.size(); ++i) focus += gains[i] * gains[i] * Dot(dome[i], dome[0]);
    EXPECT_LT(focus, last_focus - 1e-3) << spread;
    last_focus = focus;
  }
  EXPECT_EQ(GainsOf(dome, dome[0], 90)[6], 0);
  EXPECT_THAT(GainsOf(dome, Point::At(10, -60), 360),
              testing::Each(DoubleNear(1 / std::sqrt(24.0), 1e-6)));
}

TEST(Vbap, DbapIsAdvisedWhereTheSpeakersDoNotSurroundOneListener) {
  const auto advice = [](const std::vector<Point>& positions) {
    const Layout layout = SpeakersAt(positions);
    return WhyDbapSuits(layout, Triangulate(layout)).value_or("none");
  };
  EXPECT_THAT(advice(Grid({-3, 2, 0}, {1, 0, 0}, {0, 0, 1}, 7, 4)),
              testing::HasSubstr("247° of the horizon"));
  EXPECT_THAT(advice(Grid({-1, -9, 0}, {2, 0, 0}, {0, 3, 0}, 2, 7)),
              testing::HasSubstr("from 1 to 9.06 m"));
  EXPECT_THAT(advice(Grid({-3, -3, 3}, {2, 0, 0}, {0, 2, 0}, 4, 4)),
              testing::HasSubstr("overhead"));
  EXPECT_THAT(advice({Point::At(0, 0, 1), Point::At(0, 0, 2)}),
              testing::HasSubstr("1 and 2 are in one direction"));
  EXPECT_EQ(advice(Rings({{8, 0}, {4, 45}})), "none");
  EXPECT_EQ(advice({Point::At(-30, 0), Point::At(30, 0)}), "none");
}

}  // namespace
}  // namespace temblor
