// The oscillator bank alone, and the most arithmetic that this CPU can do.
#include <benchmark/benchmark.h>

#include "engine/math/random.h"
#include "engine/model/oscillators.h"
#include "engine/synthesis/bank.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tests/bench/speed/bank_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Enough independent chains to hide each one's latency. An item is one lane's multiply-add.
void MultiplyAdds(benchmark::State& state) {
  constexpr int kChains = 12;
  constexpr int kRounds = 10000;
  const hn::CappedTag<float, kMaxLanes> d;
  float seed[kMaxLanes] = {};
  for ([[maybe_unused]] auto pass : state) {
    benchmark::DoNotOptimize(seed);
    const auto x = LoadU(d, seed);
    hn::Vec<decltype(d)> sums[kChains];
#pragma GCC unroll 12
    for (int i = 0; i < kChains; ++i) sums[i] = Set(d, static_cast<float>(i));
    for (int round = 0; round < kRounds; ++round) {
#pragma GCC unroll 12
      for (auto& sum : sums) sum = MulAdd(x, x, sum);
    }
    auto total = Zero(d);
#pragma GCC unroll 12
    for (const auto& sum : sums) total = total + sum;
    float result = GetLane(total);
    benchmark::DoNotOptimize(result);
  }
  state.SetItemsProcessed(state.iterations() * kChains * kRounds * static_cast<int64_t>(Lanes(d)));
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {
namespace {

HWY_EXPORT(MultiplyAdds);

void ArithmeticLimit(benchmark::State& state) { HWY_DYNAMIC_DISPATCH(MultiplyAdds)(state); }
BENCHMARK(ArithmeticLimit);

// An item is one sample of one voice, gliding and ramping in eight speakers.
void BankOf(benchmark::State& state, double lowest_hz, double highest_hz, double glide_hz) {
  constexpr int kVoices = 1024;
  constexpr int kSpeakers = 8;
  Random random(1);
  Gains gains[2];
  for (Gains& each : gains) {
    each.dense.Reserve(kSpeakers, kVoices);
    for (int voice = 0; voice < kVoices; ++voice) {
      each.columns.push_back(voice);
      for (int row = 0; row < kSpeakers; ++row)
        *each.dense.at(row, voice) = static_cast<float>(random.Unit());
    }
  }
  PaddedVector<float> hz[2] = {PaddedVector<float>(kVoices), PaddedVector<float>(kVoices)};
  for (int voice = 0; voice < kVoices; ++voice) {
    hz[0][voice] = static_cast<float>(random.Between(lowest_hz, highest_hz));
    hz[1][voice] = hz[0][voice] + static_cast<float>(glide_hz);
  }
  Oscillators oscillators;
  oscillators.resize(kVoices);
  Tones tones;
  tones.placement.resize(kVoices);
  Bank bank(true);
  SignalVector speakers;
  int tick = 0;
  for ([[maybe_unused]] auto pass : state) {
    tick = 1 - tick;
    oscillators.Advance(hz[tick], tones.carriers);
    speakers.assign(kSpeakers, Signal{});
    bank.MixTones(tones, {gains[tick], gains[1 - tick]}, speakers);
    benchmark::DoNotOptimize(speakers.data());
  }
  state.SetItemsProcessed(state.iterations() * kVoices * kFramesPerTick);
}
BENCHMARK_CAPTURE(BankOf, headline, 100, 2000, 10);
BENCHMARK_CAPTURE(BankOf, wide, 100, 12000, 10);
BENCHMARK_CAPTURE(BankOf, leaping, 100, 2000, 500);

}  // namespace
}  // namespace temblor
#endif
