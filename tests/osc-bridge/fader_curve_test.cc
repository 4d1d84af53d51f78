#include "clients/osc-bridge/parameters/fader_curve.h"

#include <gmock/gmock.h>

namespace temblor::osc {
namespace {

using Row = v1::ParameterDescription;

Row Ranged(double min, double max, double initial, Row::Type type = Row::REAL) {
  Row row;
  row.set_type(type);
  row.set_min(min);
  row.set_max(max);
  row.set_initial(initial);
  return row;
}

Row Logarithmic(Row row) {
  row.set_logarithmic(true);
  return row;
}

std::vector<double> AtFifths(const Row& row) {
  std::vector<double> values;
  for (int i = 0; i <= 5; ++i) values.push_back(FaderCurve(row).ValueAt(i / 5.0));
  return values;
}

// The numbers are those of valueAt in the dashboard's scale.ts.
TEST(FaderCurve, GivesTheValuesOfTheDashboardsSlider) {
  using testing::ElementsAre;
  EXPECT_THAT(AtFifths(Ranged(-80, 12, 0)), ElementsAre(-80, -61.6, -43.2, -24.8, -6.4, 12));
  EXPECT_THAT(AtFifths(Logarithmic(Ranged(20, 20000, 440))),
              ElementsAre(20, 80, 317, 1260, 5000, 20000));
  EXPECT_THAT(AtFifths(Logarithmic(Ranged(0, 10, 1))),
              ElementsAre(0, 6.3e-7, 0.00004, 0.0025, 0.16, 10));
  EXPECT_THAT(AtFifths(Ranged(0, 100, 0.5)), ElementsAre(0, 0.75, 2.72, 9.1, 30.2, 100));
  EXPECT_THAT(AtFifths(Ranged(1, 1000, 8, Row::INTEGER)), ElementsAre(1, 12, 39, 115, 340, 1000));
}

TEST(FaderCurve, SpansTheUsualRange) {
  Row row = Ranged(-1e6, 1e6, 28);
  row.set_usual_min(0);
  row.set_usual_max(50);
  EXPECT_THAT(AtFifths(row), testing::ElementsAre(0, 10, 20, 30, 40, 50));
  EXPECT_EQ(FaderCurve(row).ShareOf(51), 1);
  EXPECT_EQ(FaderCurve(row).ShareOf(-1), 0);
}

TEST(FaderCurve, SpacesChoicesEvenlyAndTurnsASwitchHalfway) {
  EXPECT_THAT(AtFifths(Ranged(0, 30, 1, Row::CHOICE)), testing::ElementsAre(0, 6, 12, 18, 24, 30));
  EXPECT_THAT(AtFifths(Ranged(0, 1, 0, Row::SWITCH)), testing::ElementsAre(0, 0, 0, 1, 1, 1));
}

TEST(FaderCurve, AFaderThatIsSentItsValueStaysWithinHalfAStep) {
  for (const Row& row :
       {Ranged(-80, 12, 0), Ranged(-100, 100, 0.5), Logarithmic(Ranged(0, 10, 1))}) {
    const FaderCurve curve(row);
    for (int i = 0; i <= 127; ++i)
      EXPECT_NEAR(curve.ShareOf(curve.ValueAt(i / 127.0)), i / 127.0, 1e-3);
  }
}

}  // namespace
}  // namespace temblor::osc
