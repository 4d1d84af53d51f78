#include "server/services/probe_keys.h"

#include <limits>

#include <gmock/gmock.h>

#include "proto/probe_datagram.h"
#include "server/timeline/broadcast.h"
#include "tests/support/checks.h"
#include "tests/support/fake_clock.h"

namespace temblor::server {
namespace {

class ProbeKeysTest : public testing::Test {
 protected:
  // With the longest numbers that a reply can have.
  std::optional<std::string> Answer(string_view datagram) {
    return keys_.Answer(datagram, [&](const v1::TimeProbe& probe) {
      v1::TimeReply reply;
      reply.set_sent_ns(probe.sent_ns());
      reply.set_arrived_timeline_ns(-1);
      reply.set_left_timeline_ns(-1);
      reply.set_timeline(timeline_);
      reply.set_epoch(std::numeric_limits<uint64_t>::max());
      return reply;
    });
  }

  test::FakeClock clock_;
  ProbeKeys keys_{clock_};
  const v1::ProbeKey key_ = test::Must(keys_.Issue());
  std::string timeline_ = NewTimelineName();
};

TEST_F(ProbeKeysTest, AReplyIsSignedForTheOneWhoAskedAndIsNoProbe) {
  const std::string probe = SignProbe(7, key_);
  const std::string reply = Answer(probe).value();
  EXPECT_EQ(VerifyReply(reply, key_).value().sent_ns(), 7);
  EXPECT_FALSE(VerifyReply(reply, test::Must(keys_.Issue())));
  EXPECT_FALSE(VerifyReply(probe, key_));
  EXPECT_FALSE(VerifyProbe(reply, key_));
}

TEST_F(ProbeKeysTest, NoBitMayChangeAndNoByteBeMissing) {
  const std::string probe = SignProbe(7, key_);
  for (size_t bit = 0; bit < 8 * probe.size(); ++bit) {
    std::string changed = probe;
    changed[bit / 8] ^= 1 << bit % 8;
    EXPECT_FALSE(Answer(changed)) << bit;
    EXPECT_FALSE(Answer(probe.substr(0, bit / 8))) << bit;
  }
  EXPECT_TRUE(Answer(probe));
}

TEST_F(ProbeKeysTest, AReplayIsNotAnswered) {
  EXPECT_TRUE(Answer(SignProbe(7, key_)));
  EXPECT_FALSE(Answer(SignProbe(7, key_)));
  EXPECT_FALSE(Answer(SignProbe(6, key_)));
  EXPECT_TRUE(Answer(SignProbe(6, test::Must(keys_.Issue()))));
  EXPECT_TRUE(Answer(SignProbe(8, key_)));
}

TEST_F(ProbeKeysTest, AReplyLongerThanItsProbeIsNotSent) {
  timeline_.resize(200, 'x');
  EXPECT_FALSE(Answer(SignProbe(7, key_)));
}

TEST_F(ProbeKeysTest, AKeyLapsesUntilItIsRenewedAndIsRevokedForGood) {
  clock_.Advance(ProbeKeys::kLease);
  EXPECT_TRUE(Answer(SignProbe(1, key_)));
  clock_.Advance(std::chrono::seconds(1));
  EXPECT_FALSE(Answer(SignProbe(2, key_)));
  keys_.Renew(key_);
  EXPECT_TRUE(Answer(SignProbe(3, key_)));
  keys_.Revoke(key_);
  keys_.Renew(key_);
  EXPECT_FALSE(Answer(SignProbe(4, key_)));
}

}  // namespace
}  // namespace temblor::server
