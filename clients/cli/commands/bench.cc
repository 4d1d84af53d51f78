#include <algorithm>
#include <ctime>
#include <iostream>

#include <absl/strings/str_format.h>
#include <nlohmann/json.hpp>

#include "audio-node/device/lock_free_queues.h"
#include "audio-node/sound/resampler.h"
#include "clients/cli/options.h"
#include "clients/cli/table.h"
#include "engine/core/names.h"
#include "engine/math/instruction_sets.h"
#include "engine/synthesis/renderer.h"

namespace temblor::cli {
namespace {

// Above this share of a core, a busy moment elsewhere on the computer is heard.
constexpr double kComfortableLoad = 0.5;

// Shares of one core.
struct CoreLoad {
  double mean = 0;
  double peak = 0;  // Over a stretch of lead_ms, which is what a node can ride out.
};

double ThreadSeconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

CoreLoad MeasureLoad(const Scene& scene, double seconds, const std::function<void()>& tick) {
  const double stretch_seconds = std::chrono::duration<double>(scene.lead).count();
  const int stretches = std::max(1, static_cast<int>(seconds / stretch_seconds));
  tick();  // The first one allocates.
  CoreLoad load;
  for (int stretch = 0; stretch < stretches; ++stretch) {
    const double began = ThreadSeconds();
    for (Ticks done{0}; done < scene.lead; ++done) tick();
    const double share = (ThreadSeconds() - began) / stretch_seconds;
    load.mean += share / stretches;
    load.peak = std::max(load.peak, share);
  }
  return load;
}

CoreLoad NodeLoad(Engine& engine, const Channels& channels, double seconds) {
  constexpr double kTypicalDrift = 1.00005;
  Renderer renderer(engine.scene(), channels);
  node::Resampler resampler(channels.count(), kSampleRate);
  std::vector<float> rendered(size_t{kFramesPerTick} * channels.count());
  std::vector<float> resampled(rendered.size());
  const auto render = [&]() -> std::span<const float> {
    engine.Advance();
    renderer.Render(engine.sound(), rendered);
    return rendered;
  };
  return MeasureLoad(engine.scene(), seconds,
                     [&] { resampler.Read(kTypicalDrift, render, resampled); });
}

std::string AdviceOnLoad(double peak) {
  if (peak < kComfortableLoad) {
    return absl::StrFormat("This computer can play it, with %.0f%% of a core to spare.",
                           100 * (1 - peak));
  }
  if (peak < 1)
    return "This computer can just play it. Keep it free of other work, or raise lead_ms.";
  return "This computer cannot keep up: a node would shed its quietest voices. Use fewer voices, "
         "or "
         "split the speakers into more groups.";
}

struct BenchCommand {
  SceneOptions scene;
  std::optional<std::string> group;
  double seconds = 10;
  bool json = false;

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const auto loaded, scene.Load());
    std::vector<std::vector<std::string>> rows = {
        {"PART", "SPEAKERS", "MEAN LOAD", "PEAK LOAD", "REAL TIME"}};
    nlohmann::ordered_json parts;
    double peak = 0;
    const auto report = [&](const std::string& name, int speakers, CoreLoad load) {
      rows.push_back({name, absl::StrCat(speakers), absl::StrFormat("%.1f%%", 100 * load.mean),
                      absl::StrFormat("%.1f%%", 100 * load.peak),
                      absl::StrFormat("%.1f times", 1 / load.mean)});
      parts.push_back({{"name", name},
                       {"speakers", speakers},
                       {"mean_load", load.mean},
                       {"peak_load", load.peak}});
      peak = std::max(peak, load.peak);
    };

    ASSIGN_OR_RETURN(Engine server, Engine::Start(loaded));
    report("server", 0, MeasureLoad(*loaded, seconds, [&] { server.Advance(); }));
    for (const std::string& name : group ? std::vector{*group} : NamesOf(loaded->groups)) {
      ASSIGN_OR_RETURN(const Channels channels, ChannelsOf(*loaded, name));
      if (channels.count() > node::FrameRing::kMaxChannels) {
        return Invalid("a device takes ", node::FrameRing::kMaxChannels,
                       " speakers at most; split ", Quoted(name), " into groups");
      }
      ASSIGN_OR_RETURN(Engine engine, Engine::Start(loaded));
      report("node " + name, channels.count(), NodeLoad(engine, channels, seconds));
    }

    if (json) {
      const nlohmann::ordered_json all = {
          {"instruction_set", InstructionSets().front()}, {"can_play", peak < 1}, {"parts", parts}};
      std::cout << all.dump(2) << '\n';
    } else {
      PrintTable(rows);
      std::cout << "\nLoads are shares of one core, with " << InstructionSets().front()
                << " instructions.\n"
                << AdviceOnLoad(peak) << '\n';
    }
    return absl::OkStatus();
  }
};

void DefineBench(Command& command) {
  auto& bench = command.Keep<BenchCommand>();
  bench.scene.AddTo(command);
  command.Text("--group", "NAME", bench.group, "The group or room to try (default: each group)")
      .Duration("--seconds", bench.seconds, 0.01, 86400, "How much of the piece to try");
  AddJsonOption(command, bench.json);
  command.Example("temblor bench gallery --group hall", "Can this computer play the hall?")
      .Example("temblor bench quicksand --set sand.particles=4096", "Try a larger chain")
      .Run([&bench] { return bench.Run(); });
}

const Registration kBenchCommand(Registration::Group::kSetUp, "bench",
                                 "Tell whether this computer can play a scene", DefineBench);

}  // namespace
}  // namespace temblor::cli
