#include "engine/synthesis/channels.h"

#include "tests/support/checks.h"
#include "tests/support/playing.h"

namespace temblor {
namespace {

TEST(ChannelsOf, JoinsGroupsInTheOrderGivenAndNoSpeakerTwice) {
  const auto scene =
      test::MakeScene("gallery", {"hall.groups={ front = [1, 2], rest = [3, 4, 5, 6, 7, 8, 9] }"});
  EXPECT_THAT(test::Must(ChannelsOf(*scene, "grotto, front")).speakers,
              testing::ElementsAre(13, 14, 0, 1));
  EXPECT_THAT(ChannelsOf(*scene, "hall,front"), test::FailsWith("speakers of \"front\" twice"));
  EXPECT_THAT(ChannelsOf(*scene, "hall,attic"), test::FailsWith("attic"));
  EXPECT_FALSE(ChannelsOf(*scene, "hall,").ok());
}

}  // namespace
}  // namespace temblor
