#include "engine/models/standard-map/voice.h"

#include <array>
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

void Voice::Advance(const Shaper& shaper, double rate_hz, double gain, Signals& signals,
                    size_t index) {
  if (jumping_ && fade_left_ == 0) {
    fading_ = std::exchange(orbit_, next_);
    fade_left_ = kJumpTicks;
    jumping_ = false;
  }
  FollowFrequency(rate_hz);

  const std::span<float> steps = converter_.Open(rate_hz);
  Ramp fade = {0, 0};
  if (fade_left_ > 0) {
    fade = FadeOut(fade_left_--, kJumpTicks);
    Play(fading_, shaper, fade, steps);
  }
  turned_ = Play(orbit_, shaper, fade.Complement(), steps);
  converter_.Close(signals.voice(index));
  outlet_.Finish(gain * settings_.level, settings_.position, signals, index);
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

bool Voice::Play(Orbit& orbit, const Shaper& shaper, Ramp gain, std::span<float> sum) const {
  std::array<Orbit, RateConverter::kMaxStepsPerTick> points;
  Orbit point = orbit;
  bool turned = false;
  for (size_t i = 0; i < sum.size(); ++i) {
    const bool was_below = point.sine() < 0;
    point.Step(settings_.k);
    turned |= was_below && point.sine() >= 0;
    points[i] = point;
  }
  orbit = point;
  shaper.Add(points, gain, sum);
  return turned;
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
  outlet_.Transfer(archive);
}

}  // namespace temblor::standard_map
