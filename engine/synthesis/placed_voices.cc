#include "engine/synthesis/placed_voices.h"

#include <algorithm>
#include <cmath>

#include "engine/synthesis/dbap_panner.h"

namespace temblor {
namespace {

// The radii of the surface on which a voice with no distance lies.
Point RadiiOf(const RoomSpec& room) {
  if (room.panning == RoomSpec::Panning::kDbap) return ExtentOf(room.layout);
  double sum = 0;
  for (const Speaker& speaker : room.layout)
    sum += speaker.panned() ? speaker.position.distance() : 0;
  const double mean = sum / room.Count(Speaker::Role::kPanned);
  return {mean, mean, mean};
}

std::vector<PlacedVoice> AudibleVoices(const Sound& sound) {
  std::vector<PlacedVoice> voices;
  for (int i = 0; i < std::ssize(sound.tones.placement.level); ++i) {
    const float level = std::abs(sound.tones.placement.level[i]);
    if (level > 0) voices.push_back({2 * i, level});
  }
  for (int i = 0; i < std::ssize(sound.signals.placement.level); ++i) {
    if (sound.signals.placement.level[i] == 0) continue;
    float peak = 0;
    for (int t = 0; t < kFramesPerTick; ++t)
      peak = std::max(peak, std::abs(sound.signals.samples[i * kFramesPerTick + t]));
    const float level = std::abs(sound.signals.placement.level[i]) * peak;
    if (level > 0) voices.push_back({2 * i + 1, level});
  }
  return voices;
}

}  // namespace

std::vector<PlacedVoice> LoudestVoices(const Sound& sound, const RoomSpec& room, size_t most) {
  std::vector<PlacedVoice> voices = AudibleVoices(sound);
  if (voices.size() > most) {
    const auto rank = [](const PlacedVoice& voice) { return std::pair(-voice.level, voice.index); };
    std::ranges::nth_element(voices, voices.begin() + static_cast<ptrdiff_t>(most), {}, rank);
    voices.resize(most);
  }
  std::ranges::sort(voices, {}, &PlacedVoice::index);

  const Point radii = RadiiOf(room);
  const auto gain = static_cast<float>(portable::FromDecibels(sound.gain_db));
  for (PlacedVoice& voice : voices) {
    const Placement& placement =
        voice.index % 2 == 0 ? sound.tones.placement : sound.signals.placement;
    const auto own = [&](const PaddedVector<float>& values) {
      return values.empty() ? 0 : values[voice.index / 2];
    };
    const Point unit =
        Point::At(360.0 * own(placement.position), sound.elevation + own(placement.elevation));
    const float distance = own(placement.distance);
    voice.position = distance > 0 ? distance * unit
                                  : Point{radii.x * unit.x, radii.y * unit.y, radii.z * unit.z};
    voice.level *= gain;
    voice.spread = std::min(sound.spread + own(placement.spread), 360.0F);
  }
  return voices;
}

}  // namespace temblor
