#include "audio-node/device/choice.h"

#include "tests/support/checks.h"

namespace temblor::node {
namespace {

using test::FailsWith;
using test::Must;
using testing::ElementsAre;

std::vector<DeviceInfo> Studio() {
  return {
      {.index = 0, .name = "HDA Intel: ALC892 Analog (hw:0,0)", .system = "ALSA", .outputs = 2},
      {.index = 1, .name = "HDA Intel: HDMI 0 (hw:0,3)", .system = "ALSA", .outputs = 8},
      {.index = 2, .name = "Scarlett 18i20: USB Audio (hw:2,0)", .system = "ALSA", .outputs = 20},
      {.index = 3, .name = "sysdefault", .system = "ALSA", .outputs = 128},
      {.index = 4, .name = "default", .system = "ALSA", .outputs = 32, .is_default = true}};
}

TEST(ChooseDevice, FindsACardWhoseNumberHasChanged) {
  EXPECT_EQ(Must(ChooseDevice(Studio(), "Scarlett 18i20: USB Audio (hw:1,0)")).index, 2);
}

TEST(ChooseDevice, PrefersAWholeNameToAPartOfOne) {
  EXPECT_EQ(Must(ChooseDevice(Studio(), "default")).index, 4);
  EXPECT_EQ(Must(ChooseDevice(Studio(), "scarlett")).index, 2);
  EXPECT_EQ(Must(ChooseDevice(Studio(), "")).index, 4);
}

TEST(ChooseDevice, RefusesANameThatFitsSeveral) {
  const absl::StatusOr<DeviceInfo> choice = ChooseDevice(Studio(), "HDA");
  EXPECT_TRUE(absl::IsInvalidArgument(choice.status()));
  EXPECT_THAT(choice, testing::AllOf(FailsWith("ALC892"), FailsWith("HDMI")));
}

TEST(ChooseDevice, TellsTwinsApartOnlyByTheirWholeNames) {
  const std::vector<DeviceInfo> twins = {{.index = 0, .name = "DAC: - (hw:1,0)"},
                                         {.index = 1, .name = "DAC: - (hw:2,0)"}};
  EXPECT_EQ(Must(ChooseDevice(twins, "DAC: - (hw:2,0)")).index, 1);
  EXPECT_THAT(ChooseDevice(twins, "DAC: - (hw:3,0)"), FailsWith("could be any of"));
}

TEST(ChooseDevice, NeverTakesAnotherInPlaceOfOneThatIsMissing) {
  const absl::StatusOr<DeviceInfo> choice = ChooseDevice(Studio(), "MOTU");
  EXPECT_TRUE(absl::IsUnavailable(choice.status()));
  EXPECT_THAT(choice, FailsWith("Scarlett"));
}

TEST(Wire, FoldsOnlyWhenAllowedAndNeeded) {
  EXPECT_THAT(Wire(9, {}, Studio()[0]), FailsWith("has 2 outputs, but this node needs 9"));
  EXPECT_EQ(Must(Wire(9, {.fit = true}, Studio()[0])).fold_to, 2);
  EXPECT_EQ(Must(Wire(9, {.fit = true}, Studio()[2])).fold_to, std::nullopt);
}

TEST(Wire, TakesADesktopsDefaultDeviceForStereo) {
  EXPECT_EQ(Must(Wire(9, {.fit = true}, Studio()[4])).fold_to, 2);
}

TEST(Wire, ChecksTheOutputsAskedFor) {
  EXPECT_EQ(Must(Wire(2, {.outputs = {7, 2}}, Studio()[1])).width(), 8);
  EXPECT_THAT(Wire(2, {.outputs = {8, 2}}, Studio()[1]), FailsWith("has 8 outputs"));
  EXPECT_THAT(Wire(3, {.outputs = {7, 2}}, Studio()[1]), FailsWith("names 2 outputs"));
}

TEST(ParseOutputs, ReadsNumbersAndRanges) {
  EXPECT_THAT(Must(ParseOutputs("8, 3-5,1")), ElementsAre(7, 2, 3, 4, 0));
  for (const char* wrong : {"", "0", "1,", "5-3", "1-", "-1", "129", "a", "1.5", "1-99999999999"}) {
    EXPECT_THAT(ParseOutputs(wrong), FailsWith("is not an output")) << wrong;
  }
  EXPECT_THAT(ParseOutputs("1-3,2"), FailsWith("output 2 is named twice"));
}

}  // namespace
}  // namespace temblor::node
