#include "audio-node/device/output_wiring.h"

#include "tests/support/checks.h"

namespace temblor::node {
namespace {

using test::FailsWith;
using test::Must;

absl::StatusOr<Wiring> WireToCard(int channels, const DeviceOptions& options) {
  return Wire(FirstOutputs(channels), options, "card", {.widths = {2, 4, 6, 8}});
}

TEST(Wire, OpensTheLeastWidthThatHoldsEveryOutput) {
  EXPECT_EQ(Must(WireToCard(1, {})).width, 2);
  EXPECT_EQ(Must(WireToCard(4, {})).width, 4);
  EXPECT_EQ(Must(WireToCard(5, {})).width, 6);
  EXPECT_EQ(Must(WireToCard(2, {.outputs = {6, 2}})).width, 8);
}

TEST(Wire, FoldsOnlyWhenAllowedAndNeeded) {
  EXPECT_THAT(WireToCard(9, {}), FailsWith("has 8 outputs, but this node needs 9"));
  EXPECT_EQ(Must(WireToCard(9, {.fit = true})).fold_to, 8);
  EXPECT_EQ(Must(WireToCard(8, {.fit = true})).fold_to, std::nullopt);
}

TEST(Wire, TrustsASoundServerWithOnlyTwoOutputs) {
  const Capabilities server{.widths = {2, 5, 32}, .hides_outputs = true};
  EXPECT_EQ(Must(Wire(FirstOutputs(5), {.fit = true}, "default", server)).fold_to, 2);
  EXPECT_FALSE(Must(Wire(FirstOutputs(2), {}, "default", server)).unconfirmed);
  EXPECT_TRUE(Must(Wire(FirstOutputs(3), {}, "default", server)).unconfirmed);
  EXPECT_FALSE(Must(Wire(FirstOutputs(3), {.outputs = {0, 1, 2}}, "default", server)).unconfirmed);
}

TEST(Wire, ChecksTheOutputsAskedFor) {
  EXPECT_THAT(WireToCard(2, {.outputs = {8, 2}}), FailsWith("has 8 outputs"));
  EXPECT_THAT(WireToCard(3, {.outputs = {7, 2}}), FailsWith("names 2 outputs"));
}

TEST(ParseOutputs, ReadsNumbersAndRanges) {
  EXPECT_THAT(Must(ParseOutputs("8, 3-5,1")), testing::ElementsAre(7, 2, 3, 4, 0));
  for (const char* wrong : {"", "0", "1,", "5-3", "1-", "-1", "129", "a", "1.5", "1-99999999999"}) {
    EXPECT_THAT(ParseOutputs(wrong), FailsWith("is not an output")) << wrong;
  }
  EXPECT_THAT(ParseOutputs("1-3,2"), FailsWith("output 2 is named twice"));
}

}  // namespace
}  // namespace temblor::node
