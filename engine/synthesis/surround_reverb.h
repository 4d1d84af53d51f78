#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/synthesis/delay_line.h"

namespace temblor {

// A reverb that comes from every speaker, whichever played the voice.
//
// A diffuser turns the sum of the voices into sixteen dense bursts, which go round a feedback delay
// network. Each speaker listens to its lines through taps of its own, so no two sound alike. Any
// fixed network would favour some pitches by 10 dB and more, so the taps and the feedback slowly
// trade one line for another.
//
// Every node runs the same network, and the taps depend only on the speaker and the tick.
class SurroundReverb {
 public:
  // Adds an outlet, and gives its number. Those of one seed sound alike. `power` is its share of
  // the input's.
  int AddOutlet(uint64_t seed, double power);

  // Takes another's tail, and keeps its own outlets.
  void CarryOn(const SurroundReverb& before);

  // Takes the next tick of the input, or null for none. Costs nothing once the tail has ended.
  void Advance(const Signal* input, float tail, Tick tick);
  void AddTo(int outlet, Signal& signal) const;

  struct Tap {
    const float* samples;
    GainRamp gain;
  };

 private:
  static constexpr int kLines = 16;
  static constexpr int kPairs = 32;
  static constexpr int kStages = 3;

  // Two taps at one delay, with gains in quadrature, so that their power is steady.
  struct Pair {
    int delay;
    std::array<int, 2> lines;
    int rotor;
    float sign;
    GainRamp gain;
  };
  struct Outlet {
    double power;
    std::array<Pair, kPairs> pairs;
  };
  using Rotors = std::array<std::array<float, 2>, kPairs>;

  static Rotors RotorsAt(Tick tick);
  void Start(float tail);
  void Tune(float tail);
  void Settle();
  std::array<Signal, kLines> FeedBack() const;
  std::array<Signal, kLines> Diffuse(const Signal& input);

  std::vector<Outlet> outlets_;
  std::vector<DelayLine> diffuser_;  // kLines for each stage. Empty while there is no tail.
  std::vector<DelayLine> lines_;
  std::array<GainRamp, kLines> feedback_{};
  float tail_ = 0;
  int ticks_unfed_ = 0;
  Rotors rotors_from_{};
  Rotors rotors_to_{};
};

// Adds each tap, with its gain ramping across the tick.
void AddTaps(std::span<const SurroundReverb::Tap> taps, Signal& signal);

}  // namespace temblor
