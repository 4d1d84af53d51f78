#include "proto/invitation.h"

#include "base/files.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

namespace temblor {
namespace {

using test::FailsWith;
using test::Must;

constexpr char kSecret[] = "0123456789abcdef0123456789abcdef";

std::string Invitation(const std::string& address = "hall.local:7440") {
  return FormatInvitation({address, std::string(64, 'f'), absl::StrCat("pi-1.", kSecret)});
}

TEST(Invitation, ReadsBackWhateverMailDidToIt) {
  for (const std::string& clean : {Invitation(), Invitation("[2001:db8::1]:1")}) {
    for (const std::string& pasted :
         {clean, " " + clean + "\r\n", "“" + clean + "”", "<" + clean + ">",
          clean.substr(0, 70) + "\n> " + clean.substr(70), "T" + clean.substr(1)}) {
      EXPECT_EQ(FormatInvitation(Must(ParseInvitation(pasted))), clean) << pasted;
    }
  }
}

TEST(Invitation, RefusesEveryShortenedOneWithoutRepeatingTheSecret) {
  const std::string whole = Invitation();
  for (size_t length = 0; length < whole.size(); ++length) {
    for (const std::string& part : {whole.substr(0, length), whole.substr(whole.size() - length)}) {
      const absl::Status status = ParseInvitation(part).status();
      EXPECT_TRUE(absl::IsInvalidArgument(status)) << part;
      EXPECT_THAT(status.ToString(), testing::Not(testing::HasSubstr("01234567")));
    }
  }
  EXPECT_THAT(ParseInvitation(whole + "\n" + whole), FailsWith("more than one"));
}

TEST(Invitation, InTheWrongPlaceIsNotRepeated) {
  for (const absl::Status& status :
       {ParseHostPort(Invitation()).status(), ReadInvitation(Invitation()).status()}) {
    EXPECT_THAT(status, FailsWith("--invitation"));
    EXPECT_THAT(status.ToString(), testing::Not(testing::HasSubstr("01234567")));
  }
}

TEST(Invitation, ComesFromAFileInAnyEncoding) {
  const test::TemporaryFolder folder;
  const std::string text = "# For the hall\r\n" + Invitation() + "\r\n";
  std::string wide = "\xff\xfe";
  for (const char c : text) wide += {c, '\0'};
  for (const std::string& bytes : {text, "\xef\xbb\xbf" + text, wide}) {
    Must(WriteFile(folder / "invitation", bytes));
    EXPECT_EQ(FormatInvitation(Must(ReadInvitation(folder / "invitation"))), Invitation());
  }
}

}  // namespace
}  // namespace temblor
