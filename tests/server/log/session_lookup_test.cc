#include "server/log/session_lookup.h"

#include "tests/server/log/logged_play.h"

namespace temblor::server {
namespace {

using test::FailsWith;
using test::Must;

class LookupTest : public LoggedPlay {
 protected:
  // A session that plays for two seconds from each of these times, and pauses in between.
  void PlayAt(const std::vector<std::string>& times) {
    for (const std::string& text : times) {
      absl::Time time;
      ASSERT_TRUE(absl::ParseTime(absl::RFC3339_sec, text, &time, nullptr));
      clock_.StepWallTime(absl::ToChronoNanoseconds(time - clock_.WallTime()));
      if (!engine_) Begin();
      PlayTo(Count(engine_->now()) + 2000);
    }
    End();
  }

  absl::StatusOr<Tick> Moment(string_view text) const {
    return FindMoment(Reader(), Session(), text, zone_);
  }
  std::pair<int, int> Span(string_view from, string_view to) const {
    const TickSpan span = Must(FindSpan(Reader(), Session(), from, to, zone_));
    return {Count(span.from), Count(span.to)};
  }

  absl::TimeZone zone_ = absl::FixedTimeZone(3600);
};

TEST_F(LookupTest, FindsASessionByNumberOrAsTheLast) {
  OpenWriter();
  EXPECT_THAT(FindSession(Reader(), "last"), FailsWith("no sessions"));
  Begin();
  Begin();
  End();
  EXPECT_EQ(Must(FindSession(Reader(), "1")).id, 1);
  EXPECT_EQ(Must(FindSession(Reader(), "Last")).id, 2);
  EXPECT_THAT(FindSession(Reader(), "3"), FailsWith("has no session 3"));
  EXPECT_THAT(FindSession(Reader(), "first"), FailsWith("INVALID_ARGUMENT"));
}

TEST_F(LookupTest, FindsAMomentInEveryForm) {
  PlayAt({"2026-03-01T14:30:00+01:00", "2026-03-02T14:30:00+01:00"});
  for (const auto& [text, tick] : std::map<std::string, int>{{"", 0},
                                                             {"1.5", 1500},
                                                             {"4", 4000},
                                                             {"14:30", 2000},
                                                             {"14:30:01", 3000},
                                                             {"2026-03-01 14:30", 0},
                                                             {"2026-03-01T14:30:01", 1000},
                                                             {"2026-03-01T13:30:00.250Z", 250}}) {
    EXPECT_EQ(Must(Moment(text)), TickAt(tick)) << text;
  }
}

TEST_F(LookupTest, RefusesAMomentThatIsNoneOrOutside) {
  PlayAt({"2026-03-01T14:30:00+01:00"});
  for (const char* text : {"-1", "2.001", "nan", "inf", "1e300"}) {
    EXPECT_THAT(Moment(text), FailsWith("runs from 0 to 2 seconds")) << text;
  }
  for (const char* text : {"noon", "25:00", "14:61", "1,5", "2026-02-30 10:00", " ", "2:30pm"}) {
    EXPECT_THAT(Moment(text), FailsWith("is no moment")) << text;
  }
  EXPECT_THAT(Moment("9:00"), FailsWith("it ran from 2026-03-01 14:30:00 to 2026-03-01 14:30:02"));
}

TEST_F(LookupTest, TakesTheLaterOfAnHourThatCameTwice) {
  ASSERT_TRUE(absl::LoadTimeZone("Europe/Berlin", &zone_));
  PlayAt({"2026-10-25T02:30:00+02:00", "2026-10-25T02:30:00+01:00"});
  EXPECT_EQ(Must(Moment("2:30")), TickAt(2000));
  EXPECT_EQ(Must(Moment("2026-10-25T02:30:00+02:00")), TickAt(0));
}

TEST_F(LookupTest, ASpanMayEndInAPauseOrPastTheEnd) {
  PlayAt({"2026-03-01T23:59:59+01:00", "2026-03-02T09:00:00+01:00"});
  EXPECT_EQ(Span("", ""), std::pair(0, 4000));
  EXPECT_EQ(Span("1", "1e9"), std::pair(1000, 4000));
  EXPECT_EQ(Span("23:59:59", "0:00"), std::pair(0, 1000));
  EXPECT_EQ(Span("23:59:59", "6:00"), std::pair(0, 2000));
  EXPECT_EQ(Span("9:00", "17:00"), std::pair(2000, 4000));
  EXPECT_THAT(FindSpan(Reader(), Session(), "2", "1"), FailsWith("cannot end before"));
  EXPECT_THAT(FindSpan(Reader(), Session(), "2", "2020-01-01 0:00"),
              FailsWith("cannot end before"));
  EXPECT_THAT(FindSpan(Reader(), Session(), "2", "nan"), FailsWith("is no moment"));
}

}  // namespace
}  // namespace temblor::server
