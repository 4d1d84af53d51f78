#include "engine/binaural/binaural.h"

#include <cmath>
#include <complex>
#include <deque>
#include <numbers>
#include <random>

#include "engine/math/instruction_sets.h"
#include "tests/support/checks.h"
#include "tests/support/spectrum.h"

namespace temblor {
namespace {

using test::FailsWith;
using test::Must;
using Samples = std::array<float, kFramesPerTick>;
using EarSignals = std::array<std::vector<float>, 2>;

constexpr float kClick[] = {1};

// A head whose ears hear a click from each direction above -30 degrees. From the very right it is
// 0.5 ms earlier and 6 dB louder in the right ear, and from behind it is a third softer.
std::shared_ptr<const Hrtf> ToyHead(double rate_hz = kSampleRate) {
  std::deque<float> levels;
  std::vector<Hrtf::Measurement> measurements;
  for (int elevation = -30; elevation < 90; elevation += 30) {
    for (int angle = 0; angle < 360; angle += 10) {
      Hrtf::Measurement& each = measurements.emplace_back();
      each.source = Point::At(angle, elevation);
      for (int ear = 0; ear < 2; ++ear) {
        const double toward = ear == 0 ? -each.source.x : each.source.x;
        const double level = std::pow(2, toward / 2) * (1 + std::min(0.0, each.source.y) / 3);
        each.ears[ear] = {&levels.emplace_back(static_cast<float>(level)), 1};
        each.delays[ear] = 100 - std::round(12 * toward) * rate_hz / kSampleRate;
      }
    }
  }
  return Must(Hrtf::Create(measurements, rate_hz));
}

// `sample(speaker, frame)` gives the speakers' signals.
template <typename Function>
EarSignals Listen(Binaural& binaural, int speakers, int first_tick, int ticks, Function sample) {
  EarSignals ears;
  std::vector<Samples> signals(speakers);
  for (int tick = first_tick; tick < first_tick + ticks; ++tick) {
    for (int speaker = 0; speaker < speakers; ++speaker) {
      for (int t = 0; t < kFramesPerTick; ++t)
        signals[speaker][t] = static_cast<float>(sample(speaker, tick * kFramesPerTick + t));
    }
    std::array<Samples, 2> heard;
    binaural.Process(signals, heard[0], heard[1]);
    for (int ear = 0; ear < 2; ++ear)
      ears[ear].insert(ears[ear].end(), heard[ear].begin(), heard[ear].end());
  }
  return ears;
}

std::vector<Speaker> PlacedSpeakers(const std::vector<Point>& positions) {
  std::vector<Speaker> speakers;
  speakers.reserve(positions.size());
  for (const Point position : positions) speakers.push_back({.position = position});
  return speakers;
}

// What the ears hear of a click in the first speaker.
EarSignals ClickFrom(const std::vector<Point>& positions, Listener listener = {},
                     const std::shared_ptr<const Hrtf>& head = ToyHead()) {
  Binaural binaural(head, PlacedSpeakers(positions), listener);
  return Listen(binaural, static_cast<int>(positions.size()), 0, 100,
                [](int speaker, int frame) { return speaker == 0 && frame == 0; });
}

ptrdiff_t ArrivalOf(const std::vector<float>& ear) {
  return std::ranges::max_element(ear) - ear.begin();
}

std::complex<double> ResponseAt(const std::vector<float>& ear, double hz) {
  std::complex<double> sum;
  for (int t = 0; t < std::ssize(ear); ++t)
    sum += 1.0 * ear[t] * std::polar(1.0, -2 * std::numbers::pi * hz * t / kSampleRate);
  return sum;
}

double LevelOf(const std::vector<float>& ear) { return std::abs(ResponseAt(ear, 1000)); }

double HashedNoise(int speaker, int frame) {
  return std::fmod(std::abs(std::sin(frame * 12.9898 + speaker * 78.233)) * 43758.5, 0.2) - 0.1;
}

TEST(Binaural, KeepsTheHeadsDifferencesBetweenTheEarsAtAnyRate) {
  for (const double rate_hz : {48000, 44100, 96000}) {
    const EarSignals ears = ClickFrom({Point::At(90, 0, 3)}, {}, ToyHead(rate_hz));
    for (const double hz : {100, 700, 5000, 15000}) {
      const std::complex<double> expected = std::polar(2.0, 2 * std::numbers::pi * hz * 0.0005);
      EXPECT_LT(std::abs(ResponseAt(ears[1], hz) / ResponseAt(ears[0], hz) - expected), 0.01)
          << rate_hz << " " << hz;
    }
  }
}

TEST(Binaural, ASpeakerInFrontGivesEachEarHalfItsPowerAtAnyDistance) {
  const EarSignals ears = ClickFrom({Point::At(0, 0, 9), Point::At(180, 0, 1)});
  EXPECT_NEAR(LevelOf(ears[0]), std::sqrt(0.5), 0.001);
  EXPECT_EQ(ears[0], ears[1]);
  EXPECT_EQ(ArrivalOf(ears[0]), 12) << "the delay that all directions share is dropped";
  EXPECT_NEAR(LevelOf(ClickFrom({Point::At(180, 0, 2)})[0]), std::sqrt(0.5) * 2 / 3, 0.001);
}

TEST(Binaural, TurningRightPutsTheFrontOnTheLeft) {
  EXPECT_EQ(ClickFrom({Point::At(0, 30, 2)}, {.angle = 70}), ClickFrom({Point::At(-70, 30, 2)}));
}

TEST(Binaural, ASubwooferWithNoPlaceStaysInFront) {
  EXPECT_EQ(ClickFrom({Point()}, {{1, -2, 0}, 70}), ClickFrom({Point::At(0, 0, 2)}));
}

TEST(Binaural, ASpeakerBelowAllMeasurementsStaysAsFarToTheSide) {
  const EarSignals down = ClickFrom({{.z = -2}});
  EXPECT_EQ(down[0], down[1]);
  const EarSignals low = ClickFrom({Point::At(90, -70, 2)});
  EXPECT_NEAR(ArrivalOf(low[0]) - ArrivalOf(low[1]), 24 * Point::At(90, -70).x, 2);
}

TEST(Binaural, AWalkerHearsANearerSpeakerLouderAndEarlier) {
  const Point front{.y = 4}, back{.y = -4};
  const EarSignals near = ClickFrom({front, back}, {{.y = 2}});
  const EarSignals far = ClickFrom({back, front}, {{.y = 2}, 180});
  EXPECT_NEAR(LevelOf(near[0]), std::sqrt(0.5) * 4 / 2, 0.002);
  EXPECT_NEAR(LevelOf(far[0]), std::sqrt(0.5) * 4 / 6, 0.002);
  EXPECT_NEAR(ArrivalOf(far[0]) - ArrivalOf(near[0]), 4 / kSpeedOfSound * kSampleRate, 0.5);

  const EarSignals beside = ClickFrom({front}, {{.x = -4, .y = 4}});
  EXPECT_EQ(beside, ClickFrom({{.x = 4}}));
  EXPECT_NEAR(LevelOf(ClickFrom({front}, {front})[0]), std::sqrt(0.5) * Binaural::kMostGain, 0.01);
}

TEST(Binaural, MovesWithoutClicks) {
  Binaural binaural(ToyHead(), PlacedSpeakers({{.y = 4}, {.x = 4}}));
  const auto tone = [](int, int frame) { return 0.1 * std::sin(frame * 0.03); };
  Listen(binaural, 2, 0, 200, tone);
  std::mt19937 random(1);
  std::uniform_real_distribution<double> any(-2, 2);
  std::vector<float> left;
  for (int tick = 200; tick < 700; tick += 5) {
    binaural.MoveListener({{any(random), any(random)}, 90 * any(random)});
    std::ranges::copy(Listen(binaural, 2, tick, 5, tone)[0], std::back_inserter(left));
  }
  const test::Spectrum spectrum(left);
  EXPECT_GT(spectrum.BandDb(150, 300) - spectrum.BandDb(1000, 24000), 70);
}

TEST(Binaural, ForgetsItsPastAndACopyCarriesOn) {
  const std::vector<Speaker> speakers = PlacedSpeakers({{.y = 900}, {.x = 3}, {.y = -900}});
  const Listener there{{.y = 800}, 45};
  // The second speaker pauses, and is skipped meanwhile.
  const auto sample = [](int speaker, int frame) {
    return speaker == 1 && frame / 30000 == 1 ? 0 : HashedNoise(speaker, frame);
  };
  Binaural early(ToyHead(), speakers);
  Listen(early, 3, 0, 700, sample);
  early.MoveListener(there);
  Listen(early, 3, 700, 10, sample);
  Binaural copy = early;
  EXPECT_EQ(Listen(copy, 3, 710, 490, sample), Listen(early, 3, 710, 490, sample));

  Binaural late(ToyHead(), speakers, there);
  Listen(late, 3, 700, 500, sample);
  EXPECT_EQ(Listen(late, 3, 1200, 500, sample), Listen(early, 3, 1200, 500, sample));
  const EarSignals tail = Listen(late, 3, 0, 500, [](int, int) { return 0; });
  EXPECT_EQ(tail[0].back(), 0);
}

TEST(Binaural, SoundsAlikeWithEveryInstructionSet) {
  EarSignals first;
  for (const std::string& name : InstructionSets()) {
    const InstructionSetChoice choice(name);
    Binaural binaural(ToyHead(44100), PlacedSpeakers({{.y = 2}, {.x = 3}}));
    const EarSignals ears = Listen(binaural, 2, 0, 60, HashedNoise);
    if (first[0].empty()) first = ears;
    EXPECT_LT(test::DifferenceDb(ears[1], first[1]), -120) << name;
  }
}

TEST(Hrtf, TakesOutTheColourThatAllDirectionsShare) {
  // 9.5 dB louder in the treble than in the bass, and at an unhelpful level.
  const float bright[] = {2e-6, -1e-6};
  const auto head = Must(Hrtf::Create({{{.y = 1}, {bright, bright}}}, kSampleRate));
  const EarSignals ears = ClickFrom({{.y = 1}}, {}, head);
  for (const double hz : {40, 400, 4000, 16000})
    EXPECT_NEAR(test::Decibels(std::abs(ResponseAt(ears[0], hz))), -3.01, 0.1) << hz;
}

TEST(Hrtf, KeepsTheFarthestOfSeveralDistances) {
  const auto head = Must(Hrtf::Create(
      {{{.x = 0.2}, {kClick, kClick}}, {{.x = 1, .y = 1}, {kClick, kClick}}}, kSampleRate));
  EXPECT_GT(head->Nearest({.x = 1}).direction.y, 0.7);
}

TEST(Hrtf, RefusesWhatIsNoHead) {
  const auto with = [](std::span<const float> left, Point source = {.y = 1}, double delay = 0) {
    return Hrtf::Create({{source, {left, left}, {delay, 0}}}, kSampleRate);
  };
  EXPECT_THAT(Hrtf::Create({}, kSampleRate), FailsWith("no measurements"));
  EXPECT_THAT(Hrtf::Create({{{.y = 1}, {kClick, kClick}}}, 44.1), FailsWith("rate is 44.1 Hz"));
  EXPECT_THAT(with(kClick, {}), FailsWith("measurement 1: its source has no direction"));
  EXPECT_THAT(with(kClick, {.y = 1}, 1e9), FailsWith("delays differ"));
  EXPECT_THAT(with(kClick, {.y = 1}, NAN), FailsWith("delay is not a number"));
  EXPECT_THAT(with(std::vector<float>{1, NAN}), FailsWith("not numbers"));
  EXPECT_THAT(with({}), FailsWith("silent"));
  EXPECT_THAT(with(std::vector<float>(9600, 1)), FailsWith("ring for more than"));
  EXPECT_THAT(with(std::vector<float>(48001)), FailsWith("lasts more than 1 s"));
  EXPECT_THAT(Hrtf::Create({{{.y = 1}}, {{.y = -1}, {kClick, kClick}}}, kSampleRate),
              FailsWith("from the front"));
}

}  // namespace
}  // namespace temblor
