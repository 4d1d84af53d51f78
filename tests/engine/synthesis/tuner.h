#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <vector>

#include "engine/model/oscillators.h"
#include "engine/synthesis/renderer.h"
#include "tests/support/checks.h"
#include "tests/support/playing.h"
#include "tests/support/spectrum.h"

namespace temblor::test {

// Steady sine voices, rendered without a model in a room that has these keys.
class Tuner {
 public:
  // With no speakers named, it plays them all.
  explicit Tuner(const std::string& room, const Channels& channels = {})
      : scene_(MakeScene("[[instrument]]\nmodel = 'frenkel-kontorova'\n[[room]]\n" + room)),
        renderer_(*scene_, WithSpeakers(channels)) {
    Engine engine = Must(Engine::Start(scene_));
    engine.Advance();
    tick_.rooms = engine.sound().rooms;
    tick_.instruments.resize(1);
  }

  Sound& sound() { return tick_.instruments[0]; }
  Renderer& renderer() { return renderer_; }

  Tuner& Add(float hz, float level, float position = 0) {
    const size_t voice = hz_.size();
    hz_.resize(voice + 1);
    oscillators_.resize(voice + 1);
    sound().tones.placement.resize(voice + 1);
    hz_[voice] = hz;
    sound().tones.placement.level[voice] = level;
    sound().tones.placement.position[voice] = position;
    return *this;
  }

  // Of the voice last added.
  Tuner& At(float elevation, float distance = 0, float spread = 0) {
    Placement& placement = sound().tones.placement;
    placement.SetIn3d(true);
    placement.elevation[hz_.size() - 1] = elevation;
    placement.distance[hz_.size() - 1] = distance;
    placement.spread[hz_.size() - 1] = spread;
    return *this;
  }

  Tuner& Reverberate(float mix, float tail) {
    sound().reverb_mix = mix;
    sound().reverb_tail = tail;
    sound().feeds_reverb = true;
    return *this;
  }

  Recording Play(int ticks) {
    Recording channels(renderer_.channels());
    std::vector<float> frames(kFramesPerTick * channels.size());
    for (int tick = 0; tick < ticks; ++tick, tick_.tick += Ticks(1)) {
      oscillators_.Advance(hz_, sound().tones.carriers);
      renderer_.Render(tick_, frames);
      for (size_t i = 0; i < frames.size(); ++i) channels[i % channels.size()].push_back(frames[i]);
    }
    return channels;
  }

  Recording Settled() {
    Play(600);
    return Play(400);
  }

  // Each channel's gain for a lone voice at 1 kHz, with its sign against the loudest.
  std::vector<double> Gains() {
    Play(400);
    const Recording channels = Play(10);
    const auto product = [](const std::vector<float>& a, const std::vector<float>& b) {
      return 2 * std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / std::ssize(a);
    };
    const auto& loudest = *std::ranges::max_element(
        channels, {}, [&](const auto& each) { return std::round(1e5 * product(each, each)); });
    std::vector<double> gains;
    for (const std::vector<float>& channel : channels) {
      gains.push_back(product(channel, loudest) / std::sqrt(product(loudest, loudest)) /
                      sound().tones.placement.level[0]);
    }
    return gains;
  }

  // One sample of a voice that has no other.
  Recording Click(int ticks) {
    Signals& signals = sound().signals;
    signals.resize(1);
    signals.placement.level[0] = 1;
    Play(1);
    signals.samples[0] = 0.5F;
    Recording response = Play(1);
    signals.samples[0] = 0;
    const Recording rest = Play(ticks - 1);
    for (size_t i = 0; i < rest.size(); ++i)
      response[i].insert(response[i].end(), rest[i].begin(), rest[i].end());
    return response;
  }

 private:
  Channels WithSpeakers(Channels channels) const {
    if (channels.speakers.empty()) channels.speakers = Must(ChannelsOf(*scene_, "")).speakers;
    return channels;
  }

  std::shared_ptr<const Scene> scene_;
  Renderer renderer_;
  TickSound tick_;
  PaddedVector<float> hz_;
  Oscillators oscillators_;
};

}  // namespace temblor::test
