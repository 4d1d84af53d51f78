#include <algorithm>
#include <iostream>

#include <absl/strings/str_join.h>

#include "clients/cli/faults.h"
#include "clients/cli/options.h"
#include "engine/core/names.h"
#include "engine/timeline/engine.h"

namespace temblor::cli {
namespace {

struct TraceCommand {
  SceneOptions scene;
  int64_t steps = -1;
  int64_t every = 1;
  std::optional<std::string> instrument;

  absl::Status Run() const {
    ASSIGN_OR_RETURN(const auto loaded, scene.Load());
    const std::vector<InstrumentSpec>& instruments = loaded->instruments;
    if (!instrument && instruments.size() > 1) {
      return Invalid("choose with --instrument: ", absl::StrJoin(NamesOf(instruments), ", "));
    }
    ASSIGN_OR_RETURN(
        const int index,
        FindNamed("instrument", instrument.value_or(instruments[0].name), instruments));
    ASSIGN_OR_RETURN(Engine engine, Engine::Start(loaded));
    Part& part = engine.part(index);
    Model& model = part.model();
    std::cout << "step," << absl::StrJoin(model.TraceColumns(), ",") << '\n';
    int64_t step = 0;
    const auto print = [&] {
      if (step <= steps && step % every == 0) {
        std::cout << step;
        for (const double value : model.TraceRow(part)) std::cout << ',' << FormatNumber(value);
        std::cout << '\n';
      }
      ++step;
    };
    print();
    const auto steers = [&](const RouteSpec& route) { return route.part == index; };
    const bool listens =
        !part.spec().model->reads.empty() || std::ranges::any_of(loaded->routes, steers);
    const bool alone = !listens || !model.OnStep(print);
    for (std::vector<Event> events; step <= steps && std::cout; events.clear()) {
      if (!alone) {
        engine.Advance();
        continue;
      }
      model.TraceStep(part);
      part.TakeEvents(Tick(), events);
      print();
    }
    ReportFaults(engine);
    return absl::OkStatus();
  }
};

void DefineTrace(Command& command) {
  auto& trace = command.Keep<TraceCommand>();
  trace.scene.AddTo(command);
  command.Number("--steps", "N", trace.steps, 0, 1e15, "How many of the model's own steps")
      .Required()
      .Number("--every", "K", trace.every, 1, 1e15, "Print step 0 and each Kth")
      .Text("--instrument", "NAME", trace.instrument, "Which, if the scene has several")
      .Example("temblor trace quicksand --steps 1000", "The chain's first thousand steps")
      .Example("temblor trace gallery --instrument web --steps 100000 --every 100",
               "A lattice, thinned for plotting")
      .Run([&trace] { return trace.Run(); });
}

const Registration kTraceCommand(Registration::Group::kOffline, "trace",
                                 "Print a model's numbers as CSV", DefineTrace);

}  // namespace
}  // namespace temblor::cli
