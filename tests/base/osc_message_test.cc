#include "base/osc_message.h"

#include "tests/support/checks.h"

namespace temblor::osc {
namespace {

using namespace std::string_literals;

std::string BundleOf(const std::vector<std::string>& packets) {
  std::string bytes = "#bundle\0\0\0\0\0\0\0\0\1"s;
  for (const std::string& packet : packets) {
    bytes += {0, 0, static_cast<char>(packet.size() >> 8), static_cast<char>(packet.size())};
    bytes += packet;
  }
  return bytes;
}

TEST(Osc, ReadsWhatItWrites) {
  const Message sent = {"/a/b", {7, 0.1F, 2.5, "text"}};
  const Received received = test::Must(Decode(Encode(sent))).at(0);
  EXPECT_EQ(received.message.address, "/a/b");
  EXPECT_EQ(received.message.arguments, sent.arguments);
  EXPECT_EQ(received.types, "ifds");
  EXPECT_EQ(NumberOf(received.message.arguments[1]), 0.1);
}

TEST(Osc, AMessageThatCannotBeReadLeavesTheRestOfItsBundle) {
  const auto all =
      test::Must(Decode(BundleOf({"/a\0\0,i\0\0"s, "/b\0\0,N\0\0"s, BundleOf({"/c\0\0"s})})));
  ASSERT_EQ(all.size(), 3);
  EXPECT_THAT(all[0].status, test::FailsWith("damaged"));
  EXPECT_THAT(all[1].status, test::FailsWith("neither a number nor text"));
  EXPECT_TRUE(all[2].status.ok());
  EXPECT_EQ(all[2].message.address, "/c");
}

TEST(Osc, NamesEachTypeThatItCannotUse) {
  for (const std::string& rest : {",N\0\0"s, ",b\0\0\0\0\0\0"s, ",c\0\0\0\0\0a"s, ",m\0\0midi"s,
                                  ",r\0\0rgba"s, ",t\0\0time tag"s}) {
    const auto all = test::Must(Decode(BundleOf({"/a\0\0"s + rest, Encode({"/b", {1}})})));
    ASSERT_EQ(all.size(), 2);
    EXPECT_THAT(all[0].status, test::FailsWith("type \"" + rest.substr(1, 1) + "\""));
    EXPECT_EQ(all[0].types, rest.substr(1, 1));
    EXPECT_EQ(all[1].message.arguments, std::vector<Argument>{1});
  }
}

TEST(Osc, AnArraysItemsAreArguments) {
  const Received received = test::Must(Decode("/a\0\0,[ii]\0\0\0\0\0\0\1\0\0\0\2"s)).at(0);
  EXPECT_TRUE(received.status.ok());
  EXPECT_EQ(received.types, "ii");
  EXPECT_EQ(received.message.arguments, (std::vector<Argument>{1, 2}));
  EXPECT_THAT(test::Must(Decode("/a\0\0,[ii]\0"s)).at(0).status, test::FailsWith("damaged"));
}

TEST(Osc, RefusesABrokenBundleWhole) {
  std::string packet = BundleOf({"/c\0\0"s});
  EXPECT_THAT(Decode(packet.substr(0, packet.size() - 1)), test::FailsWith("cut short"));
  EXPECT_THAT(Decode(BundleOf({"/c\0\0"s, "text"})), test::FailsWith("not OSC"));
  for (int depth = 0; depth < 200; ++depth) packet = BundleOf({packet});
  EXPECT_THAT(Decode(packet), test::FailsWith("nested"));
}

}  // namespace
}  // namespace temblor::osc
