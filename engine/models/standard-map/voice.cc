#include "engine/models/standard-map/voice.h"

#include <utility>

namespace temblor::standard_map {
namespace {

constexpr int kJumpTicks = 20;

}  // namespace

Voice::Voice(const VoiceSettings& settings, double rate_hz)
    : settings_(settings),
      follows_frequency_(!settings.has_p0()),
      frequency_hz_(settings.frequency_hz),
      start_p_(settings.Speed(rate_hz)),
      orbit_(settings.Start(rate_hz)) {}

void Voice::Change(const VoiceSettings& settings) {
  const VoiceSettings before = std::exchange(settings_, settings);
  if (settings.frequency_hz != before.frequency_hz) follows_frequency_ = true;
  if (settings.p0 != before.p0) {
    follows_frequency_ = !settings.has_p0();
    start_p_ = settings.p0;
  }
  if (settings.p0 != before.p0 || settings.x0 != before.x0) Restart();
  const bool strayed = settings.k != before.k || before.wanders;
  if ((strayed && !settings.wanders) || settings.hold_pitch != before.hold_pitch) ReturnToOrbit();
}

void Voice::Jump(const Orbit& orbit) {
  next_ = orbit;
  jumping_ = true;
}

void Voice::BeginTick(double rate_hz, std::vector<Path*>& paths) {
  if (jumping_ && fade_left_ == 0) {
    fading_ = std::exchange(orbit_, next_);
    fade_left_ = kJumpTicks;
    jumping_ = false;
  }
  FollowFrequency(rate_hz);

  steps_ = converter_.Open(rate_hz);
  paths.push_back(PreparePath(path_, orbit_));
  if (fade_left_ > 0) paths.push_back(PreparePath(fading_path_, fading_));
}

Path* Voice::PreparePath(Path& path, const Orbit& start) const {
  path.start = start;
  path.k = settings_.k;
  path.steps = steps_.size();
  return &path;
}

void Voice::EndTick(const Shaper& shaper, float* frames) {
  Ramp fade = {0, 0};
  if (fade_left_ > 0) {
    fade = FadeOut(fade_left_--, kJumpTicks);
    shaper.Add(fading_path_.points, fade, steps_);
    fading_ = fading_path_.end();
  }
  shaper.Add(path_.points, fade.Complement(), steps_);
  orbit_ = path_.end();
  turned_ = path_.turned;
  converter_.Close(frames);
}

void Voice::FollowFrequency(double rate_hz) {
  frequency_hz_ = Glide(frequency_hz_, settings_.frequency_hz);
  const double p = Wrap(2 * frequency_hz_ / rate_hz);
  if (!follows_frequency_ || p == start_p_) return;
  start_p_ = p;
  ReturnToOrbit();
}

void Voice::ReturnToOrbit() {
  const Orbit start = settings_.StartWith(start_p_);
  orbit_.MatchEnergy(start, settings_.k);
  if (jumping_) next_ = start;
}

Orbit Voice::OrbitAfter(int steps) const {
  Orbit point = orbit_;
  for (int step = 0; step < steps; ++step) point.Step(settings_.k);
  return point;
}

void Voice::Transfer(StateArchive& archive) {
  archive.Field(follows_frequency_);
  archive.Field(frequency_hz_, 0, kSampleRate);
  archive.Field(start_p_, -1, 1);
  orbit_.Transfer(archive);
  archive.Field(turned_);
  fading_.Transfer(archive);
  archive.Field(fade_left_, 0, kJumpTicks);
  next_.Transfer(archive);
  archive.Field(jumping_);
  converter_.Transfer(archive);
}

}  // namespace temblor::standard_map
