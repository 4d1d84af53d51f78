#include <algorithm>
#include <iostream>

#include <absl/strings/str_format.h>
#include <nlohmann/json.hpp>

#include "base/log.h"
#include "clients/cli/analyze/equations_report.h"
#include "clients/cli/analyze/equations_text.h"
#include "clients/cli/options.h"
#include "clients/cli/table.h"
#include "engine/core/names.h"
#include "engine/models/equations/instrument.h"
#include "engine/models/scratch/analysis.h"
#include "engine/models/standard-map/analysis.h"
#include "engine/models/standard-map/settings.h"
#include "engine/scene/part_settings.h"

namespace temblor::cli {
namespace {

struct AnalyzeOptions {
  SceneOptions scene;
  std::optional<std::string> instrument;
  std::optional<int64_t> steps;
  std::optional<double> pitch_hz;
  std::optional<double> from;
  std::optional<double> to;
  std::optional<int> points;
  bool json = false;
};

// The same findings for a person and for a program.
struct Findings {
  std::vector<std::vector<std::string>> table;
  nlohmann::ordered_json json;
};

absl::StatusOr<Findings> AnalyzeOrbits(const AnalyzeOptions& options,
                                       const Parameters& parameters) {
  if (options.from || options.to || options.points) {
    return Invalid("--from, --to and --points are for a scratch instrument");
  }
  const double rate_hz = parameters.Number("rate_hz");
  if (options.pitch_hz >= rate_hz / 2) {
    return Invalid("--pitch must be below ", FormatNumber(rate_hz / 2), ", half of rate_hz");
  }
  Findings findings = {.table = {{"VOICE", "K", "X0", "P0", "KIND", "PITCH", "LYAPUNOV"}}};
  for (int voice = 0; voice < parameters.Integer("voices"); ++voice) {
    const standard_map::VoiceSettings settings({parameters}, voice);
    const standard_map::Experiment experiment = {settings.k, rate_hz,
                                                 options.steps.value_or(1000000)};
    ASSIGN_OR_RETURN(const standard_map::Analysis found,
                     options.pitch_hz ? experiment.FindPitch(*options.pitch_hz, settings.x0)
                                      : experiment.Analyze(settings.Start(rate_hz)));
    findings.table.push_back({absl::StrCat(voice + 1), FormatNumber(settings.k),
                              FormatNumber(found.start.x()), FormatNumber(found.start.p()),
                              NameOf(found.kind), absl::StrFormat("%.6g Hz", found.pitch_hz),
                              absl::StrFormat("%.4f", found.lyapunov)});
    findings.json.push_back({{"voice", voice + 1},
                             {"k", settings.k},
                             {"x0", found.start.x()},
                             {"p0", found.start.p()},
                             {"kind", NameOf(found.kind)},
                             {"pitch_hz", found.pitch_hz},
                             {"lyapunov", found.lyapunov}});
  }
  return findings;
}

std::vector<double> LambdasToAnalyze(const AnalyzeOptions& options,
                                     const scratch::Settings& settings) {
  if (settings.lambda_pinned && !options.from && !options.to && !options.points) {
    return {settings.lambda};
  }
  const double from = options.from.value_or(settings.sweep_from);
  const double to = options.to.value_or(settings.sweep_to);
  const int points = from == to ? 1 : options.points.value_or(51);
  std::vector<double> lambdas(points);
  for (int i = 0; i < points; ++i) {
    // Rounded, so that 0.935 is the number that a scene would give, and prints as such.
    lambdas[i] = std::round((from + (to - from) * i / std::max(points - 1, 1)) * 1e12) / 1e12;
  }
  return lambdas;
}

absl::StatusOr<Findings> AnalyzeBifurcations(const AnalyzeOptions& options,
                                             const Parameters& parameters) {
  if (options.pitch_hz) return Invalid("--pitch is for a standard-map instrument");
  const auto or_null = [](const auto& value) {
    return value ? nlohmann::ordered_json(*value) : nlohmann::ordered_json();
  };
  const scratch::Settings settings(scratch::Controls{parameters});
  Findings findings = {.table = {{"LAMBDA", "LYAPUNOV", "PERIOD", "PITCH", "LOWEST", "HIGHEST"}}};
  for (const double lambda : LambdasToAnalyze(options, settings)) {
    const scratch::Analysis found =
        scratch::Analyze(settings, lambda, options.steps.value_or(200000));
    findings.table.push_back({FormatNumber(lambda), absl::StrFormat("%+.3f", found.lyapunov),
                              found.period ? absl::StrCat(*found.period) : "-",
                              found.pitch_hz ? absl::StrFormat("%.6g Hz", *found.pitch_hz) : "-",
                              absl::StrFormat("%.4f", found.values.front()),
                              absl::StrFormat("%.4f", found.values.back())});
    findings.json.push_back({{"lambda", lambda},
                             {"lyapunov", found.lyapunov},
                             {"period", or_null(found.period)},
                             {"pitch_hz", or_null(found.pitch_hz)},
                             {"x", found.values}});
  }
  return findings;
}

bool IsOfEquations(const InstrumentSpec& spec) { return equations::PlanOf(*spec.model) != nullptr; }

absl::StatusOr<const InstrumentSpec*> InstrumentToAnalyze(const AnalyzeOptions& options,
                                                          const Scene& scene) {
  const auto is_built_in_map = [](const InstrumentSpec& spec) {
    return spec.model->name == "standard-map" || spec.model->name == "scratch";
  };
  if (options.instrument) {
    ASSIGN_OR_RETURN(const int index,
                     FindNamed("instrument", *options.instrument, scene.instruments));
    const InstrumentSpec& spec = scene.instruments[index];
    if (is_built_in_map(spec) || IsOfEquations(spec)) return &spec;
    return Invalid(spec.name, " is a ", spec.model->name,
                   ", not a standard-map or a scratch, nor of equations");
  }
  for (const InstrumentSpec& spec : scene.instruments) {
    if (is_built_in_map(spec)) return &spec;
  }
  for (const InstrumentSpec& spec : scene.instruments) {
    if (IsOfEquations(spec)) return &spec;
  }
  return Invalid(scene.source.name,
                 " has no standard-map or scratch instrument to analyze, and none of equations");
}

absl::Status RunAnalyzeEquations(const AnalyzeOptions& options, const InstrumentSpec& spec) {
  if (options.pitch_hz) return Invalid("--pitch is for a standard-map instrument");
  if (options.from || options.to || options.points) {
    return Invalid("--from, --to and --points are for a scratch instrument");
  }
  for (const PartSpec::Routed& routed : spec.routed) {
    Log("analyze",
        absl::StrCat("the route to ", spec.name, ".", spec.model->parameters[routed.row].name,
                     " is left out; try its values with --set"));
  }
  ASSIGN_OR_RETURN(const nlohmann::ordered_json report, AnalyzeEquations(spec, options.steps));
  if (options.json) {
    std::cout << report.dump() << "\n";
  } else {
    PrintEquationsReport(report);
  }
  return absl::OkStatus();
}

absl::Status RunAnalyze(const AnalyzeOptions& options) {
  ASSIGN_OR_RETURN(const std::shared_ptr<const Scene> scene, options.scene.Load());
  ASSIGN_OR_RETURN(const InstrumentSpec* spec, InstrumentToAnalyze(options, *scene));
  if (IsOfEquations(*spec)) return RunAnalyzeEquations(options, *spec);
  if (options.steps && *options.steps < 1000) {
    return Invalid("--steps must be at least 1000 for a ", spec->model->name);
  }
  const Parameters parameters = PartSettings(*spec).parameters();
  ASSIGN_OR_RETURN(const Findings findings, spec->model->name == "scratch"
                                                ? AnalyzeBifurcations(options, parameters)
                                                : AnalyzeOrbits(options, parameters));
  if (options.json) {
    std::cout << findings.json.dump() << "\n";
  } else {
    PrintTable(findings.table);
  }
  return absl::OkStatus();
}

void DefineAnalyze(Command& command) {
  auto& options = command.Keep<AnalyzeOptions>();
  options.scene.scene = "standard-map";
  options.scene.AddTo(command);
  command
      .Text("--instrument", "NAME", options.instrument,
            "Which instrument (default: the first standard-map or scratch, or else of equations)")
      .Number("--pitch", "HZ", options.pitch_hz, 0.001, kSampleRate / 2.0,
              "standard-map: search for a starting point with this pitch")
      .Number("--from", "LAMBDA", options.from, 0, 1, "scratch: the first λ (default: sweep_from)")
      .Number("--to", "LAMBDA", options.to, 0, 1, "scratch: the last λ (default: sweep_to)")
      .Number("--points", "N", options.points, 1, 10000, "scratch: how many λ (default: 51)")
      .Number("--steps", "N", options.steps, 100, 1e9,
              "How far to follow each orbit (default: 1000000, 200000 for scratch, and as needed "
              "for equations, which alone take fewer than 1000)");
  AddJsonOption(command, options.json);
  command
      .Example("temblor analyze storm.toml",
               "Equations: ranges and periods to map, the Lyapunov exponent, and a check of dt")
      .Example("temblor analyze storm.toml --set storm.rho=160 --steps 1000000 --json",
               "The same for a program, with another parameter and a run of a set length")
      .Example("temblor analyze standard-map --set standard-map.k=0.5",
               "The pitch, the Lyapunov exponent and the kind of each voice's orbit")
      .Example("temblor analyze standard-map --set standard-map.k=0.002 --pitch 440",
               "Where to start to hear 440 Hz at that K")
      .Example("temblor analyze scratch --from 0.9 --to 0.95 --points 500 --json",
               "The bifurcation diagram and the Lyapunov exponents of Miki's Fig. 7")
      .Run([&options] { return RunAnalyze(options); });
}

const Registration kAnalyze(Registration::Group::kOffline, "analyze",
                            "Tell how equations, a standard map or a scratch will sound",
                            DefineAnalyze);

}  // namespace
}  // namespace temblor::cli
