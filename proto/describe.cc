#include "proto/describe.h"

#include <array>
#include <set>

#include "base/sensor_config.h"
#include "engine/model/chart.h"
#include "engine/scene/plain_words.h"

namespace temblor {
namespace {

static_assert(v1::ParameterDescription::Type_MAX ==
              1 + static_cast<int>(Parameter::Type::kTextFile));
static_assert(v1::RouteDescription::Kind_MAX ==
              1 + static_cast<int>(RouteSpec::To::kNextCombination));

void Fill(const Parameter& parameter, v1::ParameterDescription& out) {
  out.set_name(parameter.name);
  out.set_type(static_cast<v1::ParameterDescription::Type>(1 + static_cast<int>(parameter.type)));
  out.set_unit(parameter.unit);
  out.set_min(parameter.Nearest(-1e300));
  out.set_max(parameter.Nearest(1e300));
  out.set_initial(parameter.initial);
  out.mutable_choices()->Add(parameter.choices.begin(), parameter.choices.end());
  out.set_max_items(parameter.max_items);
  out.set_live(parameter.is_steerable());
  out.set_logarithmic(parameter.logarithmic);
  out.set_help(parameter.help);
  out.set_scored(parameter.scored);
  if (!parameter.usual) return;
  out.set_usual_min(parameter.usual->first);
  out.set_usual_max(parameter.usual->second);
}

void Fill(const Chart& chart, v1::TableDescription& out) {
  out.set_file(chart.file);
  out.set_rows(chart.rows);
  out.set_time_kind(static_cast<v1::TableDescription::TimeKind>(chart.time_kind));
  out.set_time_header(chart.time_header);
  out.set_time_unit(chart.time_unit);
  out.set_first_time(chart.first_time);
  out.set_last_time(chart.last_time);
  out.mutable_counts()->Add(chart.counts.begin(), chart.counts.end());
  out.mutable_positions()->Add(chart.positions.begin(), chart.positions.end());
  for (const Chart::Column& column : chart.columns) {
    v1::TableDescription::Column& described = *out.add_columns();
    described.set_name(column.name);
    described.set_header(column.header);
    described.set_unit(column.unit);
    described.set_min(column.min);
    described.set_max(column.max);
    described.mutable_lows()->Add(column.lows.begin(), column.lows.end());
    described.mutable_highs()->Add(column.highs.begin(), column.highs.end());
  }
}

void Fill(const ModelInfo& model, v1::ModelDescription& out) {
  out.set_name(model.name);
  out.set_summary(model.summary);
  for (const Parameter& parameter : model.parameters) Fill(parameter, *out.add_parameters());
  for (const auto& [name, parameters] : model.groups) {
    v1::ModelDescription::Group& group = *out.add_groups();
    group.set_name(name);
    group.mutable_parameters()->Add(parameters.begin(), parameters.end());
  }
  for (const Action& action : model.actions) {
    v1::ActionDescription& described = *out.add_actions();
    described.set_name(action.name);
    described.set_max_index(action.max_index);
    for (const Parameter& argument : action.arguments) Fill(argument, *described.add_arguments());
    described.set_help(action.help);
  }
  for (const Output& output : model.outputs) {
    v1::OutputDescription& described = *out.add_outputs();
    described.set_name(output.name);
    described.set_indexed(output.indexed);
    described.set_pulse(output.pulse);
    described.set_low(output.low);
    described.set_high(output.high);
    described.set_help(output.help);
  }
  for (const Link& link : model.links) {
    out.add_links(link.from + 1);
    out.add_links(link.to + 1);
  }
  if (model.chart == nullptr) return;
  Fill(*model.chart, *out.mutable_table());
  for (const auto* notes : {&model.notes, &model.warnings})
    out.mutable_table()->mutable_notes()->Add(notes->begin(), notes->end());
}

void Fill(const Scene& scene, const RoomSpec& room, v1::RoomDescription& out) {
  out.set_name(room.name);
  for (int i = 0; i < room.speakers(); ++i) {
    v1::RoomDescription::Speaker& speaker = *out.add_speakers();
    const Speaker& spec = room.layout[i];
    speaker.set_number(spec.output);
    speaker.set_subwoofer(spec.subwoofer());
    speaker.set_direct(spec.role == Speaker::Role::kDirect);
    // To a millionth, so that the rounding of x, y and z does not show.
    const auto tidy = [](double number) { return std::round(number * 1e6) / 1e6 + 0.0; };
    speaker.set_angle(room.panning == RoomSpec::Panning::kRing
                          ? 360 * room.angles[i]
                          : std::fmod(tidy(360 * room.angles[i]), 360));
    speaker.set_elevation(tidy(spec.position.elevation()));
    speaker.set_distance(tidy(spec.position.distance()));
  }
  out.set_panning(room.panning_name());
  for (const GroupSpec& group : scene.groups) {
    if (&scene.rooms[group.room] != &room) continue;
    v1::RoomDescription::Group& described = *out.add_groups();
    described.set_name(group.name);
    for (const int speaker : group.speakers)
      described.add_speakers(room.layout[speaker - room.first_speaker].output);
  }
  Fill(*room.model, *out.mutable_desk());
}

void Fill(const Scene& scene, const InstrumentSpec& instrument, v1::InstrumentDescription& out) {
  out.set_name(instrument.name);
  Fill(*instrument.model, *out.mutable_model());
  for (const int room : instrument.rooms) out.add_rooms(scene.rooms[room].name);
  for (const Cycle& cycle : instrument.cycles) {
    v1::InstrumentDescription::Cycle& described = *out.add_cycles();
    described.set_parameter(instrument.model->parameters[cycle.row].name);
    described.mutable_values()->Add(cycle.values.begin(), cycle.values.end());
  }
  out.set_combinations(CombinationCount(instrument.cycles));
}

void Fill(const Scene& scene, const SensorSpec& sensor, v1::SensorDescription& out) {
  out.set_name(sensor.name);
  out.set_kind(sensor.kind);
  const SensorConfig config = ReadSensorConfig(sensor).value_or(SensorConfig());
  out.set_threshold_cm(config.threshold_cm);
  out.set_recover_ms(config.recover_ms);
  for (const int instrument : sensor.advances) out.add_advances(scene.instruments[instrument].name);
  out.set_low(sensor.low);
  out.set_high(sensor.high);
  out.set_unit(config.unit);
  out.set_counts_visitors(config.counts_visitors);
}

void Fill(const Scene& scene, const CueSpec& cue, v1::CueDescription& out) {
  out.set_name(cue.name);
  if (cue.at) out.set_at_ms(cue.at->count());
  if (cue.clock) out.set_clock_minutes(static_cast<int>(cue.clock->time.count()));
  if (cue.on) out.set_on(cue.on->address);
  if (cue.after) out.set_after(scene.cues[*cue.after].name);
  out.set_wait_ms(cue.wait.count());
  out.set_fade_ms(cue.fade.length.count());
  out.set_when(SayWhen(scene, cue));
  out.set_what(SayWhat(scene, cue));
  std::set<std::string> addresses;
  for (const Input& input : cue.inputs) {
    if (input.is_setting() && !input.name.empty())
      addresses.insert(absl::StrCat(input.target, ".", input.name));
  }
  out.mutable_sets()->Add(addresses.begin(), addresses.end());
}

void Fill(const Scene& scene, const RouteSpec& route, v1::RouteDescription& out) {
  const PartSpec& part = scene.part(route.part);
  out.set_from(route.from_address);
  out.set_to(route.to_address);
  out.set_kind(static_cast<v1::RouteDescription::Kind>(1 + static_cast<int>(route.to)));
  out.set_part(part.name);
  if (route.item) out.set_index(*route.item + 1);
  out.set_in_low(route.in_low);
  out.set_in_high(route.in_high);
  out.set_curve(std::string(NameOf(route.curve)));
  out.set_smoothing_ms(route.smoothing_ms);
  if (route.to == RouteSpec::To::kAction) out.set_name(part.model->actions[route.row].name);
  if (route.to != RouteSpec::To::kParameter) return;
  constexpr std::array kTakeovers = {"jump", "pickup", "scale"};
  out.set_name(part.model->parameters[route.row].name);
  out.set_out_low(route.out_low);
  out.set_out_high(route.out_high);
  out.set_takeover(kTakeovers[static_cast<size_t>(route.takeover)]);
}

std::string GoalOf(const Parameter& parameter, const Fades::Running& running) {
  if (running.to.source == Value::Source::kCombination) return "cycle";
  const bool unsets = running.to.is_default() || running.to.source == Value::Source::kScene;
  return unsets && !running.item ? "default" : FormatValue(parameter, running.to);
}

void Fill(const Part& part, int row, v1::PartState::Parameter& out) {
  const Parameter& parameter = part.parameters().table()[row];
  const Value& value = part.parameters().at(row);
  out.set_name(parameter.name);
  out.set_value(value.number);
  if (!value.items.empty()) {
    const std::vector<double> items = value.List(parameter);
    out.mutable_items()->Add(items.begin(), items.end());
  }
  out.set_cycling(part.settings().Cycles(row));
  out.set_file(value.file);
  out.set_source(NameOf(value.source));
  out.set_held(value.held());
  out.set_unset_value(part.settings().Unset(row).number);
  for (const Fades::Running& running : part.fades().running()) {
    if (running.row != row) continue;
    v1::PartState::Fade& fade = *out.add_fades();
    if (running.item) fade.set_index(*running.item + 1);
    fade.set_to(GoalOf(parameter, running));
    fade.set_left_ms((running.fade.length - running.elapsed).count());
    fade.set_curve(std::string(NameOf(running.fade.curve)));
  }
  if (const std::optional<Override> found = part.model().OverrideOf(parameter.name)) {
    out.set_overridden_by(found->by);
    out.mutable_in_force()->Add(found->values.begin(), found->values.end());
  }
}

void AddFades(const Part& part, v1::CueState& out) {
  constexpr int kMostFades = 64;
  for (const Fades::Running& running : part.fades().running()) {
    if (out.fades_size() == kMostFades) return;
    const Parameter parameter = Fades::ParameterOf(part.spec(), running.row);
    v1::CueState::Fade& fade = *out.add_fades();
    const auto index = running.item ? std::optional(*running.item + 1) : std::nullopt;
    fade.set_parameter(Input{{}, part.spec().name, parameter.name, index}.Address());
    constexpr size_t kLongestList = 16;
    fade.set_to(running.to.items.size() > kLongestList ? "a list"
                                                       : FormatValue(parameter, running.to));
    fade.set_elapsed_ms(running.elapsed.count());
    fade.set_length_ms(running.fade.length.count());
  }
}

}  // namespace

v1::ModelDescription Describe(const ModelInfo& model) {
  v1::ModelDescription out;
  Fill(model, out);
  return out;
}

v1::CueState DescribeCues(const Engine& engine) {
  const Scene& scene = engine.scene();
  const CueSequencer& cues = engine.cues();
  v1::CueState out;
  out.set_piece_ms(cues.piece_time().count());
  for (int index = 0; index < std::ssize(scene.cues); ++index) {
    const std::optional<Ticks> fired = cues.SinceFired(index);
    const std::optional<Ticks> due = cues.UntilDue(index);
    if (!fired && !due) continue;
    v1::CueState::Cue& cue = *out.add_cues();
    cue.set_name(scene.cues[index].name);
    if (fired) cue.set_fired_ms(fired->count());
    if (due) cue.set_due_ms(due->count());
  }
  if (const std::optional<int> standby = cues.Standby()) out.set_standby(scene.cues[*standby].name);
  for (int part = 0; part < scene.parts(); ++part) AddFades(engine.part(part), out);
  return out;
}

v1::SceneDescription Describe(const Scene& scene) {
  v1::SceneDescription out;
  out.set_name(scene.source.name);
  out.set_title(scene.title);
  out.set_lead_ms(static_cast<int>(scene.lead.count()));
  for (const RoomSpec& room : scene.rooms) Fill(scene, room, *out.add_rooms());
  for (const InstrumentSpec& instrument : scene.instruments)
    Fill(scene, instrument, *out.add_instruments());
  for (const SensorSpec& sensor : scene.sensors) Fill(scene, sensor, *out.add_sensors());
  for (const RouteSpec& route : scene.routes) Fill(scene, route, *out.add_routes());
  for (const CueSpec& cue : scene.cues) Fill(scene, cue, *out.add_cues());
  out.set_loop_ms(scene.loop.value_or(Ticks(0)).count());
  for (const PresetSpec& preset : scene.presets) out.add_presets(preset.name);
  return out;
}

const char* NameOf(Value::Source source) {
  constexpr std::array kNames = {"default", "combination", "scene", "hand", "route", "hand", "cue"};
  return kNames[static_cast<size_t>(source)];
}

v1::PartState Describe(const Part& part) {
  v1::PartState out;
  out.set_name(part.spec().name);
  out.set_combination(part.combination());
  for (int row = 0; row < part.parameters().rows(); ++row) Fill(part, row, *out.add_parameters());
  return out;
}

}  // namespace temblor
