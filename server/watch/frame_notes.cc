#include "server/watch/frame_notes.h"

#include <algorithm>

#include "temblor/v1/watch.pb.h"

namespace temblor::server {

void FrameNotes::Collect(const Engine& engine, const OutputTaps& taps) {
  const TickSound& sound = engine.sound();
  for (int part = 0; part < std::ssize(sound.instruments); ++part) {
    const std::vector<StruckNote>& struck = sound.instruments[part].notes;
    std::vector<StruckNote> loudest(std::min(struck.size(), kMostBellsPerTick));
    std::partial_sort_copy(struck.begin(), struck.end(), loudest.begin(), loudest.end(),
                           [](const auto& a, const auto& b) { return a.level > b.level; });
    for (const StruckNote& bell : loudest) notes_.push_back({sound.tick, part, std::nullopt, bell});
  }
  for (const OutputTaps::Pulse& pulse : taps.Pulses(engine, kMostPulsesPerTick))
    notes_.push_back({sound.tick, pulse.part, pulse.output, {.copy = pulse.item}});
  if (notes_.size() > kMostPerFrame) notes_.resize(kMostPerFrame);
}

void FrameNotes::MoveTo(const Scene& scene, v1::WatchFrame& frame) {
  for (const auto& [tick, part, pulse, struck] : notes_) {
    v1::WatchFrame::Note& note = *frame.add_notes();
    note.set_tick(Count(tick));
    note.set_instrument(scene.part(part).name);
    note.set_copy(struck.copy + 1);
    if (pulse) {
      note.set_pulse(scene.part(part).model->outputs[*pulse].name);
      continue;
    }
    note.set_voice(struck.voice + 1);
    note.set_hz(static_cast<float>(struck.hz));
    note.set_level(static_cast<float>(struck.level));
    note.set_decay_s(static_cast<float>(struck.decay_s));
  }
  notes_.clear();
}

}  // namespace temblor::server
