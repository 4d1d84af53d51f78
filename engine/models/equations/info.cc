// The description of `equations`, and how an instrument completes it as its scene loads.
#include <cmath>

#include <absl/strings/str_format.h>

#include "engine/core/names.h"
#include "engine/models/equations/instrument.h"
#include "engine/models/equations/simulation.h"
#include "engine/models/equations/voice_player.h"

namespace temblor::equations {
namespace {

// Even a render refuses more, since it would seem to hang.
constexpr double kMaxTickUs = 100'000;

std::vector<Parameter> BuiltInParameters() {
  const auto fixed_choice = [](const char* name, std::vector<std::string> choices,
                               const char* help) {
    return Parameter{.name = name,
                     .type = Parameter::Type::kChoice,
                     .choices = std::move(choices),
                     .live = false,
                     .help = help};
  };
  return {
      {.name = "copies",
       .type = Parameter::Type::kInteger,
       .min = 1,
       .max = kMaxCopies,
       .initial = 1,
       .live = false,
       .help = "How many of the system run side by side, each with its voices"},
      fixed_choice(
          "ends", {"ring", "fixed", "free"},
          "What lies past the first and the last copy: the other end, zero, or the same again"),
      fixed_choice("method", {"rk4", "verlet", "euler"}, "How flows take a step"),
      {.name = "rate_hz",
       .unit = "Hz",
       .min = 0.01,
       .max = kSampleRate,
       .initial = kTickRate,
       .logarithmic = true,
       .help = "Steps in a second"},
      {.name = "dt",
       .min = 1e-15,
       .max = 1e9,
       .initial = 1.0 / kTickRate,
       .logarithmic = true,
       .help = "The model's time that one step takes"},
      {.name = "limit",
       .min = 1e-15,
       .max = 1e30,
       .initial = 1e9,
       .logarithmic = true,
       .help = "A copy starts again when a state is further than this from 0"},
      ReverbMixParameter(),
      ReverbTailParameter(),
      GainParameter(),
  };
}

Cost EstimateOf(const Plan& plan, const Parameters& parameters) {
  const double rate_hz = parameters.Number("rate_hz");
  const auto us = [&](int routine) { return plan.program.routines[routine].cost_ns / 1000; };
  const double steps = std::ceil(rate_hz / kTickRate);
  Cost cost{.tick_us = 0.2 + steps * us(Plan::kStep) + us(Plan::kShow) + us(Plan::kEndTick) +
                       plan.program.on_parameters.cost_ns / 1000,
            .state_bytes = 64,
            .peak_tick_us = steps * us(Plan::kStart)};
  for (const Plan::Input& input : plan.inputs) cost.tick_us += 0.01 * input.value.lanes;
  for (const Kept& kept : plan.kept) cost.state_bytes += sizeof(double) * kept.variable.lanes;
  return cost += VoicePlayer::Estimate(plan, rate_hz);
}

std::optional<Conflict> CheckCost(const Plan& plan, const Parameters& parameters) {
  const Cost cost = EstimateOf(plan, parameters);
  const double tick_us = cost.tick_us + cost.peak_tick_us;
  if (tick_us <= kMaxTickUs) return std::nullopt;
  return Conflict{"rate_hz",
                  absl::StrFormat("a millisecond of sound would take about %.0f ms to compute, and "
                                  "%.0f is the limit; lower this, or have fewer copies or links",
                                  tick_us / 1000, kMaxTickUs / 1000)};
}

// A start past the limit is only warned of, since the limit is live and an export holds it.
absl::Status CheckStart(const Simulation& simulation, const Parameters& parameters,
                        std::vector<std::string>& warnings) {
  const Plan& plan = simulation.plan();
  const System& system = *plan.system;
  bool warned = false;
  for (size_t k = 0; k < plan.states.size(); ++k) {
    for (int copy = 0; copy < system.copies; ++copy) {
      const double start = simulation.machine().Get(plan.states[k].start, copy);
      if (std::abs(start) <= parameters.Number("limit")) continue;
      const Setting& setting = *system.states[k].start->name.setting;
      const std::string item = ItemName(system, system.states[k].name, copy);
      if (!std::isfinite(start))
        return setting.Error(item + " would start infinite or not a number");
      if (std::exchange(warned, true)) continue;
      warnings.emplace_back(
          setting.Error(item + " starts past the instrument's limit, so raise that").message());
    }
  }
  return absl::OkStatus();
}

// An event that holds at the start does not fire then, and a key among the equations sets nothing.
void WarnOfIdleLines(const Simulation& simulation, ModelInfo& own) {
  const Plan& plan = simulation.plan();
  const System& system = *plan.system;
  const auto warn = [&](const Name& name, string_view reason) {
    const std::string message(name.Error(absl::StrCat(name.spelling, " ", reason)).message());
    own.warnings.push_back(message.substr(0, message.find('\n')));  // Without the caret.
  };
  for (size_t k = 0; k < system.events.size(); ++k) {
    const EventRule& event = system.events[k];
    const auto moves = [&](const auto& assignment) {
      return system.states[assignment.first].kind != State::Kind::kHeld;
    };
    const auto holds = simulation.machine()[plan.events[k].was_true.value];
    if (std::ranges::any_of(event.assignments, moves) && std::ranges::count(holds, 1) > 0)
      warn(event.name, "is true at the start, so it will not fire until it has been false");
  }
  std::vector<std::string> keys = NamesOf(own.parameters);
  for (const VoiceKey key : {kHz, kLevel}) keys.emplace_back(NameOf(key));
  for (const Helper& helper : system.helpers) {
    const Name& name = helper.name;
    if (!plan.used.contains(name.key) && std::ranges::count(keys, name.key) > 0)
      warn(name, "is a helper that nothing uses; to set the key, move it out of the equations");
  }
}

absl::Status Connect(const std::shared_ptr<const System>& system, const Parameters& parameters,
                     const SourceFinder& find_source, ModelInfo& own) {
  ASSIGN_OR_RETURN(const std::shared_ptr<const Plan> on_ring,
                   MakePlan(system, own.parameters, find_source, /*in_3d=*/false));
  std::shared_ptr<const Plan> plan = on_ring;
  if (std::ranges::any_of(system->voices, &VoiceSpec::in_3d)) {
    ASSIGN_OR_RETURN(plan, MakePlan(system, own.parameters, find_source, /*in_3d=*/true));
    own.revision = kIn3dSince;
  }
  if (const std::optional<Conflict> conflict = CheckCost(*plan, parameters))
    return Invalid(conflict->parameter, ": ", conflict->reason);
  if (const double us = plan->program.on_creation.cost_ns / 1000; us > kMaxTickUs) {
    return Invalid(
        absl::StrFormat("copies: with this many, the equations' constants would take about %.0f ms "
                        "to compute, and %.0f is the limit",
                        us / 1000, kMaxTickUs / 1000));
  }
  const Simulation simulation(*plan, parameters);
  RETURN_IF_ERROR(CheckStart(simulation, parameters, own.warnings));
  WarnOfIdleLines(simulation, own);
  for (const Plan::Input& input : plan->inputs) own.reads.push_back(input.found.source);
  own.constraints.push_back(
      {{"rate_hz"}, [plan](const Parameters& now) { return CheckCost(*plan, now); }});
  own.estimate = [plan](const Parameters& now) { return EstimateOf(*plan, now); };
  own.create = Creator{plan, on_ring};
  return absl::OkStatus();
}

void DescribeNames(const System& system, ModelInfo& own) {
  const bool several = system.copies > 1;
  for (const State& state : system.states) {
    const std::string& name = state.name.spelling;
    own.outputs.push_back({.name = name, .indexed = several, .help = "A state"});
    const Parameter value{
        .name = "value", .min = -kLargestNumber, .max = kLargestNumber, .usual = {{-1, 1}}};
    own.actions.push_back(
        {"set_" + name, several ? system.copies : 0, {value}, "Sets the state " + name});
  }
  for (const Helper& helper : system.helpers)
    own.outputs.push_back({.name = helper.name.spelling, .indexed = several, .help = "A helper"});
  for (const EventRule& event : system.events) {
    own.outputs.push_back({.name = event.name.spelling,
                           .indexed = several,
                           .pulse = true,
                           .low = 0,
                           .help = "An event"});
  }
}

// Their ranges are wide enough for any system, and so no use to a slider.
void CentreSliders(const Parameters& given, ModelInfo& own) {
  for (const auto& [name, factor] : {std::pair("rate_hz", 10), {"dt", 10}, {"limit", 1000}}) {
    Parameter& parameter = own.parameters[given.RowOf(name)];
    const double value = given.Number(name);
    parameter.usual = {parameter.Nearest(value / factor), parameter.Nearest(value * factor)};
  }
}

absl::Status Prepare(const ModelSource& source, ModelInfo& own) {
  ASSIGN_OR_RETURN(const std::shared_ptr<const System> system, ReadSystem(source, own));
  DescribeNames(*system, own);
  CentreSliders(source.parameters, own);
  for (const VoiceSpec& voice : system->voices) {
    if (voice.kind == VoiceKind::kSample) Sampler::Prepare();
  }
  own.connect = [system](const Parameters& parameters, const SourceFinder& find_source,
                         ModelInfo& info) {
    if (!system->voices.empty() || system->sections.Find("equations") != nullptr)
      return Connect(system, parameters, find_source, info);
    return Invalid(
        "needs the key \"equations\", or an [[instrument.voice]]; `temblor new` has examples");
  };
  return absl::OkStatus();
}

}  // namespace

const ModelInfo& Info() {
  static const ModelInfo info = {
      .name = "equations",
      .summary = "Your own flows, maps and events, heard as sines, bells, samples and waves",
      .revision = 2,
      .parameters = BuiltInParameters(),
      .groups =
          {
              {"Time", {"rate_hz", "dt", "limit"}},
          },
      .actions = {{"restart", 0, {}, "Fades, and starts every copy and the time again"},
                  {"kick",
                   0,
                   {{.name = "strength",
                     .max = kLargestNumber,
                     .initial = 0.1,
                     .help = "The most that is added or taken away",
                     .usual = {{0, 2}}}},
                   "Adds a random amount to each velocity, or to each state if there is none"}},
      .outputs = {{.name = "t", .low = 0, .high = 100, .help = "The model's time"},
                  {.name = "restarts",
                   .low = 0,
                   .high = 10,
                   .help = "How often a copy has blown up and started again"}},
      .sections = {"equations", "parameters", "start", "links", "voice"},
      .prepare = Prepare,
  };
  return info;
}

}  // namespace temblor::equations
