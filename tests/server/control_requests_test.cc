#include "server/services/control_requests.h"

#include "server/services/legacy_nodes.h"
#include "server/services/legacy_scene.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor::server {
namespace {

using test::FailsWith;
using test::Must;

class SetTexts : public testing::Test {
 protected:
  absl::StatusOr<Input> Read(const std::string& address, const std::string& text) const {
    v1::SetRequest request;
    v1::Assignment& assignment = *request.add_assignments();
    assignment.set_parameter(address);
    assignment.set_text(text);
    ASSIGN_OR_RETURN(const Steering steering, ReadRequest(*scene_, request));
    return steering.inputs.at(0);
  }
  const Value& After(const std::string& text) {
    const Input input = Must(Read("web.mass", text));
    engine_.Advance({&input, 1});
    return engine_.part(0).parameters()["mass"];
  }

  const std::shared_ptr<const Scene> scene_ = test::MakeScene(R"(
    instrument = { name = "web", model = "lattice", combinations = { parameter = "nx", values = 2 } }
    preset = { name = "quiet", set.web.mute = true })");
  Engine engine_ = Must(Engine::Start(scene_));
};

TEST_F(SetTexts, OnlyAHandsChoiceIsCreditedToAnother) {
  EXPECT_TRUE(After("by cue").is_default());
  After("3");
  EXPECT_EQ(After("by cue"), (Value{.number = 3, .source = Value::Source::kCue}));
  After("hold 4");
  EXPECT_EQ(After("by route"), (Value{.number = 4, .source = Value::Source::kHold}));
}

TEST_F(SetTexts, AWrongHoldOrCreditIsRefused) {
  EXPECT_THAT(Read("web.mass", "hold 0"), FailsWith("from 1 to 100"));
  for (const char* text : {"hold [1, 2]", "hold default"})
    EXPECT_THAT(Read("web.mass", text), FailsWith("can be held"));
  EXPECT_THAT(Read("web.combination", "by cue"), FailsWith("can be credited"));
}

TEST_F(SetTexts, ANodeOfTheFirstReleaseIsStoppedAtAMuteAndNotForAPreset) {
  const auto block = [&](const std::string& text) {
    return LegacyBlock({TickAt(0), TickAt(1), {{TickAt(0), Must(Read("web.mute", text))}}}, scene_);
  };
  EXPECT_THAT(block("true"), FailsWith("update the node"));
  EXPECT_TRUE(block("default").ok());
  EXPECT_THAT(Must(LegacySource(*scene_, LegacyReader::kNode)).text,
              testing::Not(testing::HasSubstr("mute")));
}

}  // namespace
}  // namespace temblor::server
