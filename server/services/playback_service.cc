#include "server/services/playback_service.h"

namespace temblor::server {
namespace {

constexpr std::chrono::seconds kLongestDrain{1};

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

class ProbeAnswerer final : public grpc::ServerBidiReactor<v1::TimeProbe, v1::TimeReply> {
 public:
  explicit ProbeAnswerer(const TimelineSwitch& timelines) : timelines_(timelines) {
    StartRead(&probe_);
  }

 private:
  void OnReadDone(bool ok) override {
    if (!ok) return Finish(grpc::Status::OK);
    reply_ = ReplyToProbe(timelines_, probe_, SystemClock().Now());
    StartWrite(&reply_);
  }
  void OnWriteDone(bool ok) override { ok ? StartRead(&probe_) : Finish(grpc::Status::OK); }
  void OnDone() override { delete this; }

  const TimelineSwitch& timelines_;
  v1::TimeProbe probe_;
  v1::TimeReply reply_;
};

}  // namespace

PlaybackService::PlaybackService(Installation& installation)
    : installation_(installation), sender_([this](std::stop_token stop) {
        for (uint64_t seen = 0; installation_.timelines().AwaitChange(seen, stop);) {
          for (const std::shared_ptr<NodeLink>& link : Links()) link->Pump();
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
  const auto link =
      std::make_shared<NodeLink>(*context, installation_, encoder_, probe_keys_, owner);
  link->Start();
  const std::lock_guard lock(mutex_);
  links_[link.get()] = link;
  return link.get();
}

grpc::ServerBidiReactor<v1::TimeProbe, v1::TimeReply>* PlaybackService::ProbeTime(
    grpc::CallbackServerContext* /*context*/) {
  return new ProbeAnswerer(installation_.timelines());
}

std::vector<std::shared_ptr<NodeLink>> PlaybackService::Links() {
  const std::lock_guard lock(mutex_);
  std::vector<std::shared_ptr<NodeLink>> links;
  links.reserve(links_.size());
  for (const auto& [key, link] : links_) links.push_back(link);
  return links;
}

void PlaybackService::DropStale(NodeRegistry::Id id) {
  for (const std::shared_ptr<NodeLink>& link : Links()) link->CancelIf(id);
}

void PlaybackService::Release(const NodeLink& link) {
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
