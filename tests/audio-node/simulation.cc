#include "tests/audio-node/simulation.h"

#include <algorithm>
#include <cmath>

#include "tests/support/checks.h"
#include "tests/support/playing.h"
#include "tests/support/spectrum.h"

namespace temblor::node {
namespace {

OutputAnalyser AnalyserFor(const std::shared_ptr<const Scene>& scene, double hz) {
  constexpr Ticks kSettled{900};
  const std::vector<float> rendered = test::Record(scene, kSettled + Ticks(100)).front();
  return {hz, std::span(rendered).subspan(Frames(kSettled).count()), Tick(kSettled)};
}

}  // namespace

std::shared_ptr<const Scene> ToneScene(const Conditions& conditions) {
  return test::MakeScene(absl::StrCat("[[room]]\nname = 'hall'\nring = ", conditions.speakers,
                                      "\n[[instrument]]\nname = 'tone'\nmodel = 'standard-map'\n"
                                      "k = 0\nfrequency_hz = ",
                                      conditions.tone_hz, "\n"),
                         conditions.overrides);
}

Simulation::Simulation(const Conditions& conditions)
    : conditions_(conditions),
      scene_(ToneScene(conditions)),
      random_(conditions.seed + 2),
      server_(scene_, conditions, clock_),
      card_(conditions, clock_),
      analyser_(AnalyserFor(scene_, conditions.tone_hz)),
      output_(
          {.name = "simulated", .device = conditions.device},
          [this](const DeviceRequest& request) { return card_.Open(request); }, clock_),
      wakes_at_(clock_.Now()) {}

OutputAnalyser::Result Simulation::Run(Seconds span) {
  const LocalTime end = clock_.Now() + Nanoseconds(span.count());
  while (clock_.Now() < end) {
    clock_.SleepUntil(std::min({end, NextStep(), server_.next_event(), card_.next_callback()}), {});
    server_.HandleEvents();
    if (clock_.Now() >= card_.next_callback()) Listen(card_.Callback());
    if (clock_.Now() >= NextStep()) Step();
  }
  return analyser_.TakeResult();
}

std::vector<float> Simulation::Record(Seconds span, int output) {
  recorded_output_ = output;
  Run(span);
  recorded_output_.reset();
  return std::exchange(recording_, {});
}

void Simulation::Step() {
  for (Message& message : server_.TakeArrivals()) streams_.Take(std::move(message));
  test::Must(output_.Step(streams_));
  report_ = reporter_.Observe(streams_, output_, clock_.Now()).value_or(report_);
  wakes_at_ = clock_.Now() + Nanoseconds(output_.sleep_time().count());
  step_lateness_ = Nanoseconds(random_.Between(0, conditions_.lateness.count()));
}

LocalTime Simulation::NextStep() const {
  return std::min(wakes_at_, server_.next_arrival()) + step_lateness_;
}

void Simulation::Listen(const SimulatedCard::Buffer& buffer) {
  samples_.clear();
  for (size_t i = recorded_output_.value_or(0); i < buffer.frames.size(); i += buffer.channels) {
    samples_.push_back(buffer.frames[i]);
  }
  if (recorded_output_) recording_.insert(recording_.end(), samples_.begin(), samples_.end());
  analyser_.Analyse(samples_, server_.TimeAt(buffer.sounds_at),
                    Seconds(1 / (conditions_.rate * (1 + conditions_.card_ppm * 1e-6))));
}

double WorstNoiseDb(const Conditions& conditions, int seconds) {
  Simulation simulation(conditions);
  simulation.Run(Seconds(5));
  const double hz = conditions.tone_hz;
  double worst = 0;
  for (int second = 0; second < seconds; ++second) {
    std::vector<float> samples = simulation.Record(Seconds(1.03));
    samples.resize(conditions.rate);
    const test::Spectrum spectrum(samples, conditions.rate);
    const auto power = [&](double low, double high) {
      return std::pow(10, spectrum.BandDb(low, high) / 10);
    };
    worst = std::max(worst, (power(20, hz - 20) + power(hz + 20, 20000)) / power(hz - 20, hz + 20));
  }
  return 10 * std::log10(worst);
}

}  // namespace temblor::node
