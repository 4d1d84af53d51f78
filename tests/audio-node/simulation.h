#pragma once

#include <vector>

#include "audio-node/reporter.h"
#include "audio-node/sound/device_output.h"
#include "tests/audio-node/output_analyser.h"
#include "tests/audio-node/simulated_card.h"
#include "tests/audio-node/simulated_server.h"
#include "tests/support/fake_clock.h"

namespace temblor::node {

// One steady tone on every speaker, from an instrument named "tone".
std::shared_ptr<const Scene> ToneScene(const Conditions& conditions);

// A real node, from its messages to its audio callback, between a simulated server and a simulated
// card. It runs on one thread and a fake clock, and alike every time.
class Simulation {
 public:
  explicit Simulation(const Conditions& conditions);

  // Gives what was heard meanwhile on the card's first output.
  OutputAnalyser::Result Run(Seconds span);
  // Runs, and gives the samples of one output.
  std::vector<float> Record(Seconds span, int output = 0);

  // Keeps the render thread from running for so long.
  void Starve(Seconds span) { step_lateness_ += Nanoseconds(span.count()); }
  void Stop() { output_.Stop(); }
  bool finished() const { return output_.finished(); }
  const Report& report() const { return report_; }

  const std::shared_ptr<const Scene>& scene() const { return scene_; }
  test::FakeClock& clock() { return clock_; }
  SimulatedServer& server() { return server_; }
  SimulatedCard& card() { return card_; }

 private:
  void Step();
  LocalTime NextStep() const;
  void Listen(const SimulatedCard::Buffer& buffer);

  const Conditions conditions_;
  const std::shared_ptr<const Scene> scene_;
  test::FakeClock clock_;
  Random random_;
  SimulatedServer server_;
  SimulatedCard card_;
  OutputAnalyser analyser_;
  std::vector<float> samples_;
  std::optional<int> recorded_output_;
  std::vector<float> recording_;

  StreamQueue streams_;
  DeviceOutput output_;
  Reporter reporter_;
  Report report_;
  LocalTime wakes_at_;
  std::chrono::nanoseconds step_lateness_{};
};

// Noise and distortion relative to the tone: all that lies from 20 Hz to 20 kHz and more than 20 Hz
// from it, in the worst of so many seconds that start 5 s after joining.
double WorstNoiseDb(const Conditions& conditions, int seconds);

}  // namespace temblor::node
