#include "audio-node/network/link.h"

#include <mutex>
#include <random>
#include <thread>

#include "audio-node/network/join_receiver.h"
#include "audio-node/network/prober.h"
#include "audio-node/network/wire_format.h"
#include "base/log.h"
#include "proto/connection.h"
#include "proto/convert.h"
#include "temblor/v1/playback.grpc.pb.h"

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

using JoinStream = grpc::ClientReaderWriter<v1::NodeMessage, v1::ServerMessage>;

// A node that is stopped closes its stream, so that the server does not take it for lost.
constexpr auto kTimeToClose = 500ms;

std::string NewInstance() {
  std::random_device random;
  return absl::StrCat(absl::Hex(random(), absl::kZeroPad8), absl::Hex(random(), absl::kZeroPad8));
}

// Whether trying again is of no use until a person changes something.
bool IsRefusal(const absl::Status& status) {
  return absl::IsNotFound(status) || absl::IsInvalidArgument(status) ||
         absl::IsFailedPrecondition(status) || absl::IsUnauthenticated(status) ||
         absl::IsPermissionDenied(status);
}

// A thread for the Join stream, which starts two more while it is joined: one sends the reports,
// and one probes the clock. Its JoinReceiver has another while it gets a scene's files.
class Link {
 public:
  Link(const NodeOptions& options, Mailbox& mailbox, std::shared_ptr<grpc::Channel> channel)
      : options_(options), mailbox_(mailbox), channel_(std::move(channel)), stub_(channel_) {}

  absl::Status Run(std::stop_token stop) {
    while (true) {
      AwaitConnection(stop);
      const absl::Status status = Join(stop);
      if (stop.stop_requested()) return absl::OkStatus();
      if (IsRefusal(status) && !ever_joined_) {
        return absl::IsNotFound(status) ? Invalid(status.message()) : status;
      }
      Explain(status);
      SystemClock().SleepFor(IsRefusal(status) ? 2000ms : 100ms, stop);
    }
  }

 private:
  // A channel makes headway only while someone waits on it.
  void AwaitConnection(const std::stop_token& stop) {
    const gpr_timespec slice = gpr_time_from_millis(100, GPR_TIMESPAN);
    for (int i = 0; i < 20 && !stop.stop_requested(); ++i) {
      if (channel_->WaitForConnected(gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC), slice))) return;
    }
  }

  absl::Status Join(const std::stop_token& stop) {
    grpc::ClientContext context;
    std::jthread canceller;
    const std::stop_callback cancel(stop, [&] {
      canceller = std::jthread([&](const std::stop_token& closed) {
        if (SystemClock().SleepFor(kTimeToClose, closed)) context.TryCancel();
      });
    });
    const std::unique_ptr<JoinStream> stream = stub_.Join(&context);
    stream->Write(Hello());
    const absl::Status own_fault = Listen(context, *stream, stop);
    const absl::Status ending = FromGrpc(stream->Finish(), options_.server);
    return own_fault.ok() ? ending : own_fault;
  }

  v1::NodeMessage Hello() const {
    v1::NodeMessage message;
    v1::Hello& hello = *message.mutable_hello();
    hello.set_name(options_.name);
    hello.set_group(options_.group);
    hello.set_instance(instance_);
    hello.set_engine_revision(kFirstRevision);
    hello.set_newest_revision(kEngineRevision);
    hello.set_protocol(kNodeProtocol);
    if (const std::optional<ClockFix>& fix = prober_.fix(); fix && fix->timeline == timeline_) {
      hello.set_timeline(fix->timeline);
      hello.set_timeline_ns(fix->At(SystemClock().Now()).time_since_epoch().count());
    }
    return message;
  }

  // Until the stream ends, or brings something that makes no sense.
  absl::Status Listen(grpc::ClientContext& context, JoinStream& stream,
                      const std::stop_token& stop) {
    writes_done_ = welcomed_ = false;
    JoinReceiver receiver(
        options_, files_, mailbox_,
        {.welcomed = [this](const Welcome& welcome) { NoteWelcome(welcome); },
         .ended = [this] { NoteFarewell(); },
         .ready = [&](const std::string& timeline) { SendReady(stream, timeline); },
         .failed = [&] { context.TryCancel(); }});
    std::jthread reporter;
    std::jthread prober;
    for (v1::ServerMessage message; stream.Read(&message);) {
      if (const absl::Status taken = receiver.Take(message); !taken.ok()) {
        context.TryCancel();
        return taken;
      }
      // Not before: a restarted server sets its clock by our Hello.
      if (!prober.joinable()) {
        prober = std::jthread([this, peer = context.peer(), key = message.welcome().probe_key()](
                                  const std::stop_token& ended) { prober_.Run(peer, key, ended); });
        reporter = std::jthread(
            [&](const std::stop_token& ended) { SendReports(stream, receiver, ended, stop); });
      }
    }
    return receiver.Close();
  }

  bool Send(JoinStream& stream, const v1::NodeMessage& message) {
    const std::lock_guard lock(write_mutex_);
    return !writes_done_ && stream.Write(message);
  }

  void SendReady(JoinStream& stream, const std::string& timeline) {
    v1::NodeMessage message;
    message.mutable_ready()->set_timeline(timeline);
    Send(stream, message);
  }

  void SendReports(JoinStream& stream, const JoinReceiver& receiver, const std::stop_token& ended,
                   const std::stop_token& stop) {
    std::stop_source either;
    const std::stop_callback on_end(ended, [&] { either.request_stop(); });
    const std::stop_callback on_stop(stop, [&] { either.request_stop(); });
    while (std::optional<Report> report = mailbox_.AwaitReport(either.get_token())) {
      receiver.Describe(*report);
      v1::NodeMessage message;
      *message.mutable_report() = Encode(*report);
      message.mutable_report()->set_datagram_probes(prober_.by_datagram());
      if (!Send(stream, message)) return;
    }
    if (!stop.stop_requested()) return;
    const std::lock_guard lock(write_mutex_);
    writes_done_ = true;
    stream.WritesDone();
  }

  void NoteWelcome(const Welcome& welcome) {
    const std::string& title = welcome.scene->title;
    if (std::exchange(welcomed_, true) && timeline_ == welcome.timeline) {
      Log("node", "the scene has been edited");
    } else {
      Log("node", timeline_ == welcome.timeline ? "rejoined " : "joined ", options_.server.address,
          " as ", options_.name, title.empty() ? "" : ", playing ", title);
    }
    timeline_ = welcome.timeline;
    ever_joined_ = true;
    explained_.reset();
  }

  void NoteFarewell() {
    Log("node", "the session has ended");
    timeline_.reset();
    explained_ = absl::StatusCode::kUnavailable;
  }

  // Once for each kind of trouble, however long it lasts.
  void Explain(const absl::Status& status) {
    const absl::StatusCode kind =
        IsRefusal(status) ? status.code() : absl::StatusCode::kUnavailable;
    if (std::exchange(explained_, kind) == kind) return;
    Log("node", status.ok() ? "the server has left" : status.message(),
        timeline_ ? ". Playing on meanwhile" : ". Waiting for it");
  }

  const NodeOptions& options_;
  Mailbox& mailbox_;
  const std::shared_ptr<grpc::Channel> channel_;
  v1::Playback::Stub stub_;
  const std::string instance_ = NewInstance();

  std::optional<std::string> timeline_;  // From its Welcome to its Farewell.
  bool ever_joined_ = false;
  bool welcomed_ = false;  // In this call.
  std::optional<absl::StatusCode> explained_;
  Prober prober_{stub_, mailbox_};
  FileFetcher files_{stub_, FileCache(FileCache::DefaultFolder(), {})};

  std::mutex write_mutex_;  // A stream takes one write at a time.
  bool writes_done_ = false;
};

}  // namespace

absl::Status StayJoined(const NodeOptions& options, Mailbox& mailbox, std::stop_token stop) {
  ASSIGN_OR_RETURN(std::shared_ptr<grpc::Channel> channel, Connect(options.server));
  return Link(options, mailbox, std::move(channel)).Run(std::move(stop));
}

}  // namespace temblor::node
