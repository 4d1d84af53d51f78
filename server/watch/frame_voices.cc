#include "server/watch/frame_voices.h"

#include <algorithm>
#include <cmath>

#include "engine/synthesis/placed_voices.h"
#include "temblor/v1/watch.pb.h"

namespace temblor::server {
namespace {

constexpr size_t kMostVoicesShown = 48;
constexpr float kQuietestVoiceShown = 1e-5F;  // -100 dB.

// Whole numbers take a third of the space that floats do in JSON.
void AddVoice(const PlacedVoice& voice, v1::WatchFrame::Voices& out) {
  const auto whole = [](double value) { return static_cast<int32_t>(std::lrint(value)); };
  out.add_indices(voice.index);
  out.add_levels_db(whole(20 * std::log10(voice.level)));
  for (const double metres : {voice.position.x, voice.position.y, voice.position.z}) {
    out.add_positions_mm(whole(1000 * metres));
  }
  out.add_spreads(whole(voice.spread));
}

}  // namespace

void AddVoices(const Engine& engine, v1::WatchFrame& frame) {
  const Scene& scene = engine.scene();
  for (size_t index = 0; index < engine.sound().instruments.size(); ++index) {
    const Sound& sound = engine.sound().instruments[index];
    for (const int room : scene.instruments[index].rooms) {
      v1::WatchFrame::Voices out;
      for (const PlacedVoice& voice : LoudestVoices(sound, scene.rooms[room], kMostVoicesShown)) {
        if (voice.level >= kQuietestVoiceShown) AddVoice(voice, out);
      }
      if (out.indices().empty()) continue;
      out.set_instrument(scene.instruments[index].name);
      out.set_room(scene.rooms[room].name);
      // Sines have the even indices, and other voices the odd ones.
      out.set_index_limit(2 * static_cast<int>(std::max(sound.tones.placement.size(),
                                                        sound.signals.placement.size())));
      *frame.add_voices() = std::move(out);
    }
  }
}

}  // namespace temblor::server
