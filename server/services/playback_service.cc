#include "server/services/playback_service.h"

#include "proto/connection.h"
#include "server/services/file_sender.h"

namespace temblor::server {
namespace {

constexpr std::chrono::seconds kLongestDrain{1};

// More at once would only share the same network.
constexpr size_t kMaxFileCalls = 64;
constexpr std::chrono::seconds kFileCallStalled{10};

v1::TimeReply ReplyToProbe(const TimelineSwitch& timelines, const v1::TimeProbe& probe,
                           LocalTime arrived) {
  const std::shared_ptr<const Broadcast> broadcast = timelines.Audible()->broadcast();
  v1::TimeReply reply;
  reply.set_sent_ns(probe.sent_ns());
  reply.set_timeline(broadcast->timeline());
  // Before the reading, so that the arrival may come out late, but not early.
  const auto waited = SystemClock().Now() - arrived;
  const TimelineClock::Reading reading = broadcast->clock().Read();
  reply.set_arrived_timeline_ns((reading.timeline_time - waited).time_since_epoch().count());
  reply.set_left_timeline_ns(reading.timeline_time.time_since_epoch().count());
  reply.set_epoch(reading.epoch);
  return reply;
}

class ProbeAnswerer final : public grpc::ServerBidiReactor<v1::TimeProbe, v1::TimeReply>,
                            public CallLimit::Call {
 public:
  ProbeAnswerer(grpc::CallbackServerContext& context, const TimelineSwitch& timelines,
                CallLimit& limit)
      : context_(context), timelines_(timelines), limit_(limit) {}

  void Start(std::shared_ptr<ProbeAnswerer> self) {
    self_ = std::move(self);
    StartRead(&probe_);
    if (const absl::Status entered = limit_.Enter(self_); !entered.ok()) End(entered);
  }

  void End(const absl::Status& status) override {
    const std::lock_guard lock(mutex_);
    if (finished_) return;
    // A status would wait behind the reply that is not being read.
    if (writing_) return context_.TryCancel();
    finished_ = true;
    Finish(ToGrpc(status));
  }

 private:
  void OnReadDone(bool ok) override {
    if (!ok) return End(absl::OkStatus());
    const LocalTime arrived = SystemClock().Now();
    limit_.NoteProgress(*this);
    const std::lock_guard lock(mutex_);
    if (finished_) return;
    writing_ = true;
    reply_ = ReplyToProbe(timelines_, probe_, arrived);
    StartWrite(&reply_);
  }

  void OnWriteDone(bool ok) override {
    const std::lock_guard lock(mutex_);
    writing_ = false;
    finished_ = !ok;
    ok ? StartRead(&probe_) : Finish(grpc::Status::OK);
  }

  void OnDone() override {
    const std::shared_ptr<ProbeAnswerer> last = std::move(self_);
    limit_.Leave(*this);
  }

  grpc::CallbackServerContext& context_;
  const TimelineSwitch& timelines_;
  CallLimit& limit_;
  std::shared_ptr<ProbeAnswerer> self_;
  v1::TimeProbe probe_;
  v1::TimeReply reply_;

  std::mutex mutex_;
  bool writing_ = false;
  bool finished_ = false;
};

}  // namespace

// There is room for every node to join at once, and to leave a stale call behind.
PlaybackService::PlaybackService(Installation& installation)
    : installation_(installation),
      before_hello_({"Join calls without a Hello", kMaxNodes}, SystemClock()),
      file_calls_({"FetchFile calls", kMaxFileCalls, kFileCallStalled}, SystemClock()),
      probe_calls_({"ProbeTime calls", 2 * kMaxNodes}, SystemClock()),
      sender_([this](std::stop_token stop) {
        for (uint64_t seen = 0; installation_.timelines().AwaitChange(seen, stop);) {
          for (const std::shared_ptr<NodeLink>& link : Links()) link->Pump();
          before_hello_.EndOverdue();
          probe_calls_.EndOverdue();
        }
      }) {}

void PlaybackService::ListenForProbes(const HostPort& address) {
  probe_responder_.emplace(address, [this](const ReceivedDatagram& datagram) {
    return probe_keys_.Answer(datagram.bytes, [&](const v1::TimeProbe& probe) {
      return ReplyToProbe(installation_.timelines(), probe, datagram.time);
    });
  });
}

grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>* PlaybackService::Join(
    grpc::CallbackServerContext* context) {
  NodeLink::Owner& owner = *this;
  const auto link = std::make_shared<NodeLink>(*context, installation_, encoder_, legacy_nodes_,
                                               probe_keys_, owner);
  link->Start();
  if (const absl::Status entered = before_hello_.Enter(link); !entered.ok()) link->End(entered);
  const std::lock_guard lock(mutex_);
  links_[link.get()] = link;
  return link.get();
}

grpc::ServerWriteReactor<v1::FetchFileReply>* PlaybackService::FetchFile(
    grpc::CallbackServerContext* context, const v1::FetchFileRequest* request) {
  return SendFile(*context, *request, installation_.timelines(), file_calls_);
}

grpc::ServerBidiReactor<v1::TimeProbe, v1::TimeReply>* PlaybackService::ProbeTime(
    grpc::CallbackServerContext* context) {
  const auto answerer =
      std::make_shared<ProbeAnswerer>(*context, installation_.timelines(), probe_calls_);
  answerer->Start(answerer);
  return answerer.get();
}

std::vector<std::shared_ptr<NodeLink>> PlaybackService::Links() {
  const std::lock_guard lock(mutex_);
  std::vector<std::shared_ptr<NodeLink>> links;
  links.reserve(links_.size());
  for (const auto& [key, link] : links_) links.push_back(link);
  return links;
}

void PlaybackService::Admitted(const NodeLink& link) { before_hello_.Leave(link); }

void PlaybackService::DropStale(NodeRegistry::Id id) {
  for (const std::shared_ptr<NodeLink>& link : Links()) link->CancelIf(id);
}

void PlaybackService::Release(const NodeLink& link) {
  before_hello_.Leave(link);
  const std::lock_guard lock(mutex_);
  links_.erase(&link);
  released_.notify_all();
}

void PlaybackService::Drain() {
  for (const std::shared_ptr<NodeLink>& link : Links()) link->Drain();
  std::unique_lock lock(mutex_);
  released_.wait_for(lock, kLongestDrain, [&] { return links_.empty(); });
}

}  // namespace temblor::server
