#pragma once

#include <vector>

#include "engine/core/state_archive.h"
#include "engine/model/assets.h"
#include "engine/model/model.h"
#include "engine/model/sound.h"
#include "engine/voices/grain.h"
#include "engine/voices/location.h"
#include "engine/voices/looper.h"
#include "engine/voices/note_pool.h"
#include "engine/voices/slots.h"

namespace temblor {

// Plays recordings at any speed without aliasing, as struck notes and as loops. Where each has got
// to is state; the samples that it computes are not.
class Sampler {
 public:
  // Further loops are ignored.
  static constexpr int kMaxLoops = 256;
  // Past this many struck notes, the oldest are stolen. A note whose ratio, |speed| × the file's
  // rate / 48000, is above 1 counts as about (1 + 2 × ratio) / 3. Loops do not count.
  static constexpr int kNoteBudget = 256;
  // With those that are fading. Past this many, strikes are dropped.
  static constexpr int kMaxNotes = 384;

  struct Note {
    int owner;
    int clip;
    double offset_s;  // In seconds of the file.
    double length_s;  // The same. At 0 or less, to the file's end.
    double speed;     // A negative one plays backwards.
    double level;
    double fade_s;  // Of a struck note's edges, in seconds as heard.
    Location location;
  };

  // Builds the shared tables, so that no tick has to.
  static void Prepare();

  Sampler(std::vector<Clip> clips, int owners);

  // Strikes a clip or a grain, before Advance. A silent strike steals nothing.
  void Start(const Note& note, int polyphony);
  // Keeps an owner's loop playing through the next Advance; without this it fades out. The caller
  // smooths the level and the location. A loop keeps the clip that it began with.
  void Loop(const Note& note);
  // Runs one tick. Leaves the voices before `first` alone, and resizes the rest to what it needs.
  void Advance(size_t first, Signals& signals);

  void Transfer(StateArchive& archive);

  // For struck notes, within their budget. `usual_ratio` is |speed| × the file's rate / 48000.
  static Cost Estimate(double most_notes, double usual_ratio);
  // For loops, which no budget holds. The peak is for loops that reach `most_ratio`.
  static Cost EstimateLoops(double loops, double usual_ratio, double most_ratio);

 private:
  // What notes and loops have in common.
  struct Voice {
    int clip = 0;
    int slot = 0;
    double level = 0;
    Location location;
  };
  struct StruckVoice : Voice {
    Grain grain;

    int weight() const { return grain.weight(); }
  };
  struct LoopedVoice : Voice {
    int owner = 0;
    Region region;
    double speed = 0;
    Looper looper;
    int fade = 0;          // In ticks: it rises while the loop is wanted, and else falls.
    bool wanted = false;   // In this tick.
    bool audible = false;  // At the end of the last.
  };

  bool Playable(const Note& note) const;
  bool Play(StruckVoice& voice, double gain, size_t first, Signals& signals);
  void Play(LoopedVoice& voice, size_t first, Signals& signals);
  // Gives the voice's clip.
  const Clip& Transfer(StateArchive& archive, Voice& voice);

  std::vector<Clip> clips_;
  NotePool<StruckVoice> notes_;
  std::vector<LoopedVoice> loops_;  // In order of owner.
  Slots slots_;
};

}  // namespace temblor
