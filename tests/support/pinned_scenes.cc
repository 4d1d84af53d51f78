#include "tests/support/pinned_scenes.h"

#include "engine/math/portable.h"

namespace temblor::test {
namespace {

// Each function meets numbers of every size, and its special values. `f` turns any result into a
// finite one that keeps its bits.
constexpr char kFunctions[] = R"toml(
  [[instrument]]
  model = "equations"
  method = "euler"
  limit = 1e30
  equations = """
    a = if(uniform() < 0.2, special(floor(8*uniform())), noise()*10^(6*noise()))
    b = if(uniform() < 0.4, special(floor(8*uniform())), 3*noise())
    special(k) = if(k < 5, (k - 2)*(k - 4)/2, if(k == 5, 1/0, if(k == 6, -1/0, 0/0)))
    f(x) = if(x == x, if(abs(x) < 1e29, x, if(abs(x) < 1/0, x*1e-280, sign(x))), 7)
    next v1 = v1/2 + f(sin(a))/4 + f(cos(a))/4; next v2 = v2/2 + f(tan(a))
    next v3 = v3/2 + f(asin(b/3)) + f(acos(b/3)) + f(atan(a)) + f(atan2(a, b))
    next v4 = v4/2 + f(log(sinh(a))) + f(log(cosh(b))) + f(tanh(a))
    next v5 = v5/2 + f(log(exp(a))) + f(log2(a)) + f(log10(a)) + f(log(sqrt(a)))
    next v6 = v6/2 + f(log(abs(a^b))) + f(sign(a^round(b))) + f(db(b)) + f(midi(b))
    next v7 = v7/2 + f(sin(floor(a))) + f(sin(round(a))) + f(a % b) + f(1/floor(b)) + f(1/round(b))
    next v8 = v8/2 + f(min(a, b))/9 + f(tanh(max(a, b))) + f(clamp(a, -1, b)) + step(a) + f(b^-3)
    next v9 = v9/2 + (a < b) + 2*(a >= b) + 4*(a != b) + 8*(a and b) + 16*(not a or b)
  """
)toml";

constexpr char kNetwork[] = R"toml(
  [[instrument]]
  model = "equations"
  copies = 137
  ends = "free"
  method = "verlet"
  links = [[1, 137, 2], [2, 130], [64, 65], [129, 129]]
  equations = """
    x'' = x[i-1] - 2*x + x[i+1] + linked(tanh(x[j] - x)) - x^3 + x[round(1 + 9*abs(x))]/9
    a' = 1 + random() + mean(sin(a))*cos(a) - sum(cos(a))/n*sin(a)
    when hit: x > x[i+1] + 1 then x' = x'[i+1]
  """
  start = { x = "noise()" }
  dt = 0.05
  [[instrument]]
  name = "pairs"
  model = "equations"
  copies = 5
  ends = "fixed"
  equations = "x''' = -x'' - x' + abs(x) - 1 + mean(sin(x[j] - x)) + x[i+2]/9 + equations.hit[i]"
)toml";

constexpr char kSamples[] = R"toml(
  [[instrument]]
  name = "web"
  model = "lattice"
  nx = 4
  [[instrument]]
  model = "equations"
  copies = 4
  parameters = { speed = { value = 1, min = -8, max = 8 } }
  [[instrument.voice]]
  kind = "sample"
  file = "tone"
  strike = "web.crossing_x[i] or uniform() < 0.01"
  speed = "speed*2^noise()"
  offset_s = "uniform()/10"
  polyphony = 2
  [[instrument.voice]]
  kind = "sample"
  file = "tone"
  speed = "speed + web.displacement_x[i]"
  length_s = "0.05 + floor(4*t)/100"
  elevation = "90*sin(t)"
  distance = "1 + t"
  [[instrument.voice]]
  kind = "sine"
  hz = "400 + 300*sin(9*t + i)"
  scale = "harmonics"
)toml";

constexpr char kBlock[] = R"toml(
  format = 2
  seed = 3
  [[instrument]]
  model = "lattice"
  nx = 3
  ny = 2
  nz = 3
  axes = "xz"
  drive = [1, 0, 2]
  drive_hz = [1, 1, 3]
)toml";

// The tone is 9 frames of 1,000.
constexpr char kPendulums[] = R"toml(
  format = 2
  seed = 3
  [[instrument]]
  model = "standard-map"
  voices = 2
  k = [0.001, 1.5]
  wavetable = "tone"
  wavetable_frame_size = 1000
  [[instrument]]
  name = "held"
  model = "standard-map"
  hold_pitch = true
  [[route]]
  from = "held.value"
  to = "standard-map.wavetable_position"
  [[route]]
  from = "standard-map.value"
  to = "held.k"
  out = [0, 0.003]
)toml";

constexpr char kLowPassed[] = R"toml(
  format = 2
  seed = 3
  [[instrument]]
  model = "fracwave"
  recording = "tone"
  recording_mix = 0.5
  f_ref = 13
)toml";

constexpr char kSeededSweep[] = R"toml(
  format = 2
  seed = 3
  instrument = { model = "scratch", sweep = "bounce" }
)toml";

constexpr char kIn3d[] = R"toml(
  [[instrument]]
  model = "equations"
  copies = 3
  elevation = 20
  voice = [
    { kind = "sine", elevation = "200*sin(9*t + i)", spread = "400*uniform()", distance = "t*i" },
    { kind = "bell", strike = "uniform() < 0.01", elevation = "40*noise()", spread = 30 },
    { kind = "sample", file = "tone", strike = "uniform() < 0.01", distance = "3*noise()" },
    { kind = "sample", file = "tone", elevation = "90*t" },
  ]
)toml";

constexpr char kTables[] = R"toml(
  [[instrument]]
  name = "slow"
  model = "table"
  file = "rows.csv"
  time = "time"
  seconds = 0.33
  between = "line"

  [[instrument]]
  name = "fast"
  model = "table"
  file = "rows.csv"
  time = "time"
  seconds = 0.0107
  same_tick = "mean"

  [[instrument]]
  name = "sums"
  model = "equations"
  equations = """
    next a = a + slow.depth*slow.progress + slow.ratio*slow.row
    next b = b + fast.depth + fast.count*fast.filled[2]/1000
  """

  [[route]]
  from = "slow.depth"
  to = "fast.speed"
)toml";

constexpr char kFadersAndKeys[] = R"toml(
  sensor = [{ name = "fader", kind = "midi-control", control = 7 },
            { name = "keys", kind = "midi-note" }]
  route = [
    { from = "fader", to = "sums.picked", out = [0.1, 10], curve = "exponential", smoothing_ms = 9 },
    { from = "fader", to = "sums.scaled", out = [3, -3], takeover = "scale", smoothing_ms = 20 },
    { from = "keys.pitch", to = "sums.key", out = [0, 1] },
  ]

  [[instrument]]
  name = "sums"
  model = "equations"
  parameters = { picked = 1, scaled = 1, key = 0.5 }
  equations = """
    next a = a + picked + 2*scaled + 3*key
    next b = b + keys.pitch*keys.event + keys
  """
)toml";

constexpr char kCues[] = R"toml(
  loop_s = 0.7
  sensor = { name = "door" }
  preset = { name = "wide", set = { sums.list = [3, -1, 2], sums.combination = 1 } }
  cue = [
    { name = "rise", at_s = 0.1, after = "rest", wait_s = 0.31, set = { sums.rate = 9 }, fade_s = 0.25, curve = "exponential" },
    { name = "rest", after = "rise", wait_s = 0.2, set = { sums.rate = "default" }, fade_s = 0.1, curve = "smooth" },
    { name = "open", on = "door", preset = "wide", fade_s = 0.09, curve = "root", act = "sums.kick 0.5" },
    { name = "one", on = "sums.wrap", wait_s = 0.004, set = { "sums.list[2]" = 7 }, fade_s = 0.05, curve = "square" },
    { name = "back", at_s = 0.5, set = { sums.list = "default", main.volume_db = -9 }, fade_s = 0.3 },
  ]

  [[instrument]]
  name = "sums"
  model = "equations"
  copies = 3
  parameters = { rate = 0.5, list = [1, 2, 3], step = 1 }
  combinations = { parameter = "step", values = [1, 2] }
  equations = """
    next a = a + rate*list + step
    when wrap: a > 900 then a = 0
  """
)toml";

constexpr char kRegrown[] = R"toml(
  seed = 5
  cue = { name = "again", at_s = 0.3, act = "fracwave.regrow 2" }

  [[instrument]]
  model = "fracwave"
  regrowth = true
  duration_ms = 20
  cell = [{ name = "p", f_osc = 300 }, { name = "q", map = "ikeda", refill = false }]
  stream = [
    { name = "ps", mutate = "p", cells = 6, percent = { f_osc = 30, x0 = 50, duration_ms = 40 } },
    { name = "qs", mutate = "q", cells = 4, percent = { c = 20, alpha = 90 }, seed = 3 },
    { name = "both", sequence = ["ps", "q", "qs"], permutations = 2 },
  ]
)toml";

// Every row and every column counts in the sum.
constexpr char kBuiltInTable[] = R"toml(
  [[instrument]]
  name = "quakes"
  model = "table"
  file = "built-in:quakes"
  time = "day"
  seconds = 0.3

  [[instrument]]
  name = "sums"
  model = "equations"
  equations = """
    next a = a + t*(quakes.mag + 2*quakes.depth + 3*quakes.east + 5*quakes.north) + quakes.progress
  """
)toml";

Asset Tone() {
  std::vector<float> samples(9000);
  for (size_t i = 0; i < samples.size(); ++i)
    samples[i] = static_cast<float>(portable::Sin(0.05 * static_cast<double>(i)) / 2);
  const auto bytes = std::make_shared<std::string>(EncodeClip(44100, samples));
  return {.size = bytes->size(), .contents = std::make_shared<AssetContents>(bytes, *bytes)};
}

}  // namespace

std::vector<SceneSource> PinnedScenes(uint32_t revision) {
  if (revision == 6) return {{"fracwave:regrown", kRegrown}, {"table:built-in", kBuiltInTable}};
  if (revision == 5) return {{"cues:fades-and-waits", kCues}};
  if (revision == 4)
    return {{"table:line-and-mean", kTables}, {"midi:faders-and-keys", kFadersAndKeys}};
  if (revision == 3) {
    return {{"equations:in-3d", kIn3d, {}, {{"tone", Tone()}}},
            {"fracwave:low-passed", kLowPassed, {}, {{"tone", Tone()}}},
            {"lattice:height", kBlock},
            {"scratch:seeded", kSeededSweep},
            {"standard-map:frames-and-pitch", kPendulums, {}, {{"tone", Tone()}}}};
  }
  if (revision != 2) return {};
  return {{"equations:functions", kFunctions},
          {"equations:functions-in-vectors", kFunctions, {"equations.copies=11"}},
          {"equations:network", kNetwork},
          {"equations:samples", kSamples, {}, {{"tone", Tone()}}}};
}

}  // namespace temblor::test
