#include <absl/strings/str_replace.h>

#include "tests/engine/table/reading.h"

namespace temblor::test {
namespace {

using testing::HasSubstr;

// A header and cells, divided by bars, beside a column of values.
std::string WithTimes(string_view cells) {
  const size_t bar = cells.find('|');
  return absl::StrCat(cells.substr(0, bar), ";v\n",
                      absl::StrReplaceAll(cells.substr(bar + 1), {{"|", ";7\n"}}), ";7\n");
}

std::string TimesOf(string_view cells, string_view keys = "") {
  const absl::StatusOr<DataTable> table = TryTable(WithTimes(cells), keys);
  return table.ok() ? Spaced(table->times) : table.status().ToString();
}

std::string StepsOf(string_view cells, string_view keys = "") {
  std::vector<double> times = Must(TryTable(WithTimes(cells), keys)).times;
  const double first = times[0];
  for (double& time : times) time -= first;
  return Spaced(times);
}

TEST(TableTimes, OneMomentInEveryForm) {
  for (const char* cells : {"when|2031-06-13T18:00:00Z",
                            "when|2031-06-13 20:00:00.000+02:00",
                            "when|2031-06-13T13:30-0430",
                            "when|2031/6/13 18:00 UTC",
                            "when|13/06/2031 18:00",
                            "when|6/13/2031 6:00:00 PM",
                            "when|6/13/31 6\u202fp.m.",
                            "when|13.06.31, 18.00.00",
                            "when|13-Jun-31 18:00",
                            "when|13. Juni 2031 20:00 MESZ",
                            "when|Friday, June 13th, 2031 at 6pm",
                            "when|Fri Jun 13 14:00:00 EDT 2031",
                            "when|Fri Jun 13 2031 19:00:00 GMT+0100 (British Summer Time)",
                            "when|13/Jun/2031:18:00:00 +0000",
                            "when|2031年6月13日 18:00",
                            "when|20310613T180000Z",
                            "date|2031061318",
                            "time|203106131800",
                            "time|1939140000",
                            "timestamp|1939140000000",
                            "time (us)|1939140000000000",
                            "epoch|1939140000000000000",
                            "JD|2463031.25",
                            "MJD|63030.75",
                            "Date|48012,75",
                            "timestamp|48012.75",
                            "Date;Time|2031-06-13;18:00",
                            "Time;Date|6:00 PM;13.6.2031",
                            "date;hour|20310613;18",
                            "date;time|2031-06-13;1800",
                            "date;time|2031-06-13;18.00",
                            "date;time|2031-06-13;0.75",
                            "Year;Month;Day;Hour|2031;June;13;18",
                            "YY;MM;DD;hh;mm|2031;06;13;18;00",
                            "year;doy;hour|2031;164;18"}) {
    EXPECT_EQ(TimesOf(cells), "1939140000") << cells;
  }
  EXPECT_EQ(TimesOf("a;b|2031-06-13;18:00", "time = 'a,b'"), "1939140000");
  EXPECT_EQ(TimesOf("x|1970-01-01 12:00:00,25 AM|1970-01-01 12:00 PM"), "0.25 43200");
}

TEST(TableTimes, MonthsQuartersAndWeeksStartOnTheirFirstDay) {
  for (const char* cells : {"x|1970-04", "x|04/1970", "x|Apr 1970", "x|Apr-70", "x|1970-Q2",
                            "x|1970M04", "x|1970-W14-3", "date|197004", "year;month|1970;4"})
    EXPECT_EQ(TimesOf(cells), "7776000") << cells;
}

TEST(TableTimes, KnowsTheKindAndTheUnit) {
  using enum DataTable::TimeKind;
  for (const auto& [cells, kind, unit, times] :
       {std::tuple{"Year|1990|1991.5", kNumber, "years", "1990 1991.5"},
        {"decimal date|1958.25|1958.5", kNumber, "years", "1958.25 1958.5"},
        {"BJD - 2457000|1325.25|1326", kNumber, "days", "1325.25 1326"},
        {"t|3|4", kNumber, "", "3 4"},
        {"epoch|3|4", kNumber, "", "3 4"},
        {"Elapsed [min]|1|2", kSeconds, "", "60 120"},
        {"millis|60|2500", kSeconds, "", "0.06 2.5"},
        {"time|00:01.5|01:00.0", kSeconds, "", "1.5 60"},
        {"time (mm:ss)|00:10|01:00", kSeconds, "", "10 60"},
        {"span|0 days 23:00:00|1 days 00:00:01", kSeconds, "", "82800 86401"},
        {"T (°C)|3|4", kRows, "", "0 1"},
        {"T|20|25|22", kRows, "", "0 1 2"},
        {"response time|30|10|20", kRows, "", "0 1 2"}}) {
    const DataTable table = Must(TryTable(WithTimes(cells)));
    EXPECT_EQ(table.time_kind, kind) << cells;
    EXPECT_EQ(table.time_unit, unit) << cells;
    EXPECT_EQ(Spaced(table.times), times) << cells;
  }
  EXPECT_EQ(TimesOf("x|1|2", "time = 'x'\ntime_unit = 'h'"), "3600 7200");
  EXPECT_EQ(Contents("time,v\n5,1\n3,2\n", "time = 'none'"), "0 1 | time 5 3 | v 1 2");
}

TEST(TableTimes, WhatMayBeTheTimeIsTakenOrPointedOut) {
  EXPECT_EQ(Contents("v,t\n7,0\n8,0.5\n6,2\n"), "0 0.5 2 | v 7 8 6");
  for (const char* text : {"v,t\n7,2\n8,0\n6,3\n", "v,time of flight\n7,2\n8,0\n6,3\n",
                           "v,start\n7,10:00\n8,10:05\n", "v,feeding time\n7,noon\n8,dusk\n"}) {
    EXPECT_THAT(Warnings(text), HasSubstr("is not taken as the time. Set time = ")) << text;
    EXPECT_THAT(Warnings(text, "time = 'none'"), testing::Not(HasSubstr("as the time"))) << text;
  }
  EXPECT_EQ(Warnings("v,T (°C)\n7,2\n8,0\n6,3\n"), "");
}

TEST(TableTimes, AMeasurementBesideADateIsNoTimeOfDay) {
  EXPECT_EQ(Contents("date,HR\n1970-01-01,120\n1970-01-02,130\n"), "0 86400 | hr 120 130");
  EXPECT_EQ(Contents("date,time\n1970-01-01,1520\n1970-01-02,1433\n"), "0 86400 | time 1520 1433");
  EXPECT_EQ(StepsOf("date;time|1.2.2031;10.30|1.2.2031;10.45"), "0 900");
}

TEST(TableTimes, AMeasurementIsNoPartOfTheTime) {
  std::string cooling = "Time,T\n";
  for (int minute = 10; minute < 22; ++minute)
    absl::StrAppend(&cooling, "00:", minute, ",", 99 - minute * minute / 5, "\n");
  EXPECT_THAT(Contents(cooling), testing::StartsWith("600 660 720 "));
  EXPECT_EQ(Contents("Date,Hour,mm\n1970-01-01,1,0.2\n1970-01-01,5,4\n"), "3600 18000 | mm 0.2 4");
  EXPECT_EQ(Contents("Date,Hour,Min\n1970-01-01,1,3\n1970-01-01,2,5\n1970-01-01,3,4\n"),
            "3600 7200 10800 | min 3 5 4");
  EXPECT_EQ(StepsOf("Date;Hour;Min|1970-01-01;1;3|1970-01-01;7;5"), "0 21720");
  EXPECT_EQ(Contents("year,doy\n1990,95\n1991,102\n"), "1990 1991 | doy 95 102");
}

TEST(TableTimes, EachPartIsWhatItsHeaderSays) {
  EXPECT_EQ(TimesOf("Year;Quarter|1970;1|1970;2"), "0 7776000");
  EXPECT_EQ(TimesOf("Year;Quarter|1970;Q1|1970;Q2"), "0 7776000");
  EXPECT_EQ(TimesOf("year;week|1970;1|1970;3"), "0 1209600");
  EXPECT_EQ(StepsOf("year;week|1970;0|1970;1"), "0 604800");
  EXPECT_EQ(TimesOf("year;quarter|1970;I|1970;II|1971;I"), "1970 1970 1971");
  EXPECT_EQ(TimesOf("date;year;week|19700101;1970;1|19700102;1970;1"), "0 86400");
  EXPECT_EQ(StepsOf("year;doy|1970;1|1971;1|1970;2|1971;2"), "0 86400 31536000 31622400");
  EXPECT_EQ(TimesOf("Year;Day|1970;1|1970;33"), "0 2764800");
  EXPECT_EQ(StepsOf("hour;minute;second|23;59;50|23;59;55|0;0;10"), "0 5 20");
  EXPECT_EQ(StepsOf("day;hour|1;22|1;23|2;1", "time = 'day,hour'"), "0 3600 10800");
  for (const char* order : {"month,day", "year,hour", "year,day,month", "day,month,year"}) {
    EXPECT_THAT(TimesOf("year;month;day;hour|1970;1;2;3", absl::StrCat("time = '", order, "'")),
                HasSubstr("does not fit"));
  }
}

TEST(TableTimes, AmAndPmMayHaveAColumnOfTheirOwn) {
  const char* cells = "Date;Time;AM/PM|1/13/2031;11:00;AM|1/13/2031;12:00;PM|1/13/2031;1:00;PM";
  EXPECT_EQ(StepsOf(cells), "0 3600 7200");
  EXPECT_EQ(StepsOf(cells, "time = 'date,time,am_pm'"), "0 3600 7200");
  EXPECT_EQ(StepsOf("time;half|2031-01-01T11:00+09:00;AM|2031-01-01T13:00+09:00;PM"), "0 7200");
  EXPECT_EQ(Contents("1970-01-01 12:30:00 AM 5.5\n1970-01-01 1:00:00 PM 6.5\n"),
            "1800 46800 | column_4 5.5 6.5");
}

TEST(TableTimes, ASpanIsNoTimeWithAZone) {
  EXPECT_EQ(TimesOf("time|1970-01-01 08:00-09:00|1970-01-01 23:00-24:00"), "28800 82800");
  EXPECT_EQ(StepsOf("date;time|1970-01-01;08:00-08:15|1970-01-01;08:15-08:30"), "0 900");
  EXPECT_EQ(StepsOf("time|2031-11-02 01:00-04:00|2031-11-02 01:00-05:00"), "0 3600");
}

TEST(TableTimes, NumbersMayBeClocksOrMonths) {
  EXPECT_EQ(StepsOf("time|0930|0945|1000"), "0 900 1800");
  EXPECT_EQ(StepsOf("time|0000|0050|0100"), "0 50 100");
  EXPECT_EQ(StepsOf("time|1930|1945|2000"), "0 15 70");
  EXPECT_EQ(StepsOf("time|125959|130000", "time_unit = 'clock'"), "0 1");
  EXPECT_EQ(TimesOf("date|1969.1|1969.12|1970.01|1971.01"), "-7948800 -2678400 0 31536000");
  EXPECT_EQ(StepsOf("date;time|1.2.2031;10.00|1.2.2031;10.50"), "0 1800");
  EXPECT_THAT(TimesOf("time|0:23:59:59|1:00:00:00"), HasSubstr("is not a time"));
}

TEST(TableTimes, SaysWhenTheTimeDoesNotTellTheRowsApart) {
  const char* one_day = "date,v\n2031-01-01,5\n2031-01-01,7\n2031-01-01,6\n";
  EXPECT_EQ(Contents(one_day), "0 1 2 | v 5 7 6");
  EXPECT_THAT(Warnings(one_day), HasSubstr("is not taken as the time"));
  EXPECT_THAT(Warnings(WithTimes("time|1|1|1|2|2|2")), HasSubstr("The 6 rows have only 2 times"));
}

TEST(TableTimes, AreFoundAmongManyGaps) {
  std::string text = "time,v\n";
  for (int row = 0; row < 390; ++row)
    absl::StrAppend(&text, row % 2 == 0 ? "" : absl::StrCat(row), ",7\n");
  EXPECT_THAT(Contents(text), testing::StartsWith("1 3 5 "));
}

TEST(TableTimes, AFirstRowOfFormatsIsLeftOut) {
  const char* text = "agency\tdatetime\tflow\n5s\t20d\t14n\nX\t1970-01-01\t5\nX\t1970-01-02\t8\n";
  EXPECT_EQ(Contents(text), "0 86400 | flow 5 8");
  EXPECT_THAT(Warnings(text), HasSubstr("(line 2: \"20d\") without a time"));
}

TEST(TableTimes, TheOrderOfTheRowsMayShowTheCentury) {
  const char* text = "date,v\n1/13/50,1\n1/13/60,2\n1/13/70,3\n1/13/05,4\n";
  EXPECT_THAT(Contents(text), testing::EndsWith("| v 1 2 3 4"));
  EXPECT_THAT(Warnings(text), HasSubstr("taken to start in 1950"));
  EXPECT_THAT(Contents(text, "backwards = 'sort'"), testing::EndsWith("| v 3 4 1 2"));
  EXPECT_THAT(Contents("date,v\n1/15/24,2\n2/15/24,3\n12/15/23,1\n"), testing::EndsWith("v 1 2 3"));
  EXPECT_THAT(Contents("date,v\n13.01.24,2\n14.01.24,3\n31.12.23,1\n"),
              testing::EndsWith("v 1 2 3"));
}

TEST(TableTimes, DayAndMonthAreNeverGuessed) {
  EXPECT_THAT(TimesOf("date|22-01-01|22-02-01|23-01-01"), HasSubstr("date_order = \"ymd\""));
  EXPECT_THAT(
      TimesOf("date|01/01/2031|01/02/2031"),
      testing::AllOf(HasSubstr("line 3: \"01/02/2031\""), HasSubstr("date_order = \"mdy\"")));
  EXPECT_EQ(StepsOf("date|01/01/2031|01/02/2031", "date_order = 'mdy'"), "0 86400");
  EXPECT_EQ(StepsOf("date|01/01/2031|01/02/2031", "date_order = 'dmy'"), "0 2678400");
  EXPECT_EQ(StepsOf("date|01/02/2031|01/13/2031"), "0 950400");
  EXPECT_EQ(StepsOf("date|01.01.2031|01.02.2031"), "0 2678400");
  EXPECT_THAT(TimesOf("date|24-01-15|24-01-16"), HasSubstr("date_order = \"ymd\""));
  EXPECT_THAT(TimesOf("date|13/01/2031|01/14/2031"),
              HasSubstr("line 3: \"01/14/2031\" is no date"));
  EXPECT_EQ(StepsOf("date|31/12/68|01/01/69"), "0 86400");
}

TEST(TableTimes, RefusesAColumnThatLooksLikeTimeAndCannotBeRead) {
  EXPECT_THAT(TimesOf("time|dawn|noon"),
              testing::AllOf(HasSubstr("line 2: \"dawn\""), HasSubstr("time = \"none\"")));
  EXPECT_THAT(TimesOf("x|2031-02-27|2031-02-30"), HasSubstr("line 3: \"2031-02-30\""));
  EXPECT_THAT(TimesOf("date|13062031|14062031"), HasSubstr("time_unit"));
}

TEST(TableTimes, RowsMayComeInAnyOrder) {
  EXPECT_EQ(Contents("time,v\n5,1\n3,2\n3,3\n1,4\n"), "1 3 3 5 | v 4 2 3 1");
  const char* shuffled = "time,v\n1,1\n5,2\n3,3\n";
  EXPECT_EQ(Contents(shuffled), "1 3 5 | v 1 3 2");
  EXPECT_THAT(Warnings(shuffled), HasSubstr("goes back at line 4"));
  EXPECT_EQ(Contents(shuffled, "backwards = 'restart'"), "1 5 9 | v 1 2 3");
}

TEST(TableTimes, ClockTimesPassMidnight) {
  EXPECT_EQ(StepsOf("time|23:59:50|00:00:10|00:01:00"), "0 20 70");
  EXPECT_EQ(StepsOf("time|00:01:00|00:00:10|23:59:50"), "0 20 70");
  EXPECT_EQ(StepsOf("time|06:00|18:00|06:00|18:00"), "0 43200 86400 129600");
  EXPECT_EQ(StepsOf("time|10:00|09:00|11:00"), "0 3600 7200");
  EXPECT_EQ(TimesOf("time|23:00|01:00", "backwards = 'sort'"), "3600 82800");
}

TEST(TableTimes, TheHourThatRepeatsInAutumnPlaysTwice) {
  const char* cells =
      "time|2031-10-26 02:00|2031-10-26 02:30|2031-10-26 02:00|2031-10-26 02:30|"
      "2031-10-26 03:00";
  EXPECT_EQ(StepsOf(cells), "0 1800 3600 5400 7200");
  EXPECT_THAT(Warnings(WithTimes(cells)), HasSubstr("The clocks go back at line 4"));
  EXPECT_EQ(StepsOf(absl::StrReplaceAll(cells, {{"10-26", "07-02"}})), "0 0 1800 1800 3600");
}

TEST(TableTimes, ARepeatedHeaderIsARestartOnlyWhereTheTimeStartsAgain) {
  EXPECT_EQ(Contents("ms,v\n0,1\n500,2\nms,v\n0,3\n250,4\n"), "0 0.5 1 1.25 | v 1 2 3 4");
  EXPECT_EQ(Contents("ms,v\n0,1\n500,2\nms,v\n2000,3\n"), "0 0.5 2 | v 1 2 3");
  EXPECT_EQ(Contents("ms,v\n900,1\n500,2\nms,v\n0,3\n"), "0 0.5 0.9 | v 3 2 1");
}

TEST(TableTimes, ASerialMonitorsStampsServeWhereTheBoardGivesNoTime) {
  EXPECT_EQ(Contents("00:00:01.000 -> a,b\n00:00:01.250 -> 5,6\n00:00:03.000 -> 2,8\n"),
            "1.25 3 | a 5 2 | b 6 8");
  EXPECT_EQ(Contents("00:00:01.000 -> ms,b\n00:00:01.250 -> 0,6\n00:00:03.000 -> 1700,8\n"),
            "0 1.7 | b 6 8");
}

TEST(TableSeries, EachEntityBecomesAColumn) {
  const char* text =
      "entity_id,state,last_changed\n"
      "sensor.air,20.5,1970-01-01T00:00:01Z\nsensor.air,unavailable,1970-01-01T00:00:03Z\n"
      "sensor.air,21,1970-01-01T00:00:04Z\n"
      "light.hall,on,1970-01-01T00:00:01Z\nlight.hall,off,1970-01-01T00:00:01Z\n"
      "sun.sun,above_horizon,1970-01-01T00:00:02Z\n";
  EXPECT_EQ(Contents(text), "1 1 2 3 4 | sensor_air 20.5 _ _ _ 21 | light_hall 1 0 _ _ _");
  EXPECT_EQ(Warnings(text), "Left out 1 column of text: \"sun.sun\".");
}

TEST(TableSeries, EachHasItsOwnClockWhereOneFollowsAnother) {
  EXPECT_EQ(Contents("time,sensor,value\n08:00,a,1\n18:00,a,2\n08:00,b,3\n18:00,b,4\n"),
            "28800 64800 | a 1 2 | b 3 4");
  EXPECT_EQ(Contents("time,sensor,value\n23:00,a,1\n01:00,b,3\n01:00,a,2\n02:00,b,4\n"),
            "82800 90000 93600 | a 1 2 _ | b _ 3 4");
}

TEST(TableSeries, AKeyNamesTheirColumn) {
  const char* text = "year,city,heat,rain\n1990,Oslo,5,7\n1990,Rome,15,3\n1991,Oslo,6,8\n";
  EXPECT_EQ(Contents(text), "1990 1990 1991 | heat 5 15 6 | rain 7 3 8");
  EXPECT_EQ(Contents(text, "series = 'city'"),
            "1990 1991 | oslo 5 6 | rome 15 _ | oslo_rain 7 8 | rome_rain 3 _");
}

}  // namespace
}  // namespace temblor::test
