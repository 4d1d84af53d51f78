#include "base/text_decoding.h"

#include "tests/support/checks.h"

namespace temblor {
namespace {

using namespace std::string_literals;

TEST(DecodeText, TakesWideTextInEitherByteOrder) {
  for (const std::string& bytes :
       {"a\0\xe9\0\x34\xd8\x1e\xdd"s, "\xfe\xff\0a\0\xe9\xd8\x34\xdd\x1e"s,
        "\xff\xfe\0\0a\0\0\0\xe9\0\0\0\x1e\xd1\x01\0"s, "\0\0\0a\0\0\0\xe9\0\x01\xd1\x1e"s}) {
    EXPECT_EQ(test::Must(DecodeText(bytes)), "aé𝄞");
    EXPECT_FALSE(NeedsCodePage(bytes));
  }
}

TEST(DecodeText, RefusesDamagedWideText) {
  for (const std::string& bytes :
       {"a\0b\0c"s, "a\0\x34\xd8"s, "a\0\x34\xd8z\0"s, "a\0\x1e\xddz\0"s}) {
    EXPECT_THAT(DecodeText(bytes), test::FailsWith("UTF-16, but damaged or cut short"));
  }
  for (const std::string& bytes : {"a\0\0\0b"s, "a\0\0\0\0\xd8\0\0"s, "a\0\0\0\0\0\x11\0"s}) {
    EXPECT_THAT(DecodeText(bytes), test::FailsWith("UTF-32, but damaged or cut short"));
  }
}

TEST(DecodeText, PassesOverZerosOnlyAfterAWholeLastLine) {
  EXPECT_EQ(test::Must(DecodeText("t,v\n1,21.5\n\0\0\0"s)), "t,v\n1,21.5\n");
  EXPECT_THAT(DecodeText("t,v\n1,2\0\0\0"s), test::FailsWith("line 2 has a zero byte"));
}

TEST(DecodeText, TakesAllElseAsWindows1252) {
  EXPECT_TRUE(NeedsCodePage("Caf\xe9"));
  EXPECT_EQ(test::Must(DecodeText("Caf\xe9 \x80\x9f\xff")), "Café €Ÿÿ");
  EXPECT_EQ(test::Must(DecodeText("\x81\x8d-\x8f\x90\x9d")), "\ufffd\ufffd-\ufffd\ufffd\ufffd");
  EXPECT_EQ(test::Must(DecodeText(std::string(10000, '\x80'))).size(), 30000);
}

}  // namespace
}  // namespace temblor
