// Many nodes that make no sound, each on a connection of its own and with a real node's traffic:
// a report every second, and five probes of the clock. The first stops reading after one block.
//
//   crowd HOST:PORT NODES
//
// For each line on standard input, it prints how the others have fared since the last, in JSON.
#include <algorithm>
#include <atomic>
#include <iostream>
#include <list>
#include <mutex>
#include <thread>

#include "base/clock.h"
#include "engine/timeline/engine.h"
#include "proto/connection.h"
#include "temblor/v1/playback.grpc.pb.h"

namespace temblor {
namespace {

using namespace std::chrono_literals;

int64_t NowNs() { return std::chrono::nanoseconds(SystemClock().Now().time_since_epoch()).count(); }

class Tally {
 public:
  void AddBlock(bool after_gap, double lead_ms) {
    const std::lock_guard lock(mutex_);
    gaps_ += after_gap;
    leads_ms_.push_back(lead_ms);
  }
  void AddLoss() {
    const std::lock_guard lock(mutex_);
    ++lost_;
  }

  void PrintAndReset() {
    const std::lock_guard lock(mutex_);
    std::sort(leads_ms_.begin(), leads_ms_.end());
    const auto lead = [&](double share) {
      return leads_ms_.empty() ? 0 : leads_ms_[static_cast<size_t>(share * leads_ms_.size())];
    };
    std::cout << R"({"blocks":)" << leads_ms_.size() << R"(,"gaps":)" << gaps_ << R"(,"lost":)"
              << lost_ << R"(,"median_lead_ms":)" << lead(0.5) << R"(,"least_lead_ms":)" << lead(0)
              << "}" << std::endl;
    leads_ms_.clear();
    gaps_ = 0;
  }

 private:
  std::mutex mutex_;
  std::vector<double> leads_ms_;  // How long before it was to sound each block arrived.
  int gaps_ = 0;
  int lost_ = 0;
};

// The server is on this computer, so its epoch is when tick 0 sounds on our own clock.
std::atomic<int64_t> origin_ns = 0;

// A stream that reads on by itself, and skips a write while the last is on its way.
template <typename Out, typename In>
class Stream : public grpc::ClientBidiReactor<Out, In> {
 public:
  void Send(const Out& message) {
    if (writing_.exchange(true)) return;
    outgoing_ = message;
    this->StartWrite(&outgoing_);
  }

 protected:
  void Begin() {
    this->AddHold();
    this->StartRead(&incoming_);
    this->StartCall();
  }
  void OnWriteDone(bool ok) override { writing_ = !ok; }

  grpc::ClientContext context_;
  In incoming_;

 private:
  Out outgoing_;
  std::atomic<bool> writing_ = false;
};

class Prober final : public Stream<v1::TimeProbe, v1::TimeReply> {
 public:
  explicit Prober(v1::Playback::Stub& stub) {
    stub.async()->ProbeTime(&context_, this);
    Begin();
  }

 private:
  void OnReadDone(bool ok) override {
    if (!ok) return;
    origin_ns = static_cast<int64_t>(incoming_.epoch());
    StartRead(&incoming_);
  }
};

class Subscriber final : public Stream<v1::NodeMessage, v1::ServerMessage> {
 public:
  Subscriber(const std::shared_ptr<grpc::Channel>& channel, int number, Tally& tally)
      : stub_(channel), prober_(stub_), stalls_(number == 0), tally_(tally) {
    stub_.async()->Join(&context_, this);
    Begin();
    v1::NodeMessage message;
    message.mutable_hello()->set_name(absl::StrCat("node-", number));
    message.mutable_hello()->set_engine_revision(kFirstRevision);
    Send(message);
  }

  void Probe() {
    v1::TimeProbe probe;
    probe.set_sent_ns(NowNs());
    prober_.Send(probe);
  }

  void Report() {
    v1::NodeMessage message;
    v1::NodeReport& report = *message.mutable_report();
    report.set_state(v1::NodeReport::LIVE);
    report.set_received_tick(received_);
    report.mutable_levels()->Resize(9, 0.1F);
    Send(message);
  }

 private:
  void OnReadDone(bool ok) override {
    if (!ok) return tally_.AddLoss();
    if (incoming_.has_block()) {
      const v1::Block& block = incoming_.block();
      const int64_t before = received_.exchange(block.end_tick());
      if (stalls_) return;
      tally_.AddBlock(before != 0 && before != block.begin_tick(),
                      block.begin_tick() - (NowNs() - origin_ns) / 1e6);
    }
    StartRead(&incoming_);
  }

  v1::Playback::Stub stub_;
  Prober prober_;
  const bool stalls_;
  Tally& tally_;
  std::atomic<int64_t> received_ = 0;
};

[[noreturn]] void Gather(const Endpoint& server, int count) {
  Tally tally;
  std::list<Subscriber> crowd;
  for (int i = 0; i < count; ++i) {
    crowd.emplace_back(Connect(server).value(), i, tally);
    std::this_thread::sleep_for(2ms);
  }
  const std::jthread chatter([&] {
    LocalTime next = SystemClock().Now();
    for (int round = 0;; ++round) {
      int turn = round;
      for (Subscriber& subscriber : crowd) {
        std::this_thread::sleep_until(next += std::chrono::nanoseconds(200ms) / count);
        subscriber.Probe();
        if (turn++ % 5 == 0) subscriber.Report();
      }
    }
  });
  for (std::string line; std::getline(std::cin, line);) tally.PrintAndReset();
  std::_Exit(0);
}

}  // namespace
}  // namespace temblor

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: crowd HOST:PORT NODES\n";
    return 2;
  }
  temblor::Gather({.address = argv[1]}, std::stoi(argv[2]));
}
