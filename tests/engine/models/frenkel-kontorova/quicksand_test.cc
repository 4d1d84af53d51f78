#include <span>

#include "tests/support/checks.h"
#include "tests/support/playing.h"
#include "tests/support/spectrum.h"

namespace temblor::frenkel_kontorova {
namespace {

// A click is wide in frequency, and no voice of this chain is above 2 kHz.
double ClickDb(std::span<const float> samples, int64_t tick) {
  const test::Spectrum spectrum(
      samples.subspan((tick - 30) * kFramesPerTick, size_t{80} * kFramesPerTick));
  return spectrum.BandDb(6000, 24000) - spectrum.BandDb(20, 6000);
}

TEST(Quicksand, NoChangeOfCombinationClicks) {
  const auto scene =
      test::MakeScene("quicksand", {"hall.ring=1", "hall.subwoofers=0", "sand.v=0.1"});
  std::vector<TimedInput> changes;
  changes.reserve(120);
  for (int i = 1; i <= 120; ++i)
    changes.push_back({TickAt(int64_t{100} * i), {.kind = Input::Kind::kNext}});
  std::vector<float> sound = test::Record(scene, Ticks(12100), changes)[0];
  for (const TimedInput& change : changes)
    EXPECT_LT(ClickDb(sound, Count(change.tick)), -65) << Count(change.tick);

  // The measure does notice a leap of phase.
  sound.erase(sound.begin() + 1005 * kFramesPerTick, sound.begin() + 1006 * kFramesPerTick);
  EXPECT_GT(ClickDb(sound, 1000), -65);
}

TEST(Quicksand, ALateJoinerHasTheSameSamplesWithinASecond) {
  const auto scene = test::MakeScene("quicksand");
  const test::Recording whole = test::Record(scene, Ticks(3000));
  Engine engine = test::Must(Engine::Start(scene));
  for (int tick = 0; tick < 1500; ++tick) engine.Advance();
  Engine joined = test::Must(Engine::Restore(scene, engine.Save()));
  const test::Recording late = test::Record(joined, Ticks(1500));
  for (size_t i = 0; i < whole.size(); ++i) {
    EXPECT_LT(test::DifferenceDb(std::span(whole[i]).last(24000), std::span(late[i]).last(24000)),
              -120);
  }
  EXPECT_GT(test::PeakDb(std::span(whole[0]).last(24000)), -60);
}

}  // namespace
}  // namespace temblor::frenkel_kontorova
