#include "base/sofa_file.h"

#include <numeric>

#include "base/files.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

namespace temblor {
namespace {

TEST(SofaFile, TheDefaultSetIsReadOnceAndHasItsEarsOnTheRightSides) {
  const std::shared_ptr<const Hrtf> hrtf = test::Must(LoadHrtf(std::nullopt));
  EXPECT_EQ(hrtf, test::Must(LoadHrtf(std::nullopt)));

  const Hrtf::Response& right = hrtf->Nearest(Point::At(90, 0));
  EXPECT_NEAR(right.direction.x, 1, 1e-6);
  const auto energy = [](const std::vector<float>& ear) {
    return std::inner_product(ear.begin(), ear.end(), ear.begin(), 0.0);
  };
  EXPECT_GT(energy(right.ears[1]), 10 * energy(right.ears[0]));
}

TEST(SofaFile, SaysWhyAFileIsOfNoUse) {
  const test::TemporaryFolder folder;
  const std::string path = folder / "head.sofa";
  EXPECT_THAT(LoadHrtf(path), test::FailsWith("head.sofa: No such file"));
  EXPECT_THAT(LoadHrtf(folder.path()), test::FailsWith("Is a directory"));
  for (const char* text : {"", "RIFF....WAVE"}) {
    test::Must(WriteFile(path, text));
    EXPECT_THAT(LoadHrtf(path), test::FailsWith("head.sofa as an HRTF: it is not a SOFA file"));
  }
  const std::string whole = test::Must(ReadFile(kDefaultHrtfPath, 1 << 30));
  for (const size_t size : {size_t{8}, size_t{5000}, whole.size() / 2, whole.size() - 1}) {
    test::Must(WriteFile(path, whole.substr(0, size)));
    EXPECT_THAT(LoadHrtf(path), test::FailsWith("cut short")) << size;
  }
}

}  // namespace
}  // namespace temblor
