#include "engine/voices/sampler.h"

#include "engine/math/instruction_sets.h"
#include "tests/engine/voices/recording.h"

namespace temblor::voices_test {
namespace {

struct Deck {
  explicit Deck(const Clip& clip) : sampler({clip}, 1000) {}

  void Run(int ticks) {
    for (int tick = 0; tick < ticks; ++tick) {
      sampler.Advance(0, signals);
      recording.Add(signals);
    }
  }
  void Loop(int ticks) {
    for (int tick = 0; tick < ticks; ++tick) {
      sampler.Loop(note);
      Run(1);
    }
  }

  Sampler sampler;
  Sampler::Note note{.speed = 1, .level = 1, .fade_s = 0.005};
  Signals signals;
  Recording recording;
};

test::Spectrum Resampled(const Clip& clip, double speed) {
  Deck deck(clip);
  deck.note.speed = speed;
  deck.sampler.Start(deck.note, 1);
  deck.Run(60);
  return test::Spectrum(deck.recording.Between(10, 60));
}

TEST(Sampler, MakesNoImagesOrAliases) {
  double worst_spur = -200;
  double worst_alias = -200;
  for (const int rate : {44100, 48000, 96000}) {
    for (const double share : {0.05, 0.13, 0.19, 0.2501, 0.33, 0.4, 0.45, 0.49}) {
      const Clip clip = CosineClip(share * rate, 0.6, rate);
      for (const double speed : {0.25, 0.37, 0.5, 0.99, 1.0, 1.01, -1.5, 2.0, 2.7, 4.0, 8.0}) {
        SCOPED_TRACE(testing::Message() << share << " of " << rate << " at " << speed);
        const test::Spectrum spectrum = Resampled(clip, speed);
        const double hz = share * rate * std::abs(speed);
        if (hz >= 24000) {
          worst_alias = std::max(worst_alias, spectrum.PeakDb());
        } else if (hz < 17500 && share <= 0.4) {
          EXPECT_NEAR(spectrum.PeakHz(), hz, 1);
          EXPECT_NEAR(spectrum.BandDb(0, 24000), 0, 0.1);
          worst_spur = std::max(worst_spur, spectrum.SpurDbc());
        } else if (hz < 23500) {
          // The filter takes some of this tone, so its spurs are measured against the file's level.
          worst_spur = std::max(worst_spur, spectrum.PeakDb() + spectrum.SpurDbc());
        }
      }
    }
  }
  EXPECT_LT(worst_spur, -90);
  EXPECT_LT(worst_alias, -90);
}

TEST(Sampler, CopiesAtARatioOfOneInEitherDirection) {
  const Clip clip = NoiseClip(4800);
  for (const double speed : {1, -1}) {
    Deck deck(clip);
    deck.note = {.offset_s = 0.02, .length_s = 0.05, .speed = speed, .level = 1, .fade_s = 0.005};
    deck.sampler.Start(deck.note, 1);
    deck.Run(53);
    for (int t = 240; t < 2160; ++t) {
      ASSERT_EQ(deck.recording.all()[t], clip.samples[speed > 0 ? 960 + t : 3359 - t]);
    }
    EXPECT_EQ(deck.signals.placement.size(), 0);
  }
}

TEST(Sampler, ALongFadeMakesAHannGrain) {
  Deck deck(ClipOf(kSampleRate, std::vector<float>(9600, 1)));
  deck.note = {.offset_s = 0.05, .length_s = 0.05, .speed = 0.5, .level = 1, .fade_s = 9};
  deck.sampler.Start(deck.note, 1);
  deck.Run(100);
  for (int t = kFramesPerTick; t < 4800; ++t) {
    ASSERT_NEAR(deck.recording.all()[t], 0.5 - 0.5 * std::cos(kTurn * t / 4800), 1e-5);
  }
}

TEST(Sampler, StrikesAndStealsWithoutClicks) {
  Deck deck(CosineClip(441, 0.2, 44100));
  Random random(4);
  deck.Run(3);
  for (int strike = 0; strike < 40; ++strike) {
    deck.note.offset_s = random.Between(-0.05, 0.15);
    deck.note.length_s = random.Between(0.02, 0.1);
    deck.note.speed = random.Between(-2, 2);
    deck.sampler.Start(deck.note, 1);
    deck.Run(9 + random.Below(40));
    EXPECT_LE(Sounding(deck.signals.placement), 1);
  }
  EXPECT_LT(ClickDb(deck.recording.all()), kNoClickDb);
}

TEST(Sampler, RepeatsASmoothLoopExactly) {
  for (const Clip& clip : {CosineClip(440, 0.025), CosineClip(9000, 0.01),
                           CosineClip(6000, 1 / 6e3), NoiseClip(1000), NoiseClip(1)}) {
    Deck deck(clip);
    deck.Loop(100);
    for (size_t t = 480; t < 4800; ++t) {
      ASSERT_EQ(deck.recording.all()[t], clip.samples[t % clip.samples.size()]);
    }
  }
}

TEST(Sampler, CrossfadesASeamThatJumps) {
  const Clip clip = CosineClip(430, 0.15);
  for (const auto& [offset_s, length_s] : {std::pair(0.0, 0.05), {0.1, 0.05}, {0.0, 0.0}}) {
    for (const double speed : {1.0, -1.0, 0.7}) {
      Deck deck(clip);
      deck.note = {.offset_s = offset_s, .length_s = length_s, .speed = speed, .level = 1};
      deck.Loop(400);
      EXPECT_LT(ClickDb(deck.recording.Between(10, 400)), -80);
      if (speed != 1) continue;
      // Only the whole file has nothing to fade with, and so loses 10 ms.
      const int period = length_s > 0 ? 50 : 140;
      EXPECT_TRUE(std::ranges::equal(deck.recording.Between(20, 200),
                                     deck.recording.Between(20 + period, 200 + period)));
    }
  }
}

TEST(Sampler, FindsASmallJumpInAHighTone) {
  Deck deck(CosineClip(9001, 0.05));
  deck.Loop(200);
  EXPECT_LT(ClickDb(deck.recording.Between(10, 200), -1), -80);
}

TEST(Sampler, ALoopStartsMovesAndStopsWithoutClicks) {
  Deck deck(CosineClip(217, 0.5));
  Random random(5);
  deck.Run(3);
  for (int change = 0; change < 60; ++change) {
    deck.Loop(1 + random.Below(60));
    if (random.Below(2) == 0) {
      deck.note.speed = random.Between(-4, 4);
    } else {
      // Past the end, or well before it: a region of a few milliseconds is a buzz in itself.
      deck.note.offset_s = random.Below(8) == 0 ? 0.6 : random.Between(0, 0.47);
      deck.note.length_s = random.Between(0.03, 0.3);
    }
  }
  deck.Run(10);
  EXPECT_EQ(deck.signals.placement.size(), 0);
  EXPECT_LT(ClickDb(deck.recording.all()), kNoClickDb);
}

TEST(Sampler, AHighToneCrossesFiltersWithoutClicks) {
  Deck deck(CosineClip(21000, 0.1));
  deck.Loop(30);
  deck.note.speed = 1.3;
  deck.Loop(70);
  EXPECT_LT(ClickDb(deck.recording.Between(10, 100), -1), -80);
}

TEST(Sampler, ALoopCarriesOnInsideItsNewRegion) {
  const Clip clip = NoiseClip(24000);
  Deck deck(clip);
  deck.Loop(100);
  deck.note.offset_s = 0.05;
  deck.Loop(100);
  EXPECT_LT(test::DifferenceDb(deck.recording.Between(10, 200), clip.samples.subspan(480, 9120)),
            -130);
}

TEST(Sampler, KeepsToItsCapsAndNeverStealsALoop) {
  for (const auto& [speed, notes] : {std::pair(1.0, Sampler::kNoteBudget), {4.0, 85}}) {
    Sampler sampler({NoiseClip(48000)}, 2000);
    Signals signals;
    for (int tick = 0; tick < 40; ++tick) {
      for (int i = 0; i < 300; ++i) {
        sampler.Loop({.owner = i, .speed = 1, .level = 1});
        if (tick < 30) sampler.Start({.owner = 300 + i, .speed = speed, .level = 1}, 8);
      }
      sampler.Advance(0, signals);
      ASSERT_LE(signals.placement.size(), Sampler::kMaxLoops + Sampler::kMaxNotes);
    }
    EXPECT_EQ(Sounding(signals.placement), Sampler::kMaxLoops + notes);
    EXPECT_LE(SavedSize(sampler), Sampler::Estimate(notes, speed).state_bytes +
                                      Sampler::EstimateLoops(300, 1, 1).state_bytes);
  }
}

Sampler SamplerOfOddClips() {
  return Sampler({NoiseClip(1), NoiseClip(2, 1), NoiseClip(5, 1000000), NoiseClip(3000),
                  CosineClip(330, 0.11, 44100), CosineClip(1234, 0.1, 192000)},
                 12);
}

void PlaySamplesAtRandom(Sampler& sampler, uint64_t seed, Sound& sound) {
  Random random(seed);
  for (int owner = 0; owner < 12; ++owner) {
    const Sampler::Note note{.owner = owner,
                             .clip = owner % 6,
                             .offset_s = Wild(random, -0.05, 0.1),
                             .length_s = Wild(random, -0.01, 0.05),
                             .speed = Wild(random, -9, 9),
                             .level = Wild(random, -1, 1),
                             .fade_s = Wild(random, 0, 0.01),
                             .location = {static_cast<float>(random.Unit()), 0}};
    if (owner < 6 && random.Below(2 + owner) != 0) sampler.Loop(note);
    if (owner >= 6 && random.Below(20) == 0) sampler.Start(note, 2);
  }
  sampler.Advance(1, sound.signals);
}

TEST(Sampler, RestoresExactly) { ExpectExactRestores(SamplerOfOddClips(), PlaySamplesAtRandom); }
TEST(Sampler, SurvivesADamagedState) {
  ExpectHarmlessDamage(SamplerOfOddClips(), PlaySamplesAtRandom);
}

TEST(Sampler, InstructionSetsAgree) {
  double worst = -200;
  for (const Clip& clip : {NoiseClip(9000, 192000), CosineClip(100, 0.1, 192000)}) {
    for (const double speed : {0.1, 0.9, 8.0}) {
      std::vector<Deck> decks;
      for (const std::string& name : InstructionSets()) {
        const InstructionSetChoice choice(name);
        Deck& deck = decks.emplace_back(clip);
        deck.note.speed = speed;
        deck.Loop(30);
        EXPECT_EQ(Saved(deck.sampler), Saved(decks[0].sampler));
        worst = std::max(worst, test::DifferenceDb(deck.recording.all(), decks[0].recording.all()));
      }
    }
  }
  EXPECT_LT(worst, -120);
}

}  // namespace
}  // namespace temblor::voices_test
