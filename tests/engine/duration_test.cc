#include "engine/core/duration.h"

#include "engine/math/random.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor {
namespace {

TEST(Duration, IsReadWithAnyUnitsInOrder) {
  const std::pair<const char*, double> cases[] = {
      {"90", 90},     {"20m", 1200},   {"1h30m", 5400}, {" 1 h 30 min ", 5400}, {"1.5h", 5400},
      {"2M30S", 150}, {"250ms", 0.25}, {"1d", 86400},   {"1m0.5s", 60.5},       {"0s", 0}};
  for (const auto& [text, seconds] : cases)
    EXPECT_EQ(test::Must(ParseSeconds(text)), seconds) << text;
}

TEST(Duration, WhatCouldMeanTwoThingsIsRefused) {
  for (const char* text : {"", "1h30", "1:30", "30m1h", "1m1min", "m", "1,5h", "-5m", "5 months",
                           "1..5s", "1e3s", "20m."})
    EXPECT_THAT(ParseSeconds(text), test::FailsWith("not a duration")) << text;
}

TEST(Duration, ReadsBackAsItIsWritten) {
  EXPECT_EQ(FormatDuration(Ticks(5'400'000)), "1h30m");
  Random random(1);
  for (int i = 0; i < 1000; ++i) {
    const Ticks span(random.Below(1 << random.Below(31)));
    EXPECT_EQ(NearestTicks(test::Must(ParseSeconds(FormatDuration(span)))), span);
  }
}

TEST(Duration, AnyParameterInSecondsTakesOne) {
  const std::string text = "instrument.model = 'scratch'\nroom.fade_s = ";
  EXPECT_EQ(test::MakeScene(text + "'2m'")->rooms[0].parameters.Number("fade_s"), 120);
  EXPECT_THAT(test::TryScene(text + "'2h'"), test::FailsWith("from 0 to 3600 s"));
  EXPECT_THAT(test::TryScene(text + "2m"), test::FailsWith("in quotes"));
}

}  // namespace
}  // namespace temblor
