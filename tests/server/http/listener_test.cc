#include "http/listener.h"

#include <future>
#include <list>

#include <absl/strings/str_split.h>

#include "tests/server/http/manual_clock.h"
#include "tests/server/http/raw_client.h"
#include "tests/support/checks.h"

namespace temblor::http {
namespace {

using namespace std::chrono_literals;
using test::RawClient;
using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

constexpr char kGet[] = "GET / HTTP/1.1\r\n\r\n";
constexpr char kGetEndless[] = "GET /endless HTTP/1.1\r\n\r\n";

auto HasStatus(int status) { return StartsWith(absl::StrCat("HTTP/1.1 ", status, " ")); }

size_t CountAnswers(string_view text) {
  return std::vector<string_view>(absl::StrSplit(text, "HTTP/1.1 ")).size() - 1;
}

class ListenerTest : public testing::Test {
 protected:
  Response Answer(const Request& request) {
    const std::string& path = request.target.path;
    if (path == "/throws") throw std::runtime_error("out of luck");
    if (path == "/who") return {.body = request.client.host + " " + request.local.ToString()};
    if (path == "/pieces" || path == "/unfinished") {
      return {.stream = [whole = path == "/pieces"](const Response::Sink& send) {
        return send("one") && send("") && send("and eleven more") && whole;
      }};
    }
    if (path == "/endless") {
      return {.stream = [this](const Response::Sink& send) {
        while (send(std::string(1 << 16, 'x'))) continue;
        endless_ended_.set_value();
        return false;
      }};
    }
    return {.body = "<" + request.body + ">"};
  }

  absl::StatusOr<std::unique_ptr<Listener>> Listen(const HostPort& address,
                                                   const std::optional<TlsFiles>& tls = {}) {
    return Listener::Start(address, tls, std::bind_front(&ListenerTest::Answer, this), clock_);
  }
  int port() const { return listener_->port(); }

  // All that the server says to a client that sends this, and no more.
  std::string AnswerTo(string_view request, const std::string& from = "127.0.0.1") const {
    const RawClient client(port(), from);
    client.Send(request);
    client.EndSending();
    return client.Receive();
  }

  test::ManualClock clock_;
  std::promise<void> endless_ended_;
  std::unique_ptr<Listener> listener_ = test::Must(Listen({"127.0.0.1", 0}));
};

TEST_F(ListenerTest, AConnectionTakesRequestsUntilOneAsksToClose) {
  for (const char* last :
       {"GET / HTTP/1.1\r\nConnection: close\r\n\r\n", "GET / HTTP/1.0\r\n\r\n"}) {
    const RawClient client(port());
    client.Send(kGet);
    EXPECT_THAT(client.Receive("<>"), HasSubstr("Keep-Alive: timeout=15\r\n"));
    client.Send(absl::StrCat("POST / HTTP/1.1\r\nContent-Length: 2\r\n\r\nhi", last, kGet));
    const std::string answers = client.Receive();
    EXPECT_EQ(CountAnswers(answers), 2);
    EXPECT_THAT(answers, AllOf(HasSubstr("<hi>HTTP/1.1 200"), HasSubstr("Connection: close\r\n")));
  }
}

TEST_F(ListenerTest, HeadGetsNoBody) {
  EXPECT_THAT(AnswerTo("HEAD / HTTP/1.1\r\n\r\n"),
              AllOf(HasSubstr("Content-Length: 2\r\n"), EndsWith("\r\n\r\n")));
  EXPECT_THAT(AnswerTo("HEAD /pieces HTTP/1.1\r\n\r\n"),
              AllOf(HasStatus(200), Not(HasSubstr("eleven")), Not(HasSubstr("\n0\r\n"))));
}

TEST_F(ListenerTest, OnlyAWholeStreamGetsItsLastChunk) {
  EXPECT_THAT(AnswerTo("GET /pieces HTTP/1.1\r\n\r\n"),
              EndsWith("\r\n\r\n3\r\none\r\nf\r\nand eleven more\r\n0\r\n\r\n"));
  EXPECT_THAT(AnswerTo(absl::StrCat("GET /unfinished HTTP/1.1\r\n\r\n", kGet)),
              EndsWith("and eleven more\r\n"));
}

TEST_F(ListenerTest, AClientThatAsksIsToldWhetherToSendItsBody) {
  const std::string start = "POST / HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: ";
  const RawClient client(port());
  client.Send(start + "2\r\n\r\n");
  EXPECT_EQ(client.Receive("\r\n\r\n"), "HTTP/1.1 100 Continue\r\n\r\n");
  client.Send("hi");
  EXPECT_THAT(client.Receive("<hi>"), HasStatus(200));
  EXPECT_THAT(AnswerTo(start + "2000000\r\n\r\n"), HasStatus(413));
}

TEST_F(ListenerTest, ARefusalNamesItsCauseAndEndsTheConnection) {
  const std::string post = "POST / HTTP/1.1\r\n";
  const std::tuple<std::string, int, const char*> cases[] = {
      {"hello\r\n", 400, "not valid HTTP"},
      {"GET / HTTP/2.0\r\n", 400, "version"},
      {"GET / HTTP/1.1\r\nNo colon\r\n", 400, "field"},
      {post + "Content-Length: 500\r\n", 400, "cut short"},
      {"PUT / HTTP/1.1\r\n", 405, "GET, HEAD and POST"},
      {post + "Content-Length: -1\r\n", 411, "Content-Length"},
      {post + "Transfer-Encoding: chunked\r\n", 411, "Content-Length"},
      {post + "Content-Length: 0\r\nTransfer-Encoding: chunked\r\n", 411, "Content-Length"},
      {post + "Content-Encoding: gzip\r\n", 411, "uncompressed"},
      {post + "Content-Length: 18446744073709551615\r\n", 413, "1048576 bytes"},
      {"GET / HTTP/1.1\r\nContent-Length: 1\r\n", 413, "only POST"},
      {"GET /" + std::string(256, 'a') + " HTTP/1.1\r\n", 414, "path"}};
  for (const auto& [head, status, cause] : cases) {
    EXPECT_THAT(AnswerTo(head + "\r\n" + kGet),
                AllOf(HasStatus(status), HasSubstr(cause), HasSubstr("Connection: close\r\n"),
                      HasSubstr("nosniff"), Not(HasSubstr("200 OK"))))
        << head;
  }
  EXPECT_THAT(AnswerTo("GET /" + std::string(255, 'a') + " HTTP/1.1\r\n\r\n"), HasStatus(200));
}

TEST_F(ListenerTest, AHeadMayHave16KiB) {
  const auto head_of = [](size_t bytes) {
    const std::string start = "GET / HTTP/1.1\r\nPadding: ";
    return start + std::string(bytes - start.size() - 4, 'x') + "\r\n\r\n";
  };
  EXPECT_THAT(AnswerTo(head_of(16384)), HasStatus(200));
  for (const size_t bytes : {16385, 100'000}) {
    EXPECT_THAT(AnswerTo(head_of(bytes)), AllOf(HasStatus(400), HasSubstr("16384 bytes")));
  }
}

TEST_F(ListenerTest, AHeadSentInPiecesHasTheSameLimit) {
  const RawClient client(port());
  client.Send("GET / HTTP/1.1\r\nFirst: " + std::string(9000, 'x') + "\r\n");
  clock_.AwaitSleeper(10s);
  client.Send("Second: " + std::string(9000, 'x') + "\r\n\r\n");
  EXPECT_THAT(client.Receive(), AllOf(HasStatus(400), HasSubstr("16384 bytes")));
}

TEST_F(ListenerTest, TwoLengthsAreRefused) {
  EXPECT_THAT(
      AnswerTo("POST / HTTP/1.1\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nhi"),
      AllOf(testing::AnyOf(HasStatus(400), HasStatus(411)), HasSubstr("Connection: close")));
}

TEST_F(ListenerTest, ALineBreakAfterABodyIsIgnored) {
  const std::string post = "POST / HTTP/1.1\r\nContent-Length: 2\r\n\r\nhi\r\n";
  const std::string answers = AnswerTo(post + post);
  EXPECT_EQ(CountAnswers(answers), 2);
  EXPECT_THAT(answers, Not(HasSubstr("400")));
}

TEST_F(ListenerTest, AHandlerThatThrowsGivesAnError) {
  EXPECT_THAT(AnswerTo("GET /throws HTTP/1.1\r\n\r\n"),
              AllOf(HasStatus(500), HasSubstr("out of luck")));
}

TEST_F(ListenerTest, AnIdleConnectionIsClosedAfter15Seconds) {
  const RawClient client(port());
  clock_.AwaitSleeper(15s);
  clock_.Advance(14s);
  client.Send(kGet);
  EXPECT_THAT(client.Receive("<>"), HasStatus(200));
  clock_.AwaitSleeper(15s);
  clock_.Advance(15s);
  EXPECT_EQ(client.Receive(), "");
}

TEST_F(ListenerTest, ARequestHas10SecondsHoweverItTrickles) {
  const RawClient client(port());
  client.Send("POST / HTTP/1.1\r\n");
  clock_.AwaitSleeper(10s);
  clock_.Advance(9s);
  client.Send("Expect: 100-continue\r\nContent-Length: 2\r\n\r\n");
  EXPECT_THAT(client.Receive("\r\n\r\n"), HasStatus(100));
  clock_.AwaitSleeper(1s);
  clock_.Advance(1s);
  EXPECT_THAT(client.Receive(), AllOf(HasStatus(400), HasSubstr("over 10 s")));
}

TEST_F(ListenerTest, AClientThatStopsReadingDelaysNobodyAndIsDroppedAfter30Seconds) {
  const RawClient client(port());
  client.Send(kGetEndless);
  clock_.AwaitSleeper(30s);
  EXPECT_THAT(AnswerTo(kGet), HasStatus(200));
  // The kernel may yet make room, which gives the client its time anew.
  const std::future<void> ended = endless_ended_.get_future();
  for (int i = 0; i < 600 && ended.wait_for(100ms) != std::future_status::ready; ++i) {
    clock_.Advance(30s);
  }
  EXPECT_EQ(ended.wait_for(0s), std::future_status::ready);
}

TEST_F(ListenerTest, AStopWaitsForNoClient) {
  const RawClient idle(port()), midway(port()), stalled(port());
  midway.Send("GET /");
  stalled.Send(kGetEndless);
  for (const auto left : {15s, 10s, 30s}) clock_.AwaitSleeper(left);
  listener_.reset();
  EXPECT_EQ(idle.Receive(), "");
}

TEST_F(ListenerTest, ThereIsRoomFor48FromOneAddressAnd128InAll) {
  std::list<RawClient> held;
  const auto hold = [&](int count, const std::string& from) {
    for (int i = 0; i < count; ++i) {
      held.emplace_back(port(), from).Send(kGet);
      ASSERT_THAT(held.back().Receive("<>"), HasStatus(200));
    }
  };
  hold(48, "127.0.0.1");
  EXPECT_EQ(AnswerTo(kGet, "127.0.0.1"), "");
  hold(48, "127.0.0.2");
  hold(32, "127.0.0.3");
  EXPECT_EQ(AnswerTo(kGet, "127.0.0.4"), "");
}

TEST_F(ListenerTest, ARequestHasTheAddressesOfBothEnds) {
  EXPECT_THAT(AnswerTo("GET /who HTTP/1.1\r\n\r\n", "127.0.0.2"),
              EndsWith(absl::StrCat("127.0.0.2 127.0.0.1:", port())));
}

TEST_F(ListenerTest, AStartThatFailsNamesTheCause) {
  EXPECT_THAT(Listen({"127.0.0.1", port()}), test::FailsWith("in use"));
  EXPECT_THAT(Listen({"127.0.0.1", 0}, TlsFiles{"absent.pem", "absent.key"}),
              test::FailsWith("absent.pem"));
}

}  // namespace
}  // namespace temblor::http
