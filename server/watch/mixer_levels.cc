#include "server/watch/mixer_levels.h"

#include <algorithm>
#include <cmath>

#include "engine/loudness/voice_power.h"
#include "temblor/v1/watch.pb.h"

namespace temblor::server {
namespace {

constexpr double kNoRouteLevel = -1;

}  // namespace

void MixerLevels::Collect(const Engine& engine) {
  const std::vector<Sound>& sounds = engine.sound().instruments;
  ++ticks_;
  energies_.resize(sounds.size());
  highest_.resize(engine.scene().routes.size(), kNoRouteLevel);
  for (size_t i = 0; i < sounds.size(); ++i) energies_[i] += PowerOfVoices(sounds[i]);
  for (size_t i = 0; i < highest_.size(); ++i)
    highest_[i] = std::max(highest_[i], engine.router().level(i).value_or(kNoRouteLevel));
}

void MixerLevels::MoveTo(const Engine& engine, v1::WatchFrame& frame) {
  const std::vector<RouteSpec>& routes = engine.scene().routes;
  energies_.resize(engine.scene().instruments.size());
  highest_.resize(routes.size(), kNoRouteLevel);
  for (const double energy : energies_)
    frame.add_instrument_levels(static_cast<float>(std::sqrt(energy / std::max(ticks_, 1))));
  for (size_t i = 0; i < routes.size(); ++i) {
    const double now = engine.router().level(i).value_or(kNoRouteLevel);
    const bool fires = routes[i].to != RouteSpec::To::kParameter;
    frame.add_route_levels(static_cast<float>(fires ? std::max(now, highest_[i]) : now));
  }
  *this = {};
}

}  // namespace temblor::server
