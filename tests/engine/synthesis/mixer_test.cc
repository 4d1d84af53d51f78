#include "engine/synthesis/mixer.h"

#include "engine/math/instruction_sets.h"
#include "engine/math/random.h"
#include "engine/model/oscillators.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor {
namespace {

// Two rooms under VBAP, with triangles, faces of four and empty poles, and one under the ring law.
constexpr char kThreeRooms[] = R"(
  fast_sines = true
  [[instrument]]
  model = "frenkel-kontorova"
  rooms = ["cube", "dome", "ring"]
  [[room]]
  name = "cube"
  layout = [{x=1,y=1,z=1}, {x=-1,y=1,z=1}, {x=1,y=-1,z=1}, {x=-1,y=-1,z=1},
            {x=1,y=1,z=-1}, {x=-1,y=1,z=-1}, {x=1,y=-1,z=-1}, {x=-1,y=-1,z=-1}]
  [[room]]
  name = "dome"
  layout = [{angle=0}, {angle=72}, {angle=144}, {angle=216}, {angle=288}, {subwoofer=true},
            {angle=30,elevation=45}, {angle=150,elevation=45}, {angle=270,elevation=45}]
  [[room]]
  name = "ring"
  ring = 3)";

// Voices that wander and leap, on the horizon and off it. They fall silent, and in some spells they
// spread.
std::vector<TickSound> Swarm(size_t voices, int ticks) {
  Random random(1);
  Oscillators oscillators;
  PaddedVector<float> hz(voices);
  for (float& each : hz) each = static_cast<float>(random.Between(50, 4000));
  TickSound sound{.instruments = {Sound{}}};
  Tones& tones = sound.instruments[0].tones;
  Placement& placement = tones.placement;
  placement.resize(voices);
  placement.SetIn3d(true);
  std::vector<TickSound> sounds;
  for (int tick = 0; tick < ticks; ++tick) {
    for (size_t voice = 0; voice < voices; ++voice) {
      if (tick == 0 || random.Below(10) == 0) {
        placement.level[voice] = 0.02F * static_cast<float>(random.Below(3) - 1);
        placement.position[voice] = static_cast<float>(random.Below(20)) / 20;
        placement.elevation[voice] = static_cast<float>(random.Below(2) * random.Between(-90, 90));
      }
      if (voice % 2 == 0) placement.position[voice] += 0.01F;
      placement.spread[voice] = tick / 3 % 3 == 1 && voice % 5 == 0 ? 40.0F * (1 + voice % 3) : 0;
    }
    oscillators.Advance(hz, tones.carriers);
    sounds.push_back(sound);
  }
  return sounds;
}

std::vector<SignalVector> Mixed(std::span<const TickSound> sounds, std::vector<int> speakers = {}) {
  static const std::shared_ptr<const Scene> scene = test::MakeScene(kThreeRooms);
  Channels channels = test::Must(ChannelsOf(*scene, ""));
  if (!speakers.empty()) channels.speakers = std::move(speakers);
  Mixer mixer(*scene, channels);
  std::vector<SignalVector> ticks;
  for (const TickSound& sound : sounds) {
    Buses buses;
    mixer.Mix(sound, buses);
    ticks.push_back(buses[0]);
  }
  return ticks;
}

// Takes `part` from `whole`, and gives the peak of what is left.
float Subtract(const std::vector<SignalVector>& part, std::vector<SignalVector>& whole) {
  float peak = 0;
  for (size_t tick = 0; tick < whole.size(); ++tick) {
    for (size_t signal = 0; signal < whole[tick].size(); ++signal) {
      for (int t = 0; t < kFramesPerTick; ++t) {
        const float left = whole[tick][signal][t] -= part[tick][signal][t];
        peak = std::isnan(left) ? INFINITY : std::max(peak, std::abs(left));
      }
    }
  }
  return peak;
}

TEST(Mixer, ASwarmIsTheSumOfItsVoicesWithEveryInstructionSet) {
  constexpr size_t kVoices = 200;
  const std::vector<TickSound> swarm = Swarm(kVoices, 12);
  const std::vector<SignalVector> whole = Mixed(swarm);
  std::vector<SignalVector> rest = whole;
  float left = 0;
  for (size_t voice = 0; voice < kVoices; ++voice) {
    std::vector<TickSound> alone = swarm;
    for (TickSound& sound : alone) {
      PaddedVector<float>& levels = sound.instruments[0].tones.placement.level;
      for (size_t other = 0; other < kVoices; ++other) levels[other] *= other == voice ? 1 : 0;
    }
    left = Subtract(Mixed(alone), rest);
    if (voice == 0) {
      EXPECT_GT(left, 0.1);
    }
  }
  EXPECT_LT(left, 1e-6);
  for (const std::string& name : InstructionSets()) {
    const InstructionSetChoice choice(name);
    std::vector<SignalVector> other = Mixed(swarm);
    EXPECT_LT(Subtract(whole, other), 5e-7) << name;
  }
}

// The last bit would add up over a crowd of voices. A steady signal of one shows the gains alone.
TEST(Mixer, TheRingLawsGainsHaveTheSameBitsWithEveryInstructionSet) {
  std::vector<TickSound> sounds;
  for (int place = 0; place < 100; ++place) {
    TickSound sound{.instruments = {Sound{.sigma = 0.02F}}};
    Signals& signals = sound.instruments[0].signals;
    signals.resize(1);
    signals.placement.level[0] = 1;
    signals.placement.position[0] = static_cast<float>(place) / 101;
    std::fill_n(signals.voice(0), kFramesPerTick, 1.0F);
    sounds.insert(sounds.end(), 2, sound);
  }
  const std::vector ring = {17, 18, 19};
  const std::vector<SignalVector> expected = Mixed(sounds, ring);
  EXPECT_GT(expected[1][0][0], 0.9);
  for (const std::string& name : InstructionSets()) {
    const InstructionSetChoice choice(name);
    const std::vector<SignalVector> mixed = Mixed(sounds, ring);
    for (size_t tick = 1; tick < sounds.size(); tick += 2)
      ASSERT_EQ(mixed[tick], expected[tick]) << name << " at " << tick;
  }
}

// Bands would take a loud crowd further from the samples of version 0.1.0 than is promised.
TEST(Mixer, UsesBandsOnlyInFormat2OrWhenAsked) {
  const TickSound sound = Swarm(100, 1)[0];
  const auto mixed = [&](const std::string& keys) {
    const auto scene = test::MakeScene(keys + "\ninstrument.model = 'frenkel-kontorova'");
    Buses buses;
    Mixer(*scene, test::Must(ChannelsOf(*scene, ""))).Mix(sound, buses);
    return buses[0];
  };
  const SignalVector plain = mixed("fast_sines = false");
  const SignalVector fast = mixed("fast_sines = true");
  EXPECT_NE(plain, fast);
  EXPECT_EQ(mixed("format = 1"), plain);
  EXPECT_EQ(mixed("format = 2"), fast);
}

TEST(Mixer, GivesTheSameBitsWheneverItBeganAndWhateverElseItPlays) {
  const std::vector<TickSound> swarm = Swarm(300, 30);
  const std::vector<SignalVector> whole = Mixed(swarm);
  for (const size_t first : {1, 4, 11, 20}) {
    const std::vector<SignalVector> late = Mixed(std::span(swarm).subspan(first));
    EXPECT_TRUE(std::ranges::equal(std::span(late).subspan(1), std::span(whole).subspan(first + 1)))
        << first;
  }
  // The bus has the speakers under VBAP first, and then the subwoofer and the ring.
  for (const auto& [speaker, signal] : {std::pair(0, 0), {5, 5}, {14, 13}, {13, 16}, {18, 18}}) {
    const std::vector<SignalVector> one = Mixed(swarm, {speaker});
    for (size_t tick = 0; tick < one.size(); ++tick)
      ASSERT_EQ(one[tick][0], whole[tick][signal]) << speaker << " at " << tick;
  }
}

}  // namespace
}  // namespace temblor
