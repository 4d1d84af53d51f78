#include "clients/cli/midi/note_mapping.h"
#include "clients/cli/midi/tick_clock.h"
#include "proto/describe.h"
#include "temblor/v1/watch.pb.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor::midi {
namespace {

using namespace std::chrono_literals;
using test::FailsWith;
using test::Must;
using testing::ElementsAre;

TickMessage On(int64_t tick, int channel, int key) {
  return {TickAt(tick), MidiMessage::Of(MidiMessage::kNoteOn, channel, key, 100)};
}
TickMessage Off(int64_t tick, int channel, int key) {
  return {TickAt(tick), MidiMessage::NoteOff(channel, key)};
}
TickMessage Bent(int64_t tick, int channel, int steps) {
  return {TickAt(tick), MidiMessage::Bend(channel, MidiMessage::kUnbent + steps)};
}
PlannedNote Bell(int64_t tick, double pitch, int length, std::vector<int> channels = {1}) {
  return {TickAt(tick), pitch, 100, Ticks(length), std::move(channels), true};
}

TEST(NoteScheduler, EndsEachNoteOnTimeAndInOrder) {
  NoteScheduler scheduler(std::nullopt, 500);
  const std::vector notes = {Bell(0, 60.3, 50), Bell(10, 63.6, 20), Bell(40, 67, 100)};
  EXPECT_THAT(scheduler.Advance(notes, TickAt(45)),
              ElementsAre(On(0, 1, 60), On(10, 1, 64), Off(30, 1, 64), On(40, 1, 67)));
  EXPECT_THAT(scheduler.Advance({}, TickAt(90)), ElementsAre(Off(50, 1, 60)));
  EXPECT_THAT(scheduler.Release(), ElementsAre(Off(90, 1, 67)));
  EXPECT_THAT(scheduler.Release(), ElementsAre());
}

TEST(NoteScheduler, AKeyThatIsStruckAgainGetsItsFullLength) {
  const std::vector notes = {Bell(0, 60, 50), Bell(30, 60, 50)};
  EXPECT_THAT(NoteScheduler(std::nullopt, 500).Advance(notes, TickAt(200)),
              ElementsAre(On(0, 1, 60), Off(30, 1, 60), On(30, 1, 60), Off(80, 1, 60)));
}

TEST(NoteScheduler, ABendNeverDetunesANoteThatSounds) {
  const std::vector notes = {Bell(0, 60.25, 99, {2, 3}), Bell(1, 63.75, 99, {2, 3}),
                             Bell(2, 72.25, 99, {2, 3}), Bell(3, 50, 99, {2, 3})};
  EXPECT_THAT(
      NoteScheduler(2, 500).Advance(notes, TickAt(4)),
      ElementsAre(Bent(0, 2, 1024), On(0, 2, 60), Bent(1, 3, -1024), On(1, 3, 64), Bent(2, 2, 1024),
                  On(2, 2, 72), Off(3, 3, 64), Bent(3, 3, 0), On(3, 3, 50)));
}

TEST(NoteScheduler, LeavesOutWhatMidiCannotCarry) {
  NoteScheduler scheduler(std::nullopt, 100);
  std::vector notes = {Bell(0, -1, 9), Bell(0, 128, 9), Bell(0, NAN, 9)};
  EXPECT_THAT(scheduler.Advance(notes, TickAt(0)), ElementsAre());
  notes.clear();
  for (int tick = 0; tick < 10000; ++tick) notes.push_back(Bell(tick, 60, 1));
  const int sent = std::ssize(scheduler.Advance(notes, TickAt(10000))) / 2;
  EXPECT_NEAR(sent, 1000 + 64, 1);
  EXPECT_EQ(scheduler.left_out(), 10000 - sent);
}

TEST(TickClock, BelievesTheQuickestFrameUntilThatIsOld) {
  const LocalTime start(1h);
  TickClock clock;
  for (int tick = 0; tick <= 1000; tick += 5)
    clock.Observe(TickAt(tick), start + Ticks(tick) + (tick == 500 ? 1ms : 30ms));
  EXPECT_EQ(clock.When(TickAt(1200)), start + 1201ms);
  clock.Observe(TickAt(3100), start + 3104ms);
  EXPECT_EQ(clock.When(TickAt(3200)), start + 3204ms);
}

TEST(NoteSource, IsANameWithANoteAndChannels) {
  const NoteSource source = Must(ParseNoteSource("my-web.crossing_x=40@3-5"));
  EXPECT_EQ(source.name, "my-web.crossing_x");
  EXPECT_EQ(source.note, 40);
  EXPECT_THAT(source.channels, ElementsAre(3, 4, 5));
  EXPECT_THAT(ParseNoteSource("web=C4"), FailsWith("the note must be a number from 0 to 127"));
  EXPECT_THAT(ParseNoteSource("web@0"), FailsWith("the channel must be a number from 1 to 16"));
  EXPECT_THAT(ParseNoteSource("web@5-3"), FailsWith("from 5 to 16"));
}

class NoteMappingTest : public testing::Test {
 protected:
  absl::Status Unmet(const NoteSelection& selection) const {
    return NoteMapping(scene_, selection).unmet();
  }
  v1::WatchFrame::Note& AddNote(int64_t tick) {
    v1::WatchFrame::Note& note = *frame_.add_notes();
    note.set_instrument("web");
    note.set_tick(tick);
    return note;
  }

  const v1::SceneDescription scene_ = Describe(*test::MakeScene(
      "instrument = [{ name = 'nail', model = 'scratch' }, { name = 'web', model = 'lattice' }]"));
  v1::WatchFrame frame_;
};

TEST_F(NoteMappingTest, ABellGivesPitchVelocityAndLength) {
  v1::WatchFrame::Note& bell = AddNote(7);
  bell.set_hz(660);
  bell.set_level(0.05F);
  bell.set_decay_s(1.5F);
  const std::vector<PlannedNote> notes = NoteMapping(scene_, {.length = 0.5}).Translate(frame_);
  ASSERT_EQ(notes.size(), 1);
  EXPECT_EQ(notes[0].tick, TickAt(7));
  EXPECT_NEAR(notes[0].pitch, 76.02, 0.001);
  EXPECT_NEAR(notes[0].velocity, 63.5, 0.5);
  EXPECT_EQ(notes[0].length, 750ms);
  EXPECT_THAT(notes[0].channels, ElementsAre(2));
  EXPECT_EQ(NoteMapping(scene_, {.bend = 2}).Translate(frame_)[0].channels.size(), 14);
}

TEST_F(NoteMappingTest, PulsesAndEventsAreSentOnlyIfChosen) {
  AddNote(3).set_pulse("crossing_x");
  frame_.mutable_notes(0)->set_copy(3);
  frame_.add_events()->set_instrument("nail");
  frame_.mutable_events(0)->set_tick(5);
  EXPECT_THAT(NoteMapping(scene_, {}).Translate(frame_), ElementsAre());

  const NoteMapping mapping(scene_, {.pulses = {{"WEB.crossing-x", 60}}, .events = {{"nail"}}});
  EXPECT_THAT(mapping.Outputs(), ElementsAre("web.crossing_x"));
  const auto pitch = [](double wanted) { return testing::Field(&PlannedNote::pitch, wanted); };
  EXPECT_THAT(mapping.Translate(frame_), ElementsAre(pitch(62), pitch(49)));
}

TEST_F(NoteMappingTest, WhatTheSceneLacksIsNamed) {
  EXPECT_THAT(Unmet({.bells = std::vector<NoteSource>{{"nail"}}}), FailsWith("nail has no bells"));
  EXPECT_THAT(Unmet({.pulses = {{"web.energy"}}}), FailsWith("is not a pulse"));
  EXPECT_THAT(Unmet({.pulses = {{"web"}}}), FailsWith("INSTRUMENT.OUTPUT"));
  EXPECT_THAT(Unmet({.events = {{"nial"}}}), FailsWith("--events: unknown instrument"));
}

}  // namespace
}  // namespace temblor::midi
