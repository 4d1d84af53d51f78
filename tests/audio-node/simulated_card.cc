#include "tests/audio-node/simulated_card.h"

#include <cmath>

#include "audio-node/device/device_selection.h"

namespace temblor::node {
namespace {

constexpr int kLongestCallback = 1024;  // As PortAudio has it for JACK.

Seconds LatencyOf(const Conditions& conditions) {
  return Seconds(1.0 * conditions.periods * conditions.period / conditions.rate);
}

}  // namespace

class SimulatedCard::CardDriver final : public Driver {
 public:
  CardDriver(SimulatedCard& card, const DeviceRequest& request)
      : card_(card), answer_(Start(request)) {}
  ~CardDriver() override { card_.next_callback_ = LocalTime::max(); }

  std::optional<absl::StatusOr<OpenDevice>> Answer() override { return answer_; }
  CallbackQueues& queues() override { return *queues_; }
  bool TwinSeen() const override { return false; }

 private:
  absl::StatusOr<OpenDevice> Start(const DeviceRequest& request) {
    std::vector<DeviceInfo> devices;
    if (card_.plugged_) devices.push_back({.name = "card"});
    const auto works = [](const DeviceInfo&) { return absl::OkStatus(); };
    ASSIGN_OR_RETURN(const DeviceInfo device, ChooseDevice(devices, request.options.name, works));
    if (request.channels.empty()) return OpenDevice{.name = device.name};
    ASSIGN_OR_RETURN(const Wiring wiring, Wire(request.channels, request.options, device.name,
                                               {.widths = {1, 2, 3, 4, 5, 6, 7, 8}}));
    queues_ = std::make_unique_for_overwrite<CallbackQueues>();
    queues_->Open(wiring.width, LatencyOf(card_.conditions_));
    card_.queues_ = queues_.get();
    card_.started_ = card_.next_callback_ = card_.clock_.Now();
    card_.callbacks_ = 0;
    ++card_.openings_;
    return OpenDevice{device.name, card_.conditions_.rate, wiring};
  }

  SimulatedCard& card_;
  std::unique_ptr<CallbackQueues> queues_;
  absl::StatusOr<OpenDevice> answer_;
};

std::unique_ptr<Driver> SimulatedCard::Open(const DeviceRequest& request) {
  return std::make_unique<CardDriver>(*this, request);
}

void SimulatedCard::Unplug() {
  plugged_ = false;
  next_callback_ = LocalTime::max();
}

void SimulatedCard::Lose(Seconds time) {
  started_ += Nanoseconds(time.count());
  next_callback_ += Nanoseconds(time.count());
}

LocalTime SimulatedCard::TimeOfCallback(int64_t count) const {
  const double speed = (1 + conditions_.card_ppm * 1e-6) * (1 + conditions_.server_ppm * 1e-6);
  return started_ + Nanoseconds(count * conditions_.period / (conditions_.rate * speed));
}

SimulatedCard::Buffer SimulatedCard::Callback() {
  const double latency = LatencyOf(conditions_).count();
  double current = 1 + Seconds(clock_.Now() - started_).count();
  double dac = current + latency;
  switch (conditions_.timestamps) {
    case Conditions::Timestamps::kTrue:
      break;
    case Conditions::Timestamps::kZero:
      current = dac = 0;
      break;
    case Conditions::Timestamps::kJittery: {
      const double noise = random_.Between(-0.05, 0.05);
      current += noise;
      dac += noise;
      if (callbacks_ % 7 == 3) dac = callbacks_ % 2 == 0 ? NAN : 0;
      if (callbacks_ % 100 == 99) dac = current + latency / 10;
      break;
    }
    case Conditions::Timestamps::kWrapping:
      current = std::fmod(current, 3);
      dac = std::fmod(dac, 3);
      break;
  }
  frames_.resize(conditions_.period * queues_->ring.channels());
  for (int done = 0; done < conditions_.period; done += kLongestCallback) {
    const size_t channels = queues_->ring.channels();
    const int count = std::min(kLongestCallback, conditions_.period - done);
    queues_->Deliver(std::span(frames_).subspan(done * channels, count * channels), clock_.Now(),
                     current, dac + 1.0 * done / conditions_.rate);
  }
  const LocalTime sounds_at = TimeOfCallback(callbacks_) + Nanoseconds(latency);
  next_callback_ =
      TimeOfCallback(++callbacks_) + Nanoseconds(random_.Between(0, conditions_.lateness.count()));
  return {frames_, queues_->ring.channels(), sounds_at};
}

}  // namespace temblor::node
