#include "engine/synthesis/surround_reverb.h"

#include <algorithm>
#include <cmath>

#include "engine/math/random.h"
#include "engine/synthesis/hadamard.h"
#include "engine/synthesis/reverb_time.h"

namespace temblor {
namespace {

// Primes from 430 to 530 ms. Lines this long have resonances that overlap: eight in each hertz.
constexpr std::array<int, 16> kLoopFrames = {20641, 20899, 21313, 21569, 21929, 22189,
                                             22573, 22853, 23173, 23537, 23801, 24197,
                                             24469, 24809, 25073, 25439};
constexpr int kLongestLoop = kLoopFrames.back();

// The diffuser's stages spread a click over 30, 20 and 12 ms: enough to fill the time between taps.
// Each line has a random place in its own sixteenth of that time.
constexpr int kDiffuserFrames[3][16] = {
    {42, 1104, 715, 136, 355, 614, 1386, 1028, 838, 742, 363, 462, 1244, 1283, 247, 978},
    {345, 363, 718, 943, 509, 241, 436, 54, 72, 150, 195, 845, 837, 569, 764, 607},
    {199, 419, 326, 109, 511, 498, 561, 301, 87, 247, 376, 27, 169, 459, 69, 268}};

constexpr float DiffuserSign(int stage, int line) {
  constexpr std::array<unsigned, 3> kNegated = {0x7888, 0x2e47, 0xb21d};
  return (kNegated[stage] >> line & 1) != 0 ? -1 : 1;
}

}  // namespace

int SurroundReverb::AddOutlet(uint64_t seed, double power) {
  Random random(seed);
  Outlet& outlet = outlets_.emplace_back(Outlet{.power = power});
  const int first_rotor = random.Below(kPairs);
  std::array<int, kLines> lines{};
  for (int k = 0; k < kPairs; ++k) {
    // Every line comes once before any comes again, since a short tail has few taps that count.
    const int next = 2 * k % kLines;
    for (int i = 0; next == 0 && i < kLines; ++i) {
      lines[i] = i;
      std::swap(lines[i], lines[random.Below(i + 1)]);
    }
    outlet.pairs[k] = {
        .delay = static_cast<int>((k + random.Between(0, 0.6)) * kLongestLoop / kPairs),
        .lines = {lines[next], lines[next + 1]},
        .rotor = (first_rotor + k) % kPairs,
        .sign = random.Below(2) == 0 ? 1.0F : -1.0F};
  }
  return static_cast<int>(outlets_.size()) - 1;
}

// From 0.2 to 1.2 turns a second. Faster, a held note would be heard to waver.
SurroundReverb::Rotors SurroundReverb::RotorsAt(Tick tick) {
  constexpr uint64_t kPeriod = 1 << 16;
  Rotors rotors{};
  for (uint64_t k = 0; k < kPairs; ++k) {
    const uint64_t turns = 13 + 2 * (k * 13 % kPairs);
    const auto ticks = static_cast<uint64_t>(tick.time_since_epoch().count());
    const double half_turns =
        static_cast<double>((ticks * turns + k * k * 4001) % kPeriod) * 2 / kPeriod;
    rotors[k] = {static_cast<float>(portable::CosPi(half_turns)),
                 static_cast<float>(portable::SinPi(half_turns))};
  }
  return rotors;
}

void SurroundReverb::CarryOn(const SurroundReverb& before) {
  std::vector<Outlet> own = std::move(outlets_);
  *this = before;
  outlets_ = std::move(own);
  if (!lines_.empty()) Tune(tail_);
}

void SurroundReverb::Start(float tail) {
  for (const auto& stage : kDiffuserFrames) {
    for (const int frames : stage) diffuser_.emplace_back(frames);
  }
  lines_.assign(kLines, DelayLine(kLongestLoop));
  Tune(tail);
}

void SurroundReverb::Tune(float tail) {
  tail_ = tail;
  const double db_per_frame = DecibelsPerFrame(tail);
  double kept_energy = 0;
  for (int line = 0; line < kLines; ++line) {
    const double gain = portable::FromDecibels(db_per_frame * kLoopFrames[line]);
    feedback_[line].to = static_cast<float>(gain / std::sqrt(kLines));
    kept_energy += gain * gain / kLines;
  }
  for (Outlet& outlet : outlets_) {
    std::array<double, kPairs> gains{};
    double energy = 0;
    for (int k = 0; k < kPairs; ++k) {
      // The last taps fade as the lines' second round comes in, so that the decay has no step.
      const int delay = outlet.pairs[k].delay;
      const double first_round =
          std::min(1.0, 1.0 * (kLongestLoop - delay) / (kLongestLoop - kLoopFrames[0]));
      gains[k] = portable::FromDecibels(db_per_frame * delay) * std::sqrt(first_round);
      energy += gains[k] * gains[k];
    }
    // A long tail is then no louder than a short one.
    const double scale = std::sqrt(outlet.power * kLines * (1 - kept_energy) / energy);
    for (int k = 0; k < kPairs; ++k)
      outlet.pairs[k].gain.to = outlet.pairs[k].sign * static_cast<float>(gains[k] * scale);
  }
}

// Ends the ramps that Tune began.
void SurroundReverb::Settle() {
  for (GainRamp& gain : feedback_) gain.from = gain.to;
  for (Outlet& outlet : outlets_) {
    for (Pair& pair : outlet.pairs) pair.gain.from = pair.gain.to;
  }
}

// Each pair of lines is rotated, which keeps their power and keeps the resonances moving.
std::array<Signal, SurroundReverb::kLines> SurroundReverb::FeedBack() const {
  std::array<Signal, kLines> returned{};
  for (int line = 0; line < kLines; line += 2) {
    const float* first = lines_[line].Read(kLoopFrames[line] - kFramesPerTick);
    const float* second = lines_[line + 1].Read(kLoopFrames[line + 1] - kFramesPerTick);
    const GainRamp cosine{rotors_from_[line][0], rotors_to_[line][0]};
    const GainRamp sine{rotors_from_[line][1], rotors_to_[line][1]};
    for (int t = 0; t < kFramesPerTick; ++t) {
      const float a = first[t] * feedback_[line][t];
      const float b = second[t] * feedback_[line + 1][t];
      returned[line][t] = a * cosine[t] - b * sine[t];
      returned[line + 1][t] = a * sine[t] + b * cosine[t];
    }
  }
  Hadamard(returned);
  return returned;
}

// Delays and mixing alone, so every pitch comes through with the same power.
std::array<Signal, SurroundReverb::kLines> SurroundReverb::Diffuse(const Signal& input) {
  constexpr float kKeepsPower = 0.25F;
  std::array<Signal, kLines> signals{};
  for (int t = 0; t < kFramesPerTick; ++t) signals[0][t] = input[t] * kKeepsPower;
  signals.fill(Signal(signals[0]));
  for (int stage = 0; stage < kStages; ++stage) {
    for (int line = 0; line < kLines; ++line) {
      DelayLine& past = diffuser_[stage * kLines + line];
      past.Write(signals[line]);
      Signal delayed{};
      std::copy_n(past.Read(kDiffuserFrames[stage][line]), kFramesPerTick, delayed.begin());
      const float gain = kKeepsPower * DiffuserSign(stage, line);
      for (int t = 0; t < kFramesPerTick; ++t) signals[line][t] = delayed[t] * gain;
    }
    Hadamard(signals);
  }
  return signals;
}

void SurroundReverb::Advance(const Signal* input, float tail, Tick tick) {
  ticks_unfed_ = input != nullptr ? 0 : std::min(ticks_unfed_ + 1, 1'000'000);
  const bool starts = lines_.empty();
  if (starts && input == nullptr) return;
  // After three decay times the tail is 180 dB down.
  if (ticks_unfed_ > 3 * kTickRate * ReverbSeconds(tail)) {
    lines_.clear();
    return diffuser_.clear();
  }
  if (starts) Start(tail);
  Settle();
  if (tail != tail_) Tune(tail);
  rotors_from_ = starts ? RotorsAt(tick) : rotors_to_;
  rotors_to_ = RotorsAt(tick + Ticks(1));

  const std::array<Signal, kLines> bursts = Diffuse(input != nullptr ? *input : Signal{});
  std::array<Signal, kLines> returned = FeedBack();
  for (int line = 0; line < kLines; ++line) {
    for (int t = 0; t < kFramesPerTick; ++t)
      returned[line][t] = portable::FlushTiny(returned[line][t] + bursts[line][t]);
    lines_[line].Write(returned[line]);
  }
}

void SurroundReverb::AddTo(int outlet, Signal& signal) const {
  if (lines_.empty()) return;
  std::array<Tap, size_t{2} * kPairs> taps{};
  Tap* tap = taps.data();
  for (const Pair& pair : outlets_[outlet].pairs) {
    for (int k = 0; k < 2; ++k) {
      *tap++ = {
          lines_[pair.lines[k]].Read(pair.delay),
          {pair.gain.from * rotors_from_[pair.rotor][k], pair.gain.to * rotors_to_[pair.rotor][k]}};
    }
  }
  AddTaps(taps, signal);
}

}  // namespace temblor
