#include "base/version.h"

#include <gmock/gmock.h>

namespace temblor {
namespace {

TEST(VersionTest, HasThreeNumbers) {
  EXPECT_THAT(Version(), testing::MatchesRegex("[0-9]+\\.[0-9]+\\.[0-9]+"));
}

}  // namespace
}  // namespace temblor
