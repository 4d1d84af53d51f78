// Plays a node through hard conditions on a fake clock, and prints how well it kept time.
//
//   timing_simulation HOURS CARD_PPM   One long run.
//   timing_simulation joins COUNT      The first seconds of many runs.
//   timing_simulation cuts COUNT       Pairs of nodes on a congested link, which is then cut.
//   timing_simulation noise            What resampling adds to a tone.
#include "tests/audio-node/simulation.h"

#include <algorithm>
#include <cstdio>
#include <string_view>

#include <absl/strings/numbers.h>

namespace temblor::node {
namespace {

constexpr Seconds kJoining{5};

void MeasureLongRun(double hours, double card_ppm) {
  Simulation simulation(HardConditions(card_ppm));
  simulation.Run(kJoining);
  const OutputAnalyser::Result heard = simulation.Run(Seconds(3600 * hours));
  std::printf(
      "%g h at %+g ppm: error median %.0f us, 99th percentile %.0f us, worst %.0f us; "
      "%g s without sound, %s, %d underruns, %d state mismatches\n",
      hours, card_ppm, heard.ErrorUs(0.5), heard.ErrorUs(0.99), heard.ErrorUs(1),
      heard.missing.count(), heard.clicked() ? "CLICKS" : "no click",
      static_cast<int>(simulation.report().underruns),
      static_cast<int>(simulation.report().state_mismatches));
}

void MeasureJoins(int count) {
  OutputAnalyser::Result worst;
  for (int seed = 0; seed < count; ++seed) {
    Simulation simulation(HardConditions(seed % 4 < 2 ? 200 : -200, seed));
    simulation.Run(kJoining);
    const OutputAnalyser::Result heard = simulation.Run(Seconds(5));
    worst.late_us.push_back(heard.ErrorUs(1));
    worst.missing += heard.missing;
  }
  std::printf(
      "%d joins, the worst error of each from 5 s to 10 s: median %.0f us, 99th percentile %.0f "
      "us, worst %.0f us; %g s without sound\n",
      count, worst.ErrorUs(0.5), worst.ErrorUs(0.99), worst.ErrorUs(1), worst.missing.count());
}

std::vector<float> LatenessThroughACut(int seed) {
  Simulation simulation(CongestedConditions(seed));
  simulation.Run(Seconds(30));
  simulation.server().CutLink();
  return simulation.Run(Seconds(20)).late_us;
}

// Odd and even seeds have clocks that err in opposite ways, so a shared bias cannot cancel.
void MeasureCuts(int count) {
  OutputAnalyser::Result pairs;
  for (int pair = 0; pair < count; ++pair) {
    const std::vector<float> left = LatenessThroughACut(2 * pair);
    const std::vector<float> right = LatenessThroughACut(2 * pair + 1);
    OutputAnalyser::Result apart;
    for (size_t i = 0; i < std::min(left.size(), right.size()); ++i) {
      apart.late_us.push_back(left[i] - right[i]);
    }
    pairs.late_us.push_back(apart.ErrorUs(0.5));
  }
  std::printf(
      "%d pairs, how far apart each is through a cut from 30 s to 50 s: median %.0f us, 99th "
      "percentile %.0f us, worst %.0f us\n",
      count, pairs.ErrorUs(0.5), pairs.ErrorUs(0.99), pairs.ErrorUs(1));
}

void MeasureNoise() {
  for (const int rate : {44100, 48000, 96000}) {
    for (const double hz : {1000, 10000}) {
      Conditions conditions = HardConditions(200);
      conditions.rate = rate;
      conditions.tone_hz = hz;
      std::printf("%5.0f Hz on a card at %d Hz: %.1f dB in the worst second of 60\n", hz, rate,
                  WorstNoiseDb(conditions, 60));
    }
  }
}

}  // namespace
}  // namespace temblor::node

// NOLINTNEXTLINE(bugprone-exception-escape): a measurement may abort.
int main(int count, char** words) {
  const std::string_view first = count > 1 ? words[1] : "";
  double hours = 0;
  double number = 0;
  const bool has_number = count == 3 && absl::SimpleAtod(words[2], &number);
  if (first == "noise") {
    temblor::node::MeasureNoise();
  } else if (has_number && first == "joins") {
    temblor::node::MeasureJoins(static_cast<int>(number));
  } else if (has_number && first == "cuts") {
    temblor::node::MeasureCuts(static_cast<int>(number));
  } else if (has_number && absl::SimpleAtod(words[1], &hours)) {
    temblor::node::MeasureLongRun(hours, number);
  } else {
    std::fputs("usage: timing_simulation HOURS CARD_PPM | joins COUNT | cuts COUNT | noise\n",
               stderr);
    return 2;
  }
  return 0;
}
