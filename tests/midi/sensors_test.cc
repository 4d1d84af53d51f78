#include "sensor-gateway/transports/midi_sensors.h"
#include "sensor-gateway/transports/midi_suggester.h"
#include "tests/support/checks.h"
#include "tests/support/fake_clock.h"

namespace temblor::gateway {
namespace {

using namespace std::chrono_literals;
using test::FailsWith;
using test::Must;
using testing::ElementsAre;
using testing::HasSubstr;

absl::StatusOr<std::vector<SensorConfig>> ReadTable(const std::string& table) {
  return ReadSensorConfigs({.name = "scene.toml", .text = table});
}

class MidiSensorsTest : public testing::Test {
 protected:
  void Declare(const std::string& kind, const std::string& keys = "") {
    hub_.Configure(Must(ReadTable("[[sensor]]\nname = 's'\nkind = '" + kind + "'\n" + keys)));
  }
  void Hear(MidiMessage message, const MidiPort& port) {
    sensors_.Hear({port, message}, clock_.Now());
  }
  void Hear(MidiMessage message) { Hear(message, port_); }
  SensorStatus Status() const { return hub_.Status().sensors[0]; }
  std::vector<double> TakePitches() {
    std::stop_source stopped;
    stopped.request_stop();
    std::vector<double> pitches;
    while (const auto note = hub_.outbox().PopNote(stopped.get_token()))
      pitches.push_back(note->pitch.value());
    return pitches;
  }

  const MidiPort port_{MidiSystem::kAlsa, "Desk:Desk MIDI 1 20:0"};
  test::FakeClock clock_;
  Hub hub_{{}, clock_};
  MidiSensors sensors_{hub_};
};

TEST_F(MidiSensorsTest, AControlReadsOnlyItsOwnMessages) {
  Declare("midi-control", "control = 7\nchannel = 2\nport = 'desk'");
  Hear({0xB0, 7, 1});
  Hear({0xB1, 39, 1});
  Hear({0x91, 7, 1});
  Hear({0xB1, 7, 1}, {MidiSystem::kAlsa, "Piano"});
  EXPECT_EQ(Status().value, std::nullopt);
  Hear({0xB1, 7, 127});
  EXPECT_EQ(Status().value, 1);
}

TEST_F(MidiSensorsTest, AFaderAtRestIsNotStale) {
  Declare("midi-control", "control = 7");
  Hear({0xB0, 7, 0});
  clock_.Advance(1h);
  sensors_.Refresh({&port_, 1});
  EXPECT_EQ(Status().health, Health::kLive);
  EXPECT_EQ(Status().readings, 1);
}

TEST_F(MidiSensorsTest, TheWheelAndAFineControlHaveFourteenBits) {
  Declare("midi-control", "control = 'bend'");
  for (const auto& [bend, value] : {std::pair(0, 0.0), {8192, 0.5}, {16383, 1}}) {
    Hear(MidiMessage::Bend(1, bend));
    EXPECT_EQ(Status().value, value);
  }
  Declare("midi-control", "control = 1\nfine = true");
  Hear({0xB0, 1, 64});
  Hear({0xB0, 33, 5});
  EXPECT_EQ(Status().value, 8197 / 16383.0);
}

TEST_F(MidiSensorsTest, AChordGivesEveryNoteAndReadsUntilTheLastKeyIsUp) {
  Declare("midi-note");
  for (const uint8_t key : {60, 64, 67}) Hear({0x90, key, 127});
  EXPECT_FALSE(hub_.outbox().AwaitNotes(0ms));
  EXPECT_THAT(TakePitches(), ElementsAre(60, 64, 67));
  EXPECT_TRUE(hub_.outbox().AwaitNotes(0ms));
  Hear({0x80, 67, 64});
  Hear({0x90, 60, 0});
  EXPECT_EQ(Status().value, 1);
  Hear({0x80, 64, 0});
  EXPECT_EQ(Status().value, 0);
  Hear({0x90, 60, 9});
  Hear({0xB0, 123, 0});
  EXPECT_EQ(Status().value, 0);
}

TEST_F(MidiSensorsTest, AKeyboardThatGoesLetsGoAndIsMissed) {
  Declare("midi-note", "note = 60");
  Hear({0x90, 60, 127});
  Hear({0x90, 61, 127});
  EXPECT_THAT(TakePitches(), ElementsAre(60));
  sensors_.Refresh({});
  EXPECT_EQ(Status().value, 0);
  EXPECT_THAT(sensors_.lost_ports(), ElementsAre("Desk:Desk MIDI 1"));
  const MidiPort again{MidiSystem::kAlsa, "Desk:Desk MIDI 1 24:0"};
  sensors_.Refresh({&again, 1});
  EXPECT_THAT(sensors_.lost_ports(), ElementsAre());
}

TEST_F(MidiSensorsTest, ADeviceThatBothSystemsShowPlaysOnce) {
  Declare("midi-note");
  const MidiPort bridged{MidiSystem::kJack, "Midi-Bridge:Desk (capture_0)"};
  for (const MidiPort& port : {port_, port_, bridged, bridged}) Hear({0x90, 60, 127}, port);
  for (const MidiPort& port : {bridged, port_}) Hear({0x80, 60, 0}, port);
  EXPECT_THAT(TakePitches(), ElementsAre(60, 60));
  EXPECT_EQ(Status().value, 0);
}

TEST_F(MidiSensorsTest, AProgramThatConnectsToTheGatewayPlaysOnce) {
  Declare("midi-note");
  const MidiPort own{port_.system, "temblor-gateway:in"};
  for (const MidiPort& port : {port_, own}) Hear({0x90, 60, 127}, port);
  for (const MidiPort& port : {own, port_}) Hear({0x80, 60, 0}, port);
  EXPECT_THAT(TakePitches(), ElementsAre(60));
  EXPECT_EQ(Status().value, 0);
}

TEST_F(MidiSensorsTest, AKeyThatWentDownBeforeTheGatewayStartedIsLetGo) {
  Declare("midi-note");
  Hear({0x80, 60, 0});
  EXPECT_EQ(Status().value, 0);
}

TEST_F(MidiSensorsTest, WhatIsSuggestedReadsWhatWasTouched) {
  const MidiPort port{MidiSystem::kJack, "a \"b\" \\:out"};
  MidiSuggester suggester;
  for (const MidiMessage message :
       {MidiMessage{0xB3, 1, 9}, {0xB3, 33, 9}, {0xB3, 1, 8}, {0xE0, 0, 1}, {0x99, 36, 99}}) {
    std::string table = suggester.Suggest({port, message}, {}).value();
    EXPECT_EQ(table.find("fine = true") != std::string::npos,
              message.first == 33 || message.second == 8);
    hub_.Configure(Must(ReadTable(table.erase(table.find("# port"), 2))));
    Hear(message, port);
    EXPECT_GT(Status().value, 0) << table;
  }
  EXPECT_EQ(suggester.Suggest({port, {0x89, 36, 0}}, {}), std::nullopt);
  EXPECT_THAT(suggester.Suggest({port_, {0xB0, 7, 0}}, {}).value(), HasSubstr("Desk MIDI 1\"\n"));
}

TEST_F(MidiSensorsTest, AButtonTouchedAfterAFaderIsNoFinePartOfIt) {
  MidiSuggester suggester;
  suggester.Suggest({port_, {0xB0, 0, 9}}, clock_.Now());
  EXPECT_THAT(suggester.Suggest({port_, {0xB0, 32, 127}}, clock_.Now() + 1s).value(),
              testing::EndsWith("control = 32\n"));
}

TEST(MidiSensorKeys, AWrongOneIsRefusedByName) {
  const auto control = [](const std::string& keys) {
    return ReadTable("[[sensor]]\nname = 's'\nkind = 'midi-control'\n" + keys);
  };
  EXPECT_THAT(control(""), FailsWith("control"));
  EXPECT_THAT(control("control = 128"), FailsWith("from 0 to 127"));
  EXPECT_THAT(control("control = 'wheel'"), FailsWith("or \"bend\""));
  EXPECT_THAT(control("control = 1\nchannel = 0"), FailsWith("from 1 to 16"));
  EXPECT_THAT(control("control = 64\nfine = true"), FailsWith("from 0 to 31"));
}

}  // namespace
}  // namespace temblor::gateway
