#include "engine/synthesis/bank.h"

#include <algorithm>
#include <cmath>

#include "engine/math/instruction_sets.h"
#include "engine/math/portable.h"
#include "engine/math/random.h"
#include "engine/synthesis/bands.h"
#include "tests/support/checks.h"

namespace temblor {
namespace {

constexpr double kMinus120Db = 1e-6;

// One voice across one tick.
struct Glissando {
  uint32_t start = 0;
  double hz = 0;        // In the middle of the tick.
  double glide_hz = 0;  // Across it.
  float depth = 0;      // Of its phase modulation.
  // By speaker. Either may be empty, for silence.
  std::vector<float> from, to;

  int32_t bend() const {
    return static_cast<int32_t>(glide_hz * 0x1p32 / kSampleRate / kFramesPerTick);
  }
  int32_t step() const { return static_cast<int32_t>(hz * 0x1p32 / kSampleRate - 23.0 * bend()); }
};

using Exact = std::vector<std::array<double, kFramesPerTick>>;

Exact MixedByBank(const std::vector<Glissando>& voices, int speakers, bool uses_bands = true) {
  Tones tones;
  tones.placement.resize(voices.size());
  tones.carriers.start.resize(voices.size());
  tones.carriers.step.resize(voices.size());
  tones.carriers.bend.resize(voices.size());
  tones.depth_from.resize(voices.size());
  tones.depth_to.resize(voices.size());
  std::array<Gains, 2> ends;
  for (Gains& gains : ends) {
    gains.columns.assign(PaddedSize(voices.size()), kSilentColumn);
    gains.dense.Reserve(speakers, voices.size());
  }
  std::array<int32_t, 2> columns{};
  for (size_t i = 0; i < voices.size(); ++i) {
    const Glissando& voice = voices[i];
    tones.carriers.start[i] = voice.start;
    tones.carriers.step[i] = voice.step();
    tones.carriers.bend[i] = voice.bend();
    (voice.start % 2 == 0 ? tones.depth_from : tones.depth_to)[i] = voice.depth;
    for (size_t end = 0; end < 2; ++end) {
      const std::vector<float>& gains = end == 0 ? voice.from : voice.to;
      if (gains.empty()) continue;
      for (int row = 0; row < speakers; ++row) *ends[end].dense.at(row, columns[end]) = gains[row];
      ends[end].columns[i] = columns[end]++;
    }
  }
  tones.modulators = tones.carriers;
  SignalVector signals(speakers);
  Bank(uses_bands).MixTones(tones, {ends[0], ends[1]}, signals);
  Exact mixed(speakers);
  for (int row = 0; row < speakers; ++row) std::ranges::copy(signals[row], mixed[row].begin());
  return mixed;
}

// A lone voice is in no band.
Exact MixedOneByOne(const std::vector<Glissando>& voices, int speakers) {
  Exact sum(speakers);
  for (const Glissando& voice : voices) {
    const Exact alone = MixedByBank({voice}, speakers);
    for (int row = 0; row < speakers; ++row)
      std::ranges::transform(sum[row], alone[row], sum[row].begin(), std::plus());
  }
  return sum;
}

Exact ByDefinition(const Glissando& voice) {
  Exact samples(1);
  for (int64_t t = 0; t < kFramesPerTick; ++t) {
    const auto phase =
        static_cast<uint32_t>(voice.start + t * voice.step() + t * (t - 1) / 2 * voice.bend());
    const double gain = std::lerp<double>(voice.from[0], voice.to[0], kTickRamp[t]);
    samples[0][t] = gain * portable::SinPi(phase * 0x1p-31);
  }
  return samples;
}

double LargestGap(const Exact& a, const Exact& b) {
  double gap = 0;
  for (size_t row = 0; row < a.size(); ++row) {
    for (int t = 0; t < kFramesPerTick; ++t) {
      const double apart = std::abs(a[row][t] - b[row][t]);
      if (!(apart <= gap)) gap = std::isnan(apart) ? INFINITY : apart;
    }
  }
  return gap;
}

double EitherWay(Random& random, double size) { return random.Below(2) == 0 ? size : -size; }

// Its companions have no gain, and only make up the band's number.
void ExpectToMatchInCompany(const Glissando& voice, bool in_band) {
  Glissando companion = voice;
  companion.from = companion.to = {0};
  std::vector voices(kMostBandPoints, companion);
  voices[5] = voice;
  const Exact mixed = MixedByBank(voices, 1);
  SCOPED_TRACE(absl::StrCat(voice.hz, " Hz, gliding by ", voice.glide_hz));
  EXPECT_LT(LargestGap(mixed, MixedByBank({voice}, 1)), kMinus120Db);
  // Only a band is this close, so that also shows which path it took.
  EXPECT_LT(LargestGap(mixed, ByDefinition(voice)), (in_band ? 0.5 : 1) * kMinus120Db);
}

TEST(Bank, ABandMatchesThePlainPathUpToItsEdgesAndPastThem) {
  for (const std::string& name : InstructionSets()) {
    const InstructionSetChoice choice(name);
    SCOPED_TRACE(name);
    Random random(1);
    for (size_t band = 0; band < kBands.size(); ++band) {
      const double high = std::min(kBands[band].high_hz, 23400);
      const double low = band == 0 ? 0 : kBands[band - 1].high_hz;
      for (int trial = 0; trial < 600; ++trial) {
        const std::array hz = {low, low + 0.01, high - 0.01, random.Between(low, high)};
        const std::array glides = {0.0, 0.999, random.Unit(), 1.001, random.Between(1, 8)};
        const double glide = glides[trial % glides.size()];
        const auto gain = [&] {
          return static_cast<float>(trial % 3 == 0 ? EitherWay(random, 1) : random.Between(-1, 1));
        };
        ExpectToMatchInCompany({.start = static_cast<uint32_t>(random.Next()),
                                .hz = EitherWay(random, hz[trial % hz.size()]),
                                .glide_hz = EitherWay(random, glide * kMostBandGlideHz),
                                .from = {gain()},
                                .to = {gain()}},
                               glide < 1);
      }
    }
  }
}

TEST(Bank, WithoutBandsAVoiceInACrowdKeepsEveryBitOfThePlainPath) {
  std::vector voices(kMostBandPoints, Glissando{.hz = 1000, .from = {0}, .to = {0}});
  voices[5].from = voices[5].to = {0.9F};
  EXPECT_EQ(MixedByBank(voices, 1, false), MixedByBank({voices[5]}, 1));
  EXPECT_NE(MixedByBank(voices, 1, true), MixedByBank({voices[5]}, 1));
}

TEST(Bank, ACrowdMatchesItsVoicesPlayedOneByOne) {
  for (const std::string& name : InstructionSets()) {
    const InstructionSetChoice choice(name);
    Random random(2);
    for (int speakers = 1; speakers <= 26; ++speakers) {
      std::vector<Glissando> voices(1 + random.Below(700));
      const double highest_hz = std::array{300, 3000, 5000, 23000}[speakers % 4];
      const auto gains = [&] {
        std::vector<float> each(random.Below(4) == 0 ? 0 : speakers);
        for (float& gain : each)
          gain = static_cast<float>(random.Between(-0.5, 0.5) / std::sqrt(voices.size()));
        return each;
      };
      for (Glissando& voice : voices) {
        voice = {.start = static_cast<uint32_t>(random.Next()),
                 .hz = random.Between(-highest_hz, highest_hz),
                 .glide_hz = EitherWay(random, portable::Pow(500, random.Unit())),
                 .depth = random.Below(8) == 0 ? 0.3F : 0,
                 .from = gains(),
                 .to = gains()};
      }
      const Exact plain = MixedOneByOne(voices, speakers);
      EXPECT_GT(LargestGap(plain, Exact(speakers)), 0.05);
      EXPECT_LT(LargestGap(MixedByBank(voices, speakers), plain), kMinus120Db)
          << name << ", " << speakers << " speakers";
    }
  }
}

// Equal terms round alike, so this is the bank's worst case.
TEST(Bank, AFullScaleUnisonIsWithinMinus110DbOfExact) {
  Random random(3);
  for (const int copies : {16, 64, 600}) {
    for (int trial = 0; trial < 20; ++trial) {
      const Glissando whole{.start = static_cast<uint32_t>(random.Next()),
                            .hz = portable::Pow(20000, random.Unit()),
                            .from = {1},
                            .to = {1}};
      Glissando part = whole;
      part.from = part.to = {1.0F / static_cast<float>(copies)};
      EXPECT_LT(LargestGap(MixedByBank(std::vector(copies, part), 1), ByDefinition(whole)), 3.2e-6)
          << copies << " at " << whole.hz;
    }
  }
}

TEST(Bands, MagnifyRoundingLittle) {
  for (size_t band = 0; band < kBands.size(); ++band) {
    for (int frame = 0; frame < kFramesPerTick; ++frame) {
      float sum = 0;
      for (const Signal& weights : FitOf(band).weights) sum += std::abs(weights[frame]);
      EXPECT_LT(sum, 8) << band;
    }
  }
}

}  // namespace
}  // namespace temblor
