#include "server/archive/overview.h"

#include "tests/server/log/logged_play.h"

namespace temblor::server {
namespace {

using test::Must;
using testing::ElementsAre;
using testing::Pair;

class OverviewTest : public LoggedPlay {
 protected:
  Overview SurveyOf(int64_t from, int64_t to, int bins) const {
    return Must(Survey(Reader(), 1, engine_->shared_scene(), {TickAt(from), TickAt(to)}, bins));
  }

  // Only the test's own inputs change the combination.
  void BeginWithoutKineticEvents() { Begin(test::MakeScene("quicksand", {"sand.theta_high=1"})); }
};

TEST_F(OverviewTest, PutsEventsAndCombinationsInTheirBins) {
  BeginWithoutKineticEvents();
  Step({Next()});
  PlayTo(1999);
  Step({Next()});
  Step({Visitor()});
  PlayTo(4000);
  End();

  const Overview all = SurveyOf(0, 4000, 4);
  EXPECT_THAT(all.events, ElementsAre(Pair("distance", ElementsAre(0, 0, 1, 0)),
                                      Pair("operator", ElementsAre(1, 1, 0, 0))));
  EXPECT_THAT(all.combinations, ElementsAre(Pair("sand", ElementsAre(1, 2, 3, 3))));
  const Overview late = SurveyOf(3000, 3002, 3);
  EXPECT_TRUE(late.events.empty());
  EXPECT_THAT(late.combinations, ElementsAre(Pair("sand", ElementsAre(3, 3, 3))));
  EXPECT_TRUE(SurveyOf(4000, 4000, 3).loudness.empty());
  EXPECT_THAT(Must(InputsByKind(Reader(), 1, {Tick(), TickAt(4000)})),
              ElementsAre(Pair("next", 2), Pair("trigger", 1)));
}

TEST_F(OverviewTest, LoudnessFollowsTheSound) {
  Begin(test::MakeScene("[[instrument]]\nname = 'tone'\nmodel = 'standard-map'"));
  PlayTo(2000);
  const double gain_db = engine_->part(0).parameters().Number("gain_db");
  Step({Setting(absl::StrCat("tone.gain_db=", gain_db - 20))});
  PlayTo(4000);
  End();
  const std::vector<float> loudness = SurveyOf(0, 4000, 4).loudness;
  EXPECT_GT(loudness[1], 0.01);
  EXPECT_NEAR(20 * std::log10(loudness[3] / loudness[1]), -20, 1);
}

TEST_F(OverviewTest, CountsVisitorsByTheLocalHour) {
  const absl::TimeZone india = absl::FixedTimeZone(19800);
  const absl::Time ten = absl::FromCivil(absl::CivilHour(2026, 3, 1, 10), india);
  clock_.StepWallTime(absl::ToChronoNanoseconds(ten - absl::Seconds(1) - clock_.WallTime()));
  Begin();
  PlayTo(1000);
  Step({Visitor()});
  Step({Visitor()});
  clock_.Advance(std::chrono::hours(5));
  Step({Visitor()});
  End();
  EXPECT_THAT(
      Must(VisitorsByHour(Reader(), 1, {Tick(), Session().end}, india)),
      ElementsAre(Pair(ten - absl::Hours(1), 0), Pair(ten, 2), Pair(ten + absl::Hours(5), 1)));
}

}  // namespace
}  // namespace temblor::server
