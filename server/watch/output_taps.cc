#include "server/watch/output_taps.h"

#include <algorithm>

#include "engine/core/names.h"

namespace temblor::server {

absl::Status OutputTaps::Add(const Scene& scene, string_view address) {
  if (address == "*") {
    for (int part = 0; part < scene.parts(); ++part) AddAll(scene, part);
    return absl::OkStatus();
  }
  const size_t dot = address.find('.');
  if (dot == string_view::npos) {
    return Invalid(Quoted(address), " is no output: write INSTRUMENT.OUTPUT, INSTRUMENT.* or *");
  }
  ASSIGN_OR_RETURN(const int part, scene.FindPart(address.substr(0, dot)));
  const string_view name = address.substr(dot + 1);
  if (name == "*") {
    AddAll(scene, part);
    return absl::OkStatus();
  }
  ASSIGN_OR_RETURN(const int output, FindNamed("output", name, scene.part(part).model->outputs));
  AddTap(scene, part, output);
  return absl::OkStatus();
}

void OutputTaps::CountPulses(const Engine& engine) {
  for (Tap& tap : taps_) {
    if (tap.pulse) Accumulate(engine, tap);
  }
}

std::vector<OutputTaps::Pulse> OutputTaps::Pulses(const Engine& engine, size_t most) const {
  std::vector<Pulse> pulses;
  for (const Tap& tap : taps_) {
    if (!tap.pulse) continue;
    const Model& model = engine.part(tap.part).model();
    const size_t full = pulses.size() + most;
    for (int i = 0; i < model.OutputSize(tap.output) && pulses.size() < full; ++i) {
      if (model.ReadOutput(tap.output, i) != 0) pulses.push_back({tap.part, tap.output, i});
    }
  }
  return pulses;
}

std::vector<OutputTaps::Reading> OutputTaps::Take(const Engine& engine) {
  std::vector<Reading> readings;
  for (Tap& tap : taps_) {
    if (!tap.pulse) Accumulate(engine, tap);
    const PartSpec& spec = engine.scene().part(tap.part);
    readings.push_back(
        {spec.name, spec.model->outputs[tap.output].name, std::exchange(tap.sums, {})});
  }
  return readings;
}

void OutputTaps::AddTap(const Scene& scene, int part, int output) {
  const auto same = [&](const Tap& tap) { return tap.part == part && tap.output == output; };
  if (std::any_of(taps_.begin(), taps_.end(), same)) return;
  taps_.push_back({part, output, scene.part(part).model->outputs[output].pulse});
}

void OutputTaps::AddAll(const Scene& scene, int part) {
  for (int output = 0; output < std::ssize(scene.part(part).model->outputs); ++output) {
    AddTap(scene, part, output);
  }
}

void OutputTaps::Accumulate(const Engine& engine, Tap& tap) {
  const Model& model = engine.part(tap.part).model();
  tap.sums.resize(model.OutputSize(tap.output));
  for (int i = 0; i < std::ssize(tap.sums); ++i) {
    tap.sums[i] += static_cast<float>(model.ReadOutput(tap.output, i));
  }
}

}  // namespace temblor::server
