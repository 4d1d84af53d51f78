#include "http/message.h"

#include <gmock/gmock.h>

namespace temblor::http {
namespace {

TEST(TargetTest, IsSplitBeforeItIsDecoded) {
  const RequestTarget target =
      RequestTarget::Parse("/a%2Fb+c%3f?group=caf%C3%A9+%2B&&flag&x%3D=1%262#y=3");
  EXPECT_EQ(target.path, "/a/b+c?");
  EXPECT_EQ(target.query, (RequestTarget::Query{{"group", "café +"}, {"flag", ""}, {"x=", "1&2"}}));
}

TEST(TargetTest, KeepsABrokenEscapeAsItIs) {
  for (const char* path : {"/%", "/%4", "/%4g", "/%-1", "/%%"}) {
    EXPECT_EQ(RequestTarget::Parse(path).path, path);
  }
}

TEST(HeadersTest, GivesTheFirstValueInAnyLetterCase) {
  const Headers headers = {{"Host", ""}, {"host", "first"}, {"HOST", "second"}};
  EXPECT_EQ(headers.Get("Host"), "first");
  EXPECT_EQ(headers.Get("Origin"), "");
}

TEST(HeadersTest, AValueCannotStartAnotherLine) {
  const Headers headers = {{"ETag", "a\r\nSet-Cookie: b"}, {"Allow", "a\nb"}};
  EXPECT_EQ(headers.begin(), headers.end());
}

}  // namespace
}  // namespace temblor::http
