#include "base/printable.h"

#include <gtest/gtest.h>

namespace temblor {
namespace {

TEST(Printable, LeavesTextAlone) {
  for (const char* text : {"", "Café 𝄞 µs שלום\\", "a\tb\nc\r\n"}) EXPECT_EQ(Printable(text), text);
}

TEST(Printable, SpellsOutWhatWouldSteerATerminal) {
  EXPECT_EQ(Printable("\x1b[2J\a\x7f\rx"), R"(\u001b[2J\u0007\u007f\u000dx)");
  EXPECT_EQ(Printable("\xc2\x9bK\xe2\x80\xa8"), R"(\u009bK\u2028)");
}

TEST(Printable, ReplacesBytesThatAreNotUtf8) {
  EXPECT_EQ(Printable("\x9bK\xc0\x9b\xff\xe2\x1b"), "\ufffdK\ufffd\ufffd\ufffd\ufffd\\u001b");
}

TEST(Printable, KeepsALineOne) { EXPECT_EQ(PrintableLine("a\r\nb\tc"), "a  b c"); }

}  // namespace
}  // namespace temblor
