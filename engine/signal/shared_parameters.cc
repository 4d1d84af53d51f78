#include "engine/signal/shared_parameters.h"

#include <algorithm>

#include "engine/core/names.h"
#include "engine/signal/glide.h"

namespace temblor {
namespace {

constexpr uint32_t kSharedSince = 3;
// The renderer's glide takes this long to close the reverb's input.
constexpr int kReverbClosingTicks = 300;

// `since` tells ours from a parameter of someone's equations.
const Value* SharedValue(const Parameters& parameters, string_view name, uint32_t since = 1) {
  const std::span<const Parameter> table = parameters.table();
  const auto found = std::ranges::find(table, name, &Parameter::name);
  if (found == table.end() || found->revision < since) return nullptr;
  return &parameters.at(static_cast<int>(found - table.begin()));
}

// A voice that flew past a speaker any faster would tick in it.
double GlideDegrees(double degrees, double target) {
  constexpr double kMostPerTick = 1.8;
  return std::clamp(Glide(degrees, target), degrees - kMostPerTick, degrees + kMostPerTick);
}

void AddUnlessTaken(std::initializer_list<Parameter> parameters, uint32_t since, ModelInfo& model) {
  for (Parameter parameter : parameters) {
    if (FindNamed("parameter", parameter.name, model.parameters).ok()) continue;
    parameter.revision = since;
    model.parameters.push_back(std::move(parameter));
  }
}

// Of those that the model has, and has put in no other.
void AddGroup(ParameterGroup group, ModelInfo& model) {
  std::erase_if(group.parameters, [&](const std::string& name) {
    const auto has_it = [&](const ParameterGroup& other) {
      return std::ranges::count(other.parameters, name) > 0;
    };
    return std::ranges::count(model.parameters, name, &Parameter::name) == 0 ||
           std::ranges::any_of(model.groups, has_it);
  });
  model.groups.push_back(std::move(group));
}

}  // namespace

void AddSharedParameters(ModelInfo& model) {
  // One without a gain makes no sound.
  if (!FindNamed("parameter", "gain_db", model.parameters).ok()) return;
  const Parameter elevation{.name = "elevation",
                            .unit = "degrees",
                            .min = -90,
                            .max = 90,
                            .max_items = model.listed_elevations,
                            .help = "Height above the horizon: 90 is overhead"};
  const Parameter spread{.name = "spread",
                         .unit = "degrees",
                         .max = 360,
                         .help = "How wide each voice is: 360 is all speakers alike"};
  const Parameter mute{.name = "mute",
                       .type = Parameter::Type::kSwitch,
                       .help = "Silences the instrument, which plays on unheard"};
  const Parameter solo{.name = "solo",
                       .type = Parameter::Type::kSwitch,
                       .help = "Silences every instrument that does not have this on"};
  AddUnlessTaken({elevation, spread, ReverbMixParameter(), ReverbTailParameter()}, kSharedSince,
                 model);
  AddUnlessTaken({mute, solo}, kMixerSince, model);
  AddGroup({"Space",
            {"position", "pan_width", "pan_height", "elevation", "spread", "sigma", "reverb_mix",
             "reverb_tail"}},
           model);
  AddGroup({"Level", {"gain_db", "mute", "solo"}}, model);
}

void Silence(Sound& sound) {
  constexpr float kSilentDb = -1000;  // As a float, its gain is 0.
  sound.gain_db = kSilentDb;
  sound.notes.clear();
}

SharedParameters::SharedParameters(const Parameters& parameters)
    : gain_db_(SharedValue(parameters, "gain_db")),
      wanted_elevation_(SharedValue(parameters, "elevation", kSharedSince)),
      wanted_spread_(SharedValue(parameters, "spread", kSharedSince)),
      reverb_mix_(SharedValue(parameters, "reverb_mix")),
      reverb_tail_(SharedValue(parameters, "reverb_tail")),
      mute_(SharedValue(parameters, "mute", kMixerSince)),
      solo_(SharedValue(parameters, "solo", kMixerSince)) {
  if (wanted_spread_ != nullptr) spread_ = wanted_spread_->number;
  if (wanted_elevation_ == nullptr) return;
  most_items_ = parameters.table()[parameters.RowOf("elevation")].max_items;
  elevation_ = wanted_elevation_->number;
  own_elevations_ = wanted_elevation_->items;
}

void SharedParameters::AdvanceElevation(Sound& sound) {
  const Value& wanted = *wanted_elevation_;
  std::vector<double>& own = own_elevations_;
  own.resize(std::max(own.size(), wanted.items.size()), elevation_);
  elevation_ = GlideDegrees(elevation_, wanted.number);
  for (size_t i = 0; i < own.size(); ++i) own[i] = GlideDegrees(own[i], wanted.item(i));
  while (own.size() > wanted.items.size() && own.back() == elevation_) own.pop_back();

  sound.elevation = static_cast<float>(elevation_);
  if (most_items_ == 0) return;
  Placement& voices = sound.signals.placement;
  if (voices.in_3d() == own.empty()) voices.SetIn3d(!own.empty());
  for (size_t i = 0; i < voices.elevation.size(); ++i)
    voices.elevation[i] = i < own.size() ? static_cast<float>(own[i] - elevation_) : 0;
}

void SharedParameters::Advance(Sound& sound) {
  if (gain_db_ != nullptr) sound.gain_db = static_cast<float>(gain_db_->number);
  if (mute_ != nullptr && mute_->on()) Silence(sound);
  if (wanted_elevation_ != nullptr) AdvanceElevation(sound);
  if (wanted_spread_ != nullptr) spread_ = Glide(spread_, wanted_spread_->number);
  sound.spread = static_cast<float>(spread_);
  if (reverb_mix_ == nullptr) return;
  sound.reverb_mix = static_cast<float>(reverb_mix_->number);
  sound.reverb_tail = static_cast<float>(reverb_tail_->number);
  reverb_ticks_left_ =
      reverb_mix_->on() ? kReverbClosingTicks : std::max(reverb_ticks_left_ - 1, 0);
  sound.feeds_reverb = reverb_ticks_left_ > 0;
}

void SharedParameters::Transfer(StateArchive& archive) {
  // A state without the addition had them all at 0, whatever its parameters had just become.
  if (archive.loading()) {
    spread_ = elevation_ = 0;
    own_elevations_.clear();
  }
  const bool in_use = spread_ != 0 || elevation_ != 0 || !own_elevations_.empty();
  archive.Addition("placement", in_use, [&](StateArchive& fields) {
    fields.Field(spread_, 0, 360);
    fields.Field(elevation_, -90, 90);
    fields.Size(own_elevations_, most_items_);
    fields.Fields(own_elevations_, -90, 90);
  });
}

}  // namespace temblor
