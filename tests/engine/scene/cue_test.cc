#include "engine/scene/plain_words.h"
#include "engine/scene/review.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor {
namespace {

// The first cue's heading is on line 6.
std::string WithCues(const std::string& cues) {
  return "loop_s = '20m'\n"
         "instrument = { name = 'web', model = 'lattice' }\n"
         "sensor = [{ name = 'door' }, { name = 'air', kind = 'value' }]\n"
         "preset = { name = 'calm', set = { web.gain_db = -9 } }\n\n[[cue]]\n" +
         cues;
}

TEST(CueKeys, EachMistakeIsRefusedAtItsLine) {
  const std::pair<const char*, const char*> cases[] = {
      {"name = 'a'", ":6: cue: a does nothing"},
      {"preset = 'clam'", ":7: preset: unknown preset \"clam\""},
      {"set = { wob.gain_db = 1 }", ":7: unknown instrument or room \"wob\""},
      {"set = { web.gain_db = 99 }\nfade_s = 3",
       ":7: web.gain_db: must be a number from -120 to 24"},
      {"set = { main.speakers = 3 }", ":7: main.speakers: cannot change"},
      {"act = ['web.kick', 'web.kik']", ":7: act: unknown action \"kik\""},
      {"act = 'web.kick, web.kick'", ":7: act: \"web.kick\" is not a number"},
      {"act = 'web.next'", ":7: act: web has no combinations"},
      {"preset = 'calm'\nafter = 'noon'", ":8: after: unknown cue \"noon\""},
      {"preset = 'calm'\non = 'dor.event'", ":8: on: unknown"},
      {"preset = 'calm'\non = 'air'", ":8: on: a sensor of kind \"value\" has no events"},
      {"preset = 'calm'\non = 'web.energy'", ":8: on: web.energy is a level"},
      {"preset = 'calm'\nfade_s = -1", ":8: fade_s: must be a number from 0"},
      {"preset = 'calm'\nfade_s = '400d'", ":8: fade_s: must be a number from 0"},
      {"preset = 'calm'\nfade_s = '1h30'", ":8: fade_s: \"1h30\" is not a duration"},
      {"act = 'web.kick'\nfade_s = 3", ":8: fade_s: needs a set or a preset"},
      {"preset = 'calm'\ncurve = 'smooth'", ":8: curve: goes with fade_s"},
      {"preset = 'calm'\nfade_s = 1\ncurve = 'exponential'",
       ":9: curve: web.gain_db: an exponential"},
      {"preset = 'calm'\nat_s = 1200", ":8: at_s: would never come"},
      {"preset = 'calm'\nat_s = 1\nclock = '10:00'", ":9: clock: this cue has at_s already"},
      {"preset = 'calm'\nclock = '5:30 pm'", ":8: clock: write a time from"},
      {"preset = 'calm'\nclock = '24:00'", ":8: clock: a day starts at"},
      {"preset = 'calm'\nclock = 17:30", "Put a time of day in quotes"},
      {"preset = 'calm'\ndays = 'mon'", ":8: days: goes with clock"},
      {"preset = 'calm'\nwait_s = 3", ":8: wait_s: goes with after"},
      {"preset = 'calm'\nfade = 3", ":8: unknown key \"fade\""},
      {"name = 'a'\npreset = 'calm'\n[[cue]]\nname = 'A'\npreset = 'calm'",
       ":10: name: another cue"},
      {"name = 'a'\npreset = 'calm'\nafter = 'a'", ":9: after: a, then a again is a circle"},
      {"name = 'a'\npreset = 'calm'\nafter = 'b'\n[[cue]]\nname = 'b'\nafter = 'a'\nwait_s = "
       "0.0001",
       ":9: after: a, then b, then a again is a circle with no wait"},
      {"name = 'a'\npreset = 'calm'\n[[cue]]\npreset = 'calm'\nat_s = 5\nafter = 'a'",
       ":12: after: only a cue in a circle"},
      {"set = { 'main.speaker_gain_db[3]' = -6 }", ":7: set: main.speaker_gain_db: the room has"},
  };
  for (const auto& [cues, message] : cases)
    EXPECT_THAT(test::TryScene(WithCues(cues)), test::FailsWith(message)) << cues;
}

TEST(CueKeys, AreSaidInPlainWords) {
  const auto scene = test::MakeScene(WithCues(R"(
      name = "dusk"
      clock = "5:30"
      days = "tue-fri, sun"
      preset = "calm"
      set = { main.mute = false }
      act = "web.kick"
      fade_s = 5400
      [[cue]]
      after = "dusk"
      wait_s = 90
      act = "web.kick"
      [[cue]]
      at_s = 600
      act = "web.kick"
      [hours]
      open = { from = "22:00", to = "12:00", days = "sat" })"));
  EXPECT_EQ(SayWhen(*scene, scene->cues[0]),
            "Tuesday to Friday and Sunday at 05:30 (5:30 in the morning)");
  EXPECT_EQ(SayWhat(*scene, scene->cues[0]),
            "recalls calm, sets main.mute=false over 1h30m and does web.kick");
  EXPECT_EQ(SayWhen(*scene, scene->cues[1]), "1m30s after dusk");
  EXPECT_EQ(SayWhen(*scene, scene->cues[2]), "10m into the piece");
  EXPECT_EQ(SayPeriod(scene->hours.periods[0]),
            "Saturday from 22:00 (10 at night) to 12:00 (noon) of the next day, for 14h");
}

TEST(CueKeys, ATimeZoneNeedsNoOpeningHoursBesideACueByTheClock) {
  const std::string zone = "\npreset = 'calm'\n[hours]\ntime_zone = 'Europe/Oslo'";
  EXPECT_EQ(test::MakeScene(WithCues("clock = '9:00'" + zone))->hours.time_zone, "Europe/Oslo");
  EXPECT_THAT(test::TryScene(WithCues(zone)), test::FailsWith("at least one [[hours.open]]"));
}

TEST(CueKeys, WhatACueWouldCostCountsForTheScene) {
  const std::string sand = "instrument = { name = 'sand', model = 'frenkel-kontorova' }\n";
  EXPECT_FALSE(FindOverload(*test::MakeScene(sand)));
  EXPECT_TRUE(FindOverload(
      *test::MakeScene(sand + "cue.set = { sand.rho_ms = 0, sand.max_steps_per_tick = 100000 }")));
}

}  // namespace
}  // namespace temblor
