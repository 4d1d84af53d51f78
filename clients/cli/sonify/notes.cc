#include "clients/cli/sonify/notes.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "clients/cli/score/midi_file.h"
#include "clients/cli/sonify/scene_text.h"

namespace temblor::cli {
namespace {

// At this tempo a pulse is half a tick.
constexpr double kBeatsPerMinute = 125;
constexpr int kPulsesPerTick = 2;
constexpr int kShortestGlideNoteTicks = 60;
constexpr int kFadeInTicks = 20;  // By then a glide has its full level.
constexpr double kLongestBellSeconds = 0.5;
constexpr double kLoudestLevel = 0.45;

// A track that holds each key once at a time.
class SeriesTrack {
 public:
  SeriesTrack(int index, string_view name) : track_(MidiTrack::ForPart(index, name)) {}

  void Strike(int64_t now, const StruckNote& note) {
    const double seconds = std::min(note.decay_s, kLongestBellSeconds);
    Start(now, KeyOf(note.hz), note.level, note.position, now + std::llround(seconds * kTickRate));
  }

  void Glide(int64_t now, double hz, double level, double position) {
    if (level == 0) return EndUntil(now, INT64_MAX);
    if (ends_.contains(KeyOf(hz)) || (!ends_.empty() && now < started_ + kShortestGlideNoteTicks))
      return;
    EndUntil(now, INT64_MAX);
    Start(now, KeyOf(hz), level, position, INT64_MAX);
  }

  // Releases the keys that are due by `due`.
  void EndUntil(int64_t now, int64_t due) {
    std::erase_if(ends_, [&](const auto& held) {
      if (held.second <= due) track_.NoteOff(now * kPulsesPerTick, held.first);
      return held.second <= due;
    });
  }

  int64_t notes() const { return notes_; }
  std::string Finish(int64_t now) && {
    EndUntil(now, INT64_MAX);
    return std::move(track_).Finish(now * kPulsesPerTick);
  }

 private:
  static int KeyOf(double hz) {
    return static_cast<int>(std::lround(std::clamp(69 + 12 * std::log2(hz / 440), 0.0, 127.0)));
  }

  void Start(int64_t now, int key, double level, double position, int64_t end) {
    const int64_t time = now * kPulsesPerTick;
    if (ends_.contains(key)) track_.NoteOff(time, key);
    const double side = std::sin(2 * std::numbers::pi * position);
    const auto pan = static_cast<int>(std::lround(64 + 63 * side));
    if (std::exchange(pan_, pan) != pan) track_.Pan(time, pan);
    // General MIDI's amplitude goes with the square of the velocity.
    const double velocity = std::clamp(127 * std::sqrt(level / kLoudestLevel), 1.0, 127.0);
    track_.NoteOn(time, key, static_cast<int>(std::lround(velocity)));
    ends_[key] = end;
    started_ = now;
    ++notes_;
  }

  MidiTrack track_;
  std::map<int, int64_t> ends_;  // By key.
  int64_t started_ = 0;
  int pan_ = 64;
  int64_t notes_ = 0;
};

}  // namespace

NoteFile TranscribeSeries(Engine& engine, Ticks length, const std::vector<std::string>& names,
                          bool bells) {
  std::vector<SeriesTrack> tracks;
  tracks.reserve(names.size());
  for (int k = 0; k < std::ssize(names); ++k) tracks.emplace_back(k, names[k]);
  for (int64_t now = 0; now < length.count(); ++now) {
    engine.Advance();
    const Sound& sound = engine.sound().instruments[kSoundInstrument];
    for (SeriesTrack& track : tracks) track.EndUntil(now, now);
    for (const StruckNote& note : sound.notes) tracks[note.voice].Strike(now, note);
    for (size_t k = 0; !bells && now >= kFadeInTicks && k < tracks.size(); ++k) {
      const size_t tone = k * kGlidePartials;
      const Tones& tones = sound.tones;
      tracks[k].Glide(now == kFadeInTicks ? 0 : now,
                      std::ldexp(tones.carriers.step[tone], -32) * kSampleRate,
                      tones.placement.level[tone], tones.placement.position[tone]);
    }
  }
  NoteFile file{MidiHeader(1 + static_cast<int>(tracks.size())) +
                MidiTrack::Conductor(engine.scene().title, kBeatsPerMinute)
                    .Finish(length.count() * kPulsesPerTick)};
  for (SeriesTrack& track : tracks) {
    file.notes += track.notes();
    file.bytes += std::move(track).Finish(length.count());
  }
  return file;
}

}  // namespace temblor::cli
