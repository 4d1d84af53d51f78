#include "audio-node/network/join_receiver.h"

#include <grpcpp/create_channel.h>

#include "base/asset_pool.h"
#include "engine/timeline/engine.h"
#include "proto/convert.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

namespace temblor::node {
namespace {

using test::FailsWith;
using test::Must;

// No file can be fetched: nobody listens where the stub calls.
class JoinReceiverTest : public testing::Test {
 protected:
  static v1::ServerMessage WelcomeWith(v1::SceneSource (*convert)(const SceneSource&)) {
    v1::ServerMessage message;
    message.mutable_welcome()->set_engine_revision(kEngineRevision);
    *message.mutable_welcome()->mutable_scene() =
        convert({.text = "[[instrument]]\nmodel = 'lattice'\nscale_file = 'a.scl'",
                 .assets = {{"a.scl", MakeAsset("fifths\n2\n3/2\n2/1\n")}}});
    return message;
  }

  std::vector<Message> Posted() { return mailbox_.AwaitMessages(Seconds(0)); }
  Report::State StateReported() const {
    Report report{.state = Report::State::kLive};
    receiver_.Describe(report);
    return report.state;
  }

  test::TemporaryFolder folder_;
  v1::Playback::Stub stub_{grpc::CreateChannel("unix:" + (folder_ / "nobody").string(),
                                               grpc::InsecureChannelCredentials())};
  FileFetcher files_{stub_, FileCache(folder_.path(), {})};
  NodeOptions options_;
  Mailbox mailbox_;
  JoinReceiver receiver_{options_, files_, mailbox_, {[](const Welcome&) {}, [] {}}};
};

TEST_F(JoinReceiverTest, TakesFilesThatComeWithTheSceneAsFromTheFirstRelease) {
  Must(receiver_.Take(WelcomeWith(ToProtoWithFiles)));
  const Welcome welcome = std::get<Welcome>(Posted().at(0));
  EXPECT_EQ(Must(FindText(welcome.scene->source.assets, "a.scl")), "fifths\n2\n3/2\n2/1\n");
  EXPECT_EQ(StateReported(), Report::State::kLive);
}

TEST_F(JoinReceiverTest, ATimelineThatEndsBeforeItsFilesComeLeavesOnlyAFarewell) {
  Must(receiver_.Take(WelcomeWith(ToProtoListingFiles)));
  v1::ServerMessage message;
  message.mutable_block()->set_end_tick(10);
  Must(receiver_.Take(message));
  EXPECT_TRUE(Posted().empty());
  EXPECT_EQ(StateReported(), Report::State::kJoining);

  message.mutable_farewell()->set_end_tick(10);
  Must(receiver_.Take(message));
  const std::vector<Message> posted = Posted();
  ASSERT_EQ(posted.size(), 1);
  EXPECT_EQ(std::get<Farewell>(posted[0]).end, Tick());
}

TEST_F(JoinReceiverTest, RefusesAListOfFilesPastTheLimitBeforeItFetchesAny) {
  v1::ServerMessage message = WelcomeWith(ToProtoListingFiles);
  message.mutable_welcome()->mutable_scene()->mutable_files(0)->set_size(~uint64_t{0});
  EXPECT_THAT(receiver_.Take(message), FailsWith("1024 MiB together"));
}

}  // namespace
}  // namespace temblor::node
