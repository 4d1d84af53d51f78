#include <absl/strings/str_join.h>

#include "server/archive/calendar.h"
#include "server/archive/highlights.h"
#include "server/archive/session_transfer.h"
#include "server/archive/visitor_counts.h"
#include "server/log/log_file.h"
#include "server/log/prune.h"
#include "server/log/session_lookup.h"
#include "server/log/time_zones.h"
#include "tests/server/log/logged_play.h"

namespace temblor::server {
namespace {

using test::FailsWith;
using test::Must;
using testing::ElementsAre;
using testing::IsEmpty;

constexpr char kLoneTone[] = R"(
room = [{ name = "hall", ring = 2 }]
instrument = [{ name = "tone", model = "standard-map", k = 0, gain_db = -30 }]
)";
constexpr char kTwoDoors[] = R"(
sensor = [{ name = "entrance", kind = "distance" }, { name = "exit", kind = "distance" },
          { name = "button", kind = "switch" }]
)";

absl::Time Instant(const std::string& text) {
  return Must(ParsePeriod(text, absl::UnixEpoch(), Must(FindTimeZone("Europe/Oslo")))).from;
}

class VisitorsTest : public LoggedPlay {
 protected:
  void SetClock(const std::string& time) {
    clock_.StepWallTime(absl::ToChronoNanoseconds(Instant(time) - clock_.WallTime()));
  }

  void BeginAt(const std::string& time, const std::string& sensors = kTwoDoors) {
    SetClock(time);
    Begin(test::MakeScene(kLoneTone + sensors));
  }

  void Pass(const std::string& sensor = "entrance") {
    LoggedInput visit = Visitor();
    visit.input.target = sensor;
    Step({visit});
  }

  void PassAt(const std::vector<int>& ticks) {
    for (const int tick : ticks) {
      PlayTo(tick);
      Pass();
    }
  }

  static v1::VisitorQuery Query(const std::string& from, const std::string& to) {
    v1::VisitorQuery query;
    query.set_from(from);
    query.set_to(to);
    query.set_time_zone("Europe/Oslo");
    return query;
  }

  absl::StatusOr<v1::VisitorCounts> Counts(const v1::VisitorQuery& query,
                                           v1::CountVisitorsRequest::Unit by = {}) const {
    v1::CountVisitorsRequest request;
    *request.mutable_query() = query;
    request.set_by(by);
    return CountVisitors(Reader(), request, clock_.WallTime());
  }

  // Each as "LOGGED_MS: SENSOR=COUNT ...".
  std::vector<std::string> Days(const std::string& from, const std::string& to) const {
    std::vector<std::string> rows;
    const v1::VisitorCounts counts = Must(Counts(Query(from, to), v1::CountVisitorsRequest::DAY));
    for (const auto& period : counts.periods()) {
      const std::map<std::string, int64_t> sorted(period.visitors().begin(),
                                                  period.visitors().end());
      rows.push_back(absl::StrCat(period.logged_ms(), ": ",
                                  absl::StrJoin(sorted, " ", absl::PairFormatter("="))));
    }
    return rows;
  }

  v1::Highlights Best(v1::FindHighlightsRequest::Measure measure, int seconds) const {
    v1::FindHighlightsRequest request;
    *request.mutable_query() = Query("2026-03-01", "2026-03-02");
    request.set_measure(measure);
    request.set_seconds(seconds);
    return Must(FindHighlights(Reader(), request, clock_.WallTime()));
  }

  // Each as "SESSION FROM-TO VISITORS".
  static std::vector<std::string> Listed(const v1::Highlights& highlights) {
    std::vector<std::string> rows;
    for (const auto& span : highlights.spans()) {
      rows.push_back(absl::StrCat(span.session(), " ", span.from_tick(), "-", span.to_tick(), " ",
                                  span.visitors().at("entrance")));
    }
    return rows;
  }
};

TEST_F(VisitorsTest, ADayWithNoneIsZeroAndOneWithNoLogOrNoSensorIsUnknown) {
  BeginAt("2026-03-01 23:59:59");
  Pass();
  Pass("exit");
  Pass("button");
  PassAt({999, 1000});
  PlayTo(1500);
  End();
  BeginAt("2026-03-04 12:00");
  PlayTo(100);
  End();
  BeginAt("2026-03-05 12:00", "");
  PlayTo(200);
  End();
  EXPECT_THAT(Days("", ""), ElementsAre("1000: entrance=2 exit=1", "500: entrance=1 exit=0",
                                        "0: ", "100: entrance=0 exit=0", "200: "));

  v1::VisitorQuery query = Query("2026", "2026");
  query.set_sensor("Exit");
  const v1::VisitorCounts year = Must(Counts(query));
  ASSERT_EQ(year.periods_size(), 12);
  EXPECT_THAT(year.scope().sensors(), ElementsAre("exit"));
  EXPECT_EQ(year.periods(2).visitors().at("exit"), 1);
  EXPECT_EQ(year.total().logged_ms(), 1800);
  EXPECT_TRUE(!year.periods(2).future() && year.periods(3).future());
  query.set_sensor("exitt");
  EXPECT_THAT(Counts(query), FailsWith("did you mean \"exit\""));
}

TEST_F(VisitorsTest, HoursFollowDaylightSaving) {
  BeginAt("2026-10-25T02:30:00+02:00");
  Pass();
  SetClock("2026-10-25T02:30:00+01:00");
  Pass();
  Pass();
  End();
  const v1::VisitorCounts day = Must(Counts(Query("today", "today")));
  ASSERT_EQ(day.periods_size(), 25);
  EXPECT_EQ(day.periods(2).start(), "2026-10-25T02:00:00.000+02:00");
  EXPECT_EQ(day.periods(2).visitors().at("entrance"), 1);
  EXPECT_EQ(day.periods(3).start(), "2026-10-25T02:00:00.000+01:00");
  EXPECT_EQ(day.periods(3).visitors().at("entrance"), 2);
  EXPECT_EQ(day.periods(3).tick(), 1);
  EXPECT_EQ(Must(Counts(Query("2026-03-29", "2026-03-29"))).periods_size(), 23);
}

TEST_F(VisitorsTest, AnImportedCopyAddsOnlyWhatWasPrunedFromTheOriginal) {
  BeginAt("2026-03-01 12:00");
  PassAt({100, 200, 9000});
  PlayTo(10000);
  End();
  writer_.reset();
  Must(ExportSession(Reader(), 1, folder_ / "copy.temblor"));
  {
    LogFile log(options_.file);
    Must(Prune(*Must(log.Connect()), {1, {Tick(), TickAt(8000)}}));
  }
  ASSERT_GT(Session().first, TickAt(200));
  EXPECT_THAT(Days("", ""),
              ElementsAre(absl::StrCat(10000 - Count(Session().first), ": entrance=1 exit=0")));
  for (int i = 0; i < 2; ++i) Must(ImportSession(folder_ / "copy.temblor", options_.file));
  EXPECT_THAT(Days("", ""), ElementsAre("10000: entrance=3 exit=0"));
  EXPECT_THAT(Must(Counts(Query("", ""))).scope().imported_sessions(), ElementsAre(2));
  EXPECT_THAT(Listed(Best(v1::FindHighlightsRequest::BUSIEST, 1)),
              ElementsAre("2 0-1000 2", "1 8501-9501 1"));
}

TEST_F(VisitorsTest, AnEventThatWaitedAtItsGatewayCountsWhenItHappened) {
  BeginAt("2026-03-02 09:00");
  LoggedInput waited = Visitor("door-1");
  waited.unplayed = "too_old";
  waited.late = std::chrono::hours(20);
  Step({waited});
  End();
  EXPECT_THAT(Days("yesterday", "today"), ElementsAre("0: entrance=1", "1: entrance=0 exit=0"));
  EXPECT_THAT(Days("yesterday", "yesterday"), ElementsAre("0: entrance=1"));
  EXPECT_THAT(Best(v1::FindHighlightsRequest::BUSIEST, 1).spans(), IsEmpty());
}

TEST_F(VisitorsTest, TheBusiestSpansCrossSessionsAndDoNotOverlap) {
  BeginAt("2026-03-01 12:00");
  PassAt({500, 3000, 3400, 3800, 4999, 5100, 5200});
  PlayTo(8000);
  End();
  BeginAt("2026-03-02 12:00");
  PassAt({10, 20, 30});
  PlayTo(1500);
  End();
  BeginAt("2026-03-03 12:00");
  PassAt({1, 2, 3, 4, 5, 6, 7});
  End();
  const v1::Highlights busiest = Best(v1::FindHighlightsRequest::BUSIEST, 2);
  EXPECT_THAT(Listed(busiest), ElementsAre("1 3301-5301 5", "2 0-1500 3", "1 0-2000 1"));
  EXPECT_EQ(busiest.spans(0).start(), "2026-03-01T12:00:03.301+01:00");
}

TEST_F(VisitorsTest, ASmallCorrectionOfTheClockCutsNoSpan) {
  BeginAt("2026-03-01 12:00");
  PassAt({1500, 1900});
  clock_.StepWallTime(std::chrono::milliseconds(600));
  PassAt({2600, 3000});
  PlayTo(6000);
  End();
  EXPECT_THAT(Listed(Best(v1::FindHighlightsRequest::BUSIEST, 3)), ElementsAre("1 751-3751 4"));
}

TEST_F(VisitorsTest, TheLoudestSpansLeaveOutWhatNoRoomPlayed) {
  BeginAt("2026-03-01 12:00");
  for (const auto& [tick, setting] : {std::pair(3000, "tone.gain_db=-10"),
                                      {5000, "tone.gain_db=-30"},
                                      {6000, "hall.mute=true"},
                                      {12000, "tone.gain_db=0"}}) {
    PlayTo(tick);
    Step({Setting(setting)});
  }
  PassAt({14000});
  PlayTo(16000);
  End();
  const v1::Highlights loudest = Best(v1::FindHighlightsRequest::LOUDEST, 2);
  ASSERT_GE(loudest.spans_size(), 2);
  EXPECT_EQ(Listed(loudest).front(), "1 3000-5000 0");
  EXPECT_NEAR(loudest.spans(0).level_db() - loudest.spans(loudest.spans_size() - 1).level_db(), 20,
              1);
  for (const auto& span : loudest.spans()) EXPECT_LE(span.to_tick(), 12000);
  EXPECT_TRUE(Best(v1::FindHighlightsRequest::BUSIEST, 2).spans(0).rooms_silent());
}

TEST_F(VisitorsTest, SaysWhoseZoneItUsesAndWhenTheInstallationHasAnother) {
  BeginAt("2026-03-01 00:30",
          "hours = { time_zone = 'Europe/Oslo', open = [{ from = '00:00', to = '24:00' }] }" +
              std::string(kTwoDoors));
  Pass();
  End();
  v1::VisitorQuery query = Query("", "");
  EXPECT_EQ(Must(Counts(query)).scope().site_time_zone(), "");
  query.set_time_zone("America/Sao_Paulo");
  const v1::VisitorScope scope = Must(Counts(query)).scope();
  EXPECT_EQ(scope.from(), "2026-02-28T00:00:00.000-03:00");
  EXPECT_EQ(scope.time_zone(), "America/Sao_Paulo");
  EXPECT_EQ(scope.site_time_zone(), "Europe/Oslo");
  for (const char* name : {"Europe/Olso", "Europe", "/etc/localtime", "../zoneinfo/UTC"}) {
    query.set_time_zone(name);
    EXPECT_THAT(Counts(query), FailsWith("knows no time zone")) << name;
  }
  EXPECT_THAT(Counts(Query("2026-03-02", "2026-03-01")), FailsWith("there is no time from"));
  EXPECT_THAT(Counts(Query("2020", "2026"), v1::CountVisitorsRequest::HOUR),
              FailsWith("20000 rows"));
}

TEST(Calendar, ReadsPeriodsAsPeopleNameThem) {
  const absl::TimeZone oslo = Must(FindTimeZone("Europe/Oslo"));
  const absl::Time sunday = Instant("2026-03-01 00:30");
  for (const auto& [text, expected] : std::map<std::string, std::string>{
           {"Yesterday", "2026-02-28 00:00:00 to 2026-03-01 00:00:00"},
           {"this-week", "2026-02-23 00:00:00 to 2026-03-02 00:00:00"},
           {"last-month", "2026-02-01 00:00:00 to 2026-03-01 00:00:00"},
           {"2025", "2025-01-01 00:00:00 to 2026-01-01 00:00:00"},
           {"2026-12", "2026-12-01 00:00:00 to 2027-01-01 00:00:00"},
           {"2026-03-01T12:00:00Z", "2026-03-01 13:00:00 to 2026-03-01 13:00:00"}}) {
    const TimeSpan span = Must(ParsePeriod(text, sunday, oslo));
    EXPECT_EQ(FormatMoment(span.from, oslo) + " to " + FormatMoment(span.to, oslo), expected);
  }
  for (const char* text :
       {"2026-02-30", "2026-13", "03/01/2026", "26-03-01", "90", "14:30", "infinite-future"}) {
    EXPECT_THAT(ParsePeriod(text, sunday, oslo), FailsWith("is no date")) << text;
  }
}

}  // namespace
}  // namespace temblor::server
