// What equations cost in the engine, without rendering. An iteration is one tick.
#include <absl/strings/str_format.h>
#include <benchmark/benchmark.h>

#include "engine/math/random.h"
#include "engine/timeline/engine.h"

namespace temblor {
namespace {

constexpr char kLorenz[] = R"(
  [[instrument]]
  model = "equations"
  parameters = { sigma = 10, rho = 28, beta = 2.667 }
  start = { x = 1, y = "i/n", z = 20 }
  dt = 0.002
  equations = """
    y' = x*(rho - z) - y
    z' = x*y - beta*z
    x' = sigma*(y - x))";

// `coupling` is added to x', and `keys` to the instrument.
void Play(benchmark::State& state, string_view coupling, string_view keys) {
  const std::string text = absl::StrCat(kLorenz, coupling, "\n\"\"\"\n", keys);
  Engine engine = Engine::Start(ParseScene({"bench", text}).value()).value();
  for ([[maybe_unused]] auto pass : state) engine.Advance();
  if (engine.part(0).model().LastFault()) state.SkipWithError("it blew up");
  state.SetItemsProcessed(state.iterations());
}

void LorenzInCpp(benchmark::State& state) {
  struct Point {
    double x, y, z;
  };
  double sigma = 10, rho = 28, beta = 2.667, dt = 0.002;
  for (double* live : {&sigma, &rho, &beta, &dt}) benchmark::DoNotOptimize(live);
  const auto slope = [&](Point p) {
    return Point{sigma * (p.y - p.x), p.x * (rho - p.z) - p.y, p.x * p.y - beta * p.z};
  };
  const auto along = [](Point p, double span, Point k) {
    return Point{span * k.x + p.x, span * k.y + p.y, span * k.z + p.z};
  };
  Point p = {1, 1, 20};
  for ([[maybe_unused]] auto pass : state) {
    for (int step = 0; step < kFramesPerTick; ++step) {
      const Point a = slope(p);
      const Point b = slope(along(p, dt / 2, a));
      const Point c = slope(along(p, dt / 2, b));
      const Point d = slope(along(p, dt, c));
      p = along(
          p, dt / 6,
          {2 * (b.x + c.x) + a.x + d.x, 2 * (b.y + c.y) + a.y + d.y, 2 * (b.z + c.z) + a.z + d.z});
    }
    benchmark::DoNotOptimize(p);
  }
  state.SetItemsProcessed(state.iterations());
}
BENCHMARK(LorenzInCpp);

void LorenzSilent(benchmark::State& state) { Play(state, "", "rate_hz = 48000"); }
BENCHMARK(LorenzSilent);

void LorenzAsWave(benchmark::State& state) {
  Play(state, "", "rate_hz = 48000\nvoice = { kind = 'wave', signal = 'x', level = 0.01 }");
}
BENCHMARK(LorenzAsWave);

void Copies(benchmark::State& state) {
  Play(state, " + 0.1*(mean(x) + x[i-1] - 2*x)",
       absl::StrCat("voice = { kind = 'sine', hz = '110*2^(z/12)', angle = '9*x' }\ncopies = ",
                    state.range(0)));
}
BENCHMARK(Copies)->Arg(100)->Arg(1000)->Arg(10000);

void Links(benchmark::State& state) {
  constexpr int kCopies = 1000;
  Random random(1);
  std::string keys = absl::StrCat("copies = ", kCopies, "\nlinks = [");
  for (int link = 0; link < state.range(0); ++link)
    absl::StrAppendFormat(&keys, "[%d,%d],", 1 + random.Below(kCopies), 1 + random.Below(kCopies));
  Play(state, " + 0.01*linked(x[j] - x)", keys + "]");
}
BENCHMARK(Links)->Arg(900)->Arg(9000)->Arg(90000);

}  // namespace
}  // namespace temblor
