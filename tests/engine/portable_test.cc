#include "engine/math/portable.h"

#include "engine/math/random.h"
#include "tests/support/checks.h"

namespace temblor::portable {
namespace {

TEST(Portable, AgreesWithTheSystemsLibrary) {
  Random random(1);
  for (int trial = 0; trial < 20000; ++trial) {
    const double x = random.Between(-1, 1) * std::pow(10, random.Between(-3, 6));
    ASSERT_NEAR(Sin(x), std::sin(x), 1e-15) << x;
    ASSERT_NEAR(Cos(x), std::cos(x), 1e-15) << x;
    ASSERT_NEAR(Log(std::abs(x)), std::log(std::abs(x)), 1e-14) << x;
    const double small = random.Between(-30, 30);
    ASSERT_NEAR(Exp(small) / std::exp(small), 1, 1e-15) << small;
    ASSERT_NEAR(SinPi(small), std::sin(kPi * small), 2e-14) << small;
    ASSERT_NEAR(kPi * Atan2Pi(small, x), std::atan2(small, x), 1e-15) << small << " " << x;
  }
}

TEST(Portable, AnAngleIsExactOnTheAxes) {
  EXPECT_EQ(Atan2Pi(0, 0), 0);
  EXPECT_EQ(Atan2Pi(3, -0.0), 0.5);
  EXPECT_EQ(Atan2Pi(-3, 0), -0.5);
  EXPECT_EQ(Atan2Pi(-0.0, -3), 1);
}

TEST(Portable, StaysFiniteAtTheExtremes) {
  EXPECT_EQ(SinPi(1e9), 0);
  EXPECT_TRUE(std::isnormal(Exp(1e9)));
  EXPECT_NE(std::fpclassify(Exp(-1e9)), FP_SUBNORMAL);
  EXPECT_LT(Exp(-1e9), 1e-300);
}

}  // namespace
}  // namespace temblor::portable
