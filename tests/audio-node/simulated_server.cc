#include "tests/audio-node/simulated_server.h"

#include <algorithm>

#include "audio-node/network/datagram_probes.h"
#include "tests/support/checks.h"

namespace temblor::node {
namespace {

// As the real server has them.
constexpr Ticks kServerHeadroom{10};
constexpr Ticks kTicksPerState{320};

}  // namespace

SimulatedServer::SimulatedServer(std::shared_ptr<const Scene> scene, const Conditions& conditions,
                                 const Clock& clock)
    : scene_(std::move(scene)),
      conditions_(conditions),
      clock_(clock),
      random_(conditions.seed),
      stall_ends_(clock.Now()) {
  StartSession();
  Probe();
}

TimelineTime SimulatedServer::TimeAt(LocalTime time) const {
  const double elapsed = Seconds(time - origin_).count();
  return TimelineTime(Nanoseconds(elapsed * (1 + conditions_.server_ppm * 1e-6)));
}

Tick SimulatedServer::Submit(Input input) {
  const Tick tick =
      std::chrono::floor<Ticks>(TimeAt(clock_.Now())) + scene_->lead + kServerHeadroom;
  inputs_[tick].push_back(std::move(input));
  return tick;
}

void SimulatedServer::Send(Message message) {
  if (!linked_) return;
  last_arrival_ = std::max(last_arrival_, Cross());
  if (conditions_.one_queue) events_.emplace(last_arrival_, [this] { Cross(); });  // TCP's ACK.
  in_flight_.emplace(last_arrival_, std::move(message));
}

void SimulatedServer::EndSession() {
  Send(Farewell{engine_->now()});
  next_block_ = LocalTime::max();
}

void SimulatedServer::StartSession() {
  ++session_;
  engine_ = test::Must(Engine::Start(scene_));
  inputs_.clear();
  next_block_ = clock_.Now();
  origin_ = clock_.Now() + scene_->lead;
  RestoreLink();
}

void SimulatedServer::RestoreLink() {
  linked_ = true;
  next_state_ = engine_->now();
  Send(Welcome{absl::StrCat(session_), scene_, test::Must(ChannelsOf(*scene_, "")), scene_->lead});
}

LocalTime SimulatedServer::next_event() const {
  return std::min(
      {next_block_, next_probe_, events_.empty() ? LocalTime::max() : events_.begin()->first});
}

void SimulatedServer::HandleEvents() {
  if (clock_.Now() >= next_block_) MakeBlock();
  while (!events_.empty() && events_.begin()->first <= clock_.Now()) {
    events_.extract(events_.begin()).mapped()();
  }
  if (clock_.Now() >= next_probe_) Probe();
}

std::vector<Message> SimulatedServer::TakeArrivals() {
  std::vector<Message> arrivals;
  while (!in_flight_.empty() && in_flight_.begin()->first <= clock_.Now()) {
    arrivals.push_back(std::move(in_flight_.extract(in_flight_.begin()).mapped()));
  }
  return arrivals;
}

void SimulatedServer::MakeBlock() {
  next_block_ = clock_.Now() + std::max(scene_->lead / 3, kServerHeadroom);
  Block block{
      .begin = engine_->now(),
      .end = std::chrono::floor<Ticks>(TimeAt(clock_.Now())) + scene_->lead + kServerHeadroom};
  if (block.begin >= next_state_) {
    block.state = engine_->Save();
    next_state_ = block.begin + kTicksPerState;
  }
  while (engine_->now() < block.end) {
    const auto due = inputs_.extract(engine_->now());
    if (due) {
      for (const Input& input : due.mapped()) block.inputs.push_back({due.key(), input});
    }
    engine_->Advance(due ? due.mapped() : std::span<const Input>());
  }
  Send(std::move(block));
}

void SimulatedServer::Probe() {
  last_probe_ = clock_.Now();
  next_probe_ = last_probe_ + DatagramProbes::kPatience;
  SendDatagram([this, sent = last_probe_] { Answer(sent); });
}

void SimulatedServer::Answer(LocalTime sent) {
  const TimelineTime timeline_time = TimeAt(clock_.Now());
  RoundTrip trip{.timeline = absl::StrCat(session_),
                 .sent = sent,
                 .arrived = timeline_time,
                 .left = timeline_time};
  SendDatagram([this, trip]() mutable {
    trip.received = clock_.Now();
    TakeReply(trip);
  });
}

void SimulatedServer::TakeReply(const RoundTrip& trip) {
  if (trip.sent <= last_answered_) return;
  last_answered_ = trip.sent;
  if (std::optional<ClockFix> fix = server_clock_.Add(trip)) {
    in_flight_.emplace(clock_.Now(), *std::move(fix));
  }
  if (trip.sent == last_probe_) next_probe_ = clock_.Now();
  next_probe_ = std::max(next_probe_, clock_.Now() + server_clock_.Pause());
}

void SimulatedServer::SendDatagram(std::function<void()> arrive) {
  if (linked_ && random_.Between(0, 1) >= conditions_.loss) {
    events_.emplace(Cross(), std::move(arrive));
  }
}

LocalTime SimulatedServer::Cross() {
  const LocalTime sent = clock_.Now();
  if (clock_.Now() >= stall_ends_) {
    stall_begins_ = clock_.Now() + Nanoseconds(random_.Between(0, 120));
    stall_ends_ =
        stall_begins_ + Nanoseconds(random_.Between(0, conditions_.longest_stall.count()));
  }
  const LocalTime leaves = sent >= stall_begins_ && sent < stall_ends_ ? stall_ends_ : sent;
  const LocalTime arrives = leaves + Nanoseconds(random_.Between(conditions_.least_delay.count(),
                                                                 conditions_.most_delay.count()));
  queue_empties_ = std::max(queue_empties_, arrives);
  return conditions_.one_queue ? queue_empties_ : arrives;
}

}  // namespace temblor::node
