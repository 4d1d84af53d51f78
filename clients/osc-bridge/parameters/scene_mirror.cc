#include "clients/osc-bridge/parameters/scene_mirror.h"

#include <algorithm>

namespace temblor::osc {
namespace {

// A lattice's lists have room for the largest lattice, so its present size says how much is in use.
int LatticeItems(const v1::PartState& state, string_view name) {
  int particles = 1;
  int gaps = 0;
  for (const auto& parameter : state.parameters()) {
    const std::string& axis = parameter.name();
    if (axis != "nx" && axis != "ny" && axis != "nz") continue;
    const int length = static_cast<int>(parameter.value());
    particles *= length;
    if (axis == "nx" || length > 1) gaps += length + 1;
  }
  return name == "stiffness" ? gaps : particles;
}

bool SameValue(const v1::PartState::Parameter& a, const v1::PartState::Parameter& b) {
  return a.value() == b.value() &&
         std::equal(a.items().begin(), a.items().end(), b.items().begin(), b.items().end());
}

}  // namespace

std::vector<SceneMirror::Row> SceneMirror::Apply(const v1::WatchFrame& frame) {
  if (frame.has_scene()) SetScene(frame.scene());
  std::vector<Row> changed;
  for (const v1::PartState& state : frame.parts()) {
    const auto part = std::ranges::find(parts_, state.name(), &Part::name);
    if (part == parts_.end() || state.parameters_size() != part->model->parameters_size()) continue;
    for (int i = 0; i < state.parameters_size(); ++i) {
      if (part->model->parameters(i).live() &&
          !(part->state && SameValue(part->state->parameters(i), state.parameters(i)))) {
        changed.push_back({static_cast<int>(part - parts_.begin()), i});
      }
    }
    part->state = std::make_shared<v1::PartState>(state);
  }
  std::erase_if(parts_, [](const Part& part) { return part.state == nullptr; });
  return changed;
}

void SceneMirror::SetScene(const v1::SceneDescription& scene) {
  scene_ = std::make_shared<v1::SceneDescription>(scene);
  parts_.clear();
  for (const auto& instrument : scene_->instruments()) {
    parts_.push_back(
        {instrument.name(), &instrument.model(), nullptr, instrument.cycles_size() > 0});
  }
  for (const auto& room : scene_->rooms()) parts_.push_back({room.name(), &room.desk(), &room});
}

std::vector<SceneMirror::Row> SceneMirror::AllRows() const {
  std::vector<Row> rows;
  for (int part = 0; part < std::ssize(parts_); ++part) {
    for (int i = 0; i < parts_[part].model->parameters_size(); ++i) rows.push_back({part, i});
  }
  return rows;
}

SceneMirror::Row SceneMirror::RowOf(const Address& address) const {
  const auto part = std::ranges::find(parts_, address.part, &Part::name);
  Row row = {static_cast<int>(part - parts_.begin())};
  if (part == parts_.end()) return row;
  while (&part->model->parameters(row.parameter) != address.parameter) ++row.parameter;
  return row;
}

std::vector<SceneMirror::Setting> SceneMirror::Settings(Row row) const {
  if (row.part >= std::ssize(parts_)) return {};
  const Part& part = parts_[row.part];
  if (row.parameter >= part.model->parameters_size()) return {};
  const v1::ParameterDescription& parameter = part.model->parameters(row.parameter);
  if (!parameter.live()) return {};

  const v1::PartState::Parameter& state = part.state->parameters(row.parameter);
  Address address = {.part = part.name, .name = parameter.name(), .parameter = &parameter};
  std::vector<Setting> settings = {{address, state.value()}};
  for (const int item : Items(part, parameter.name(), parameter.max_items())) {
    address.index = item;
    settings.push_back(
        {address, item <= state.items_size() ? state.items(item - 1) : state.value()});
  }
  return settings;
}

std::vector<int> SceneMirror::Items(const Part& part, string_view name, int limit) const {
  std::vector<int> items;
  if (limit == 0) return items;
  if (part.room != nullptr) {
    for (const auto& speaker : part.room->speakers()) items.push_back(speaker.number());
    return items;
  }
  if (part.model->name() == "lattice") limit = std::min(limit, LatticeItems(*part.state, name));
  for (int item = 1; item <= std::min(limit, most_items_); ++item) items.push_back(item);
  return items;
}

}  // namespace temblor::osc
