#include "audio-node/device/device_selection.h"

#include <map>

#include "tests/support/checks.h"

namespace temblor::node {
namespace {

using test::FailsWith;
using test::Must;

DeviceInfo CardNamed(const std::string& model, int number, const std::string& id) {
  return {.name = absl::StrCat(model, " (hw:", number, ",0)"), .id = id, .card = number};
}

DeviceInfo Other(DeviceInfo::Kind kind, const std::string& name) {
  return {.kind = kind, .name = name, .id = name};
}

class DeviceSelectionTest : public testing::Test {
 protected:
  absl::StatusOr<std::string> Chosen(string_view name) {
    const auto open = [&](const DeviceInfo& device) { return faults_[device.id]; };
    ASSIGN_OR_RETURN(const DeviceInfo device, ChooseDevice(devices_, name, open));
    return device.id;
  }

  void AddTwins() {
    devices_.push_back(CardNamed("DAC: -", 3, "usb-left"));
    devices_.push_back(CardNamed("DAC: -", 4, "usb-right"));
  }

  std::vector<DeviceInfo> devices_ = {CardNamed("HDA Intel: ALC892 Analog", 0, "analog"),
                                      CardNamed("HDA Intel: HDMI 0", 1, "screen"),
                                      CardNamed("Scarlett 18i20: USB Audio", 2, "usb-2"),
                                      Other(DeviceInfo::Kind::kPlugin, "hdmi"),
                                      Other(DeviceInfo::Kind::kPlugin, "sysdefault"),
                                      Other(DeviceInfo::Kind::kPlugin, "default")};
  std::map<std::string, absl::Status> faults_ = {{"hdmi", absl::UnavailableError("no card")}};
};

TEST_F(DeviceSelectionTest, PrefersAWholeNameOrAnIdToAPartOfAName) {
  EXPECT_EQ(Must(Chosen("default")), "default");
  EXPECT_EQ(Must(Chosen("usb-2")), "usb-2");
  EXPECT_EQ(Must(Chosen("scarlett")), "usb-2");
  EXPECT_THAT(Chosen("usb-"), FailsWith("no sound device named"));
}

TEST_F(DeviceSelectionTest, PassesOverAPluginThatLeadsNowhere) {
  EXPECT_EQ(Must(Chosen("hdmi")), "screen");
}

TEST_F(DeviceSelectionTest, FindsACardWhoseNumberAnotherHasTaken) {
  EXPECT_EQ(Must(Chosen("Scarlett 18i20: USB Audio (hw:1,0)")), "usb-2");
}

TEST_F(DeviceSelectionTest, WaitsIfItsNumberIsFreeSinceTheLookAlikeMayBeATwin) {
  const absl::StatusOr<std::string> choice = Chosen("Scarlett 18i20: USB Audio (hw:3,0)");
  EXPECT_EQ(choice.status().code(), kOnlyLookAlike);
  EXPECT_THAT(choice, FailsWith("give --device usb-2"));
  devices_[2].holder = "another node";
  EXPECT_TRUE(absl::IsNotFound(Chosen("Scarlett 18i20: USB Audio (hw:3,0)").status()));
}

TEST_F(DeviceSelectionTest, RefusesANameThatFitsSeveral) {
  const absl::StatusOr<std::string> choice = Chosen("HDA");
  EXPECT_TRUE(absl::IsInvalidArgument(choice.status()));
  EXPECT_THAT(choice, testing::AllOf(FailsWith("ALC892"), FailsWith("HDMI")));
}

TEST_F(DeviceSelectionTest, NamesTwinsByTheirIds) {
  AddTwins();
  EXPECT_EQ(Must(Chosen("DAC: - (hw:4,0)")), "usb-right");
  EXPECT_THAT(Chosen("DAC: - (hw:1,0)"), FailsWith(R"(any of "usb-left", "usb-right")"));
}

TEST_F(DeviceSelectionTest, NeverTakesAnotherInPlaceOfOneThatIsMissing) {
  const absl::StatusOr<std::string> choice = Chosen("MOTU");
  EXPECT_TRUE(absl::IsNotFound(choice.status()));
  EXPECT_THAT(choice, FailsWith("Scarlett"));
}

TEST_F(DeviceSelectionTest, TheDefaultIsTheFirstThatWorksOrIsBusy) {
  EXPECT_EQ(Must(Chosen("")), "default");
  faults_["default"] = faults_["analog"] = absl::UnavailableError("broken");
  EXPECT_EQ(Must(Chosen("")), "screen");
  faults_["screen"] = absl::Status(kHeldByOther, "busy");
  EXPECT_EQ(Must(Chosen("")), "screen");
  devices_.push_back(Other(DeviceInfo::Kind::kServer, "system"));
  EXPECT_EQ(Must(Chosen("")), "system");
}

TEST_F(DeviceSelectionTest, AModelFindsItsCardUnderAnyNumber) {
  EXPECT_EQ(Must(Chosen(ModelOf("Scarlett 18i20: USB Audio (hw:7,0)"))), "usb-2");
}

}  // namespace
}  // namespace temblor::node
