#include <algorithm>

#include "tests/support/checks.h"
#include "tests/support/playing.h"
#include "tests/support/spectrum.h"

namespace temblor {
namespace {

TEST(Headroom, TheLargestAvalancheOfQuicksandIsLoudAndNotLimited) {
  Engine engine = test::Must(Engine::Start(test::MakeScene("quicksand")));
  while (engine.now() < TickAt(214'000)) engine.Advance();
  double peak_db = -300;
  for (const std::vector<float>& speaker : test::Record(engine, Ticks(8000)))
    peak_db = std::max(peak_db, test::PeakDb(speaker));
  // Folded down to stereo it is 3.5 dB higher, and must still be under the ceiling of -1 dB.
  EXPECT_LT(peak_db, -4.5);
  EXPECT_GT(peak_db, -8);
}

}  // namespace
}  // namespace temblor
