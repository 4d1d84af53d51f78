#include "clients/cli/score/transcription.h"

#include <cmath>

#include "clients/cli/score/staff.h"
#include "engine/models/lattice/bell.h"
#include "engine/models/lattice/info.h"
#include "engine/models/lattice/tuning.h"
#include "engine/timeline/engine.h"

namespace temblor::cli {
namespace {

// Particles times seconds. The first limit bounds the wait, and the second the file: about 40 MB.
constexpr int64_t kMaxParticleSeconds = 1'000'000;
constexpr int64_t kMaxScoreNotes = 4'000'000;

class Transcriber {
 public:
  Transcriber(const Part& part, std::vector<lattice::Tuning> tunings, const ScoreStyle& style)
      : part_(part), style_(style), tunings_(std::move(tunings)), striker_(part.parameters()) {}

  // Call after each tick.
  void Listen(Tick now) {
    const int count = part_.model().OutputSize(lattice::kDisplacement);
    while (std::ssize(staves_) < count) AddStaff();
    for (lattice::Tuning& tuning : tunings_) tuning.Changed();
    const Parameters& parameters = part_.parameters();
    const int axis = parameters.Integer("bell_axis");
    const Value& volume = parameters["volume"];
    const double seconds = std::chrono::duration<double>(now.time_since_epoch()).count();
    for (int particle = 0; particle < count; ++particle) {
      const double loudness = volume.item(particle);
      if (loudness == 0) continue;
      if (style_.contours) {
        FollowContour(particle, axis, seconds, loudness);
      } else if (Read(lattice::kCrossing + axis, particle) != 0) {
        RingBell(particle, axis, seconds, loudness);
      }
    }
  }

  int64_t notes_heard() const { return notes_heard_; }

  Transcription Finish(string_view title) {
    const auto tracks = static_cast<int>(staves_.size());
    const int64_t end = Pulse(style_.seconds);
    Transcription score = {MidiHeader(tracks + 1), tracks};
    score.midi += MidiTrack::Conductor(title, style_.beats_per_minute).Finish(end);
    for (Staff& staff : staves_) {
      score.midi += staff.Finish(end);
      score.notes += staff.notes();
      score.notes_out_of_range += staff.notes_out_of_range();
    }
    return score;
  }

 private:
  struct Contour {
    int64_t sampled_at = -1;
    std::optional<int> steps;
  };

  void AddStaff() {
    const auto index = static_cast<int>(staves_.size());
    const std::string name = absl::StrCat(part_.spec().name, " ", index + 1);
    staves_.emplace_back(MidiTrack::ForPart(index, name), style_.bend);
    contours_.emplace_back();
  }

  double Read(int output, int particle) const { return part_.model().ReadOutput(output, particle); }
  int grid_pulses() const { return style_.grid ? 4 * kPulsesPerBeat / *style_.grid : 1; }
  double Slots(double seconds) const {
    return seconds * style_.beats_per_minute / 60 * kPulsesPerBeat / grid_pulses();
  }
  // The nearest on the grid.
  int64_t Pulse(double seconds) const { return std::llround(Slots(seconds)) * grid_pulses(); }

  void RingBell(int particle, int axis, double seconds, double volume) {
    const double strength = striker_.Strength(particle, Read(lattice::kVelocity + axis, particle),
                                              Read(lattice::kHeld, particle) != 0);
    const int64_t start = Pulse(seconds);
    const int64_t end = Pulse(seconds + strength * part_.parameters().Number("bell_decay_s"));
    Play(particle, start, std::max(end, start + grid_pulses()), 0,
         volume * lattice::BellLevel(static_cast<float>(strength)));
  }

  // Looks at the displacement once in each place on the grid, and holds a note until it changes.
  void FollowContour(int particle, int axis, double seconds, double volume) {
    Contour& contour = contours_[particle];
    const int64_t start = static_cast<int64_t>(Slots(seconds)) * grid_pulses();
    if (std::exchange(contour.sampled_at, start) == start) return;
    const double displacement = Read(lattice::kDisplacement + axis, particle);
    const auto steps = static_cast<int>(std::lround(displacement * style_.degrees_per_spacing));
    if (std::exchange(contour.steps, steps) == steps) return;
    Play(particle, start, Pulse(style_.seconds), steps, volume);
  }

  void Play(int particle, int64_t start, int64_t end, int steps, double level) {
    // Synthesizers take the square of a velocity as the level.
    const int velocity = std::max(1, static_cast<int>(std::lround(100 * std::sqrt(level))));
    const double hz = tunings_[particle % tunings_.size()].HzAbove(particle, steps);
    staves_[particle].Play({start, end, hz, velocity});
    ++notes_heard_;
  }

  const Part& part_;
  const ScoreStyle& style_;
  std::vector<lattice::Tuning> tunings_;
  const lattice::Striker striker_;
  std::vector<Staff> staves_;
  std::vector<Contour> contours_;
  int64_t notes_heard_ = 0;
};

absl::StatusOr<std::vector<lattice::Tuning>> TuningsOf(const Parameters& parameters,
                                                       const Assets& assets,
                                                       const ScoreStyle& style) {
  std::vector<std::optional<Scale>> scales(style.scales.begin(), style.scales.end());
  if (scales.empty()) {
    ASSIGN_OR_RETURN(scales.emplace_back(), lattice::LoadScaleFile(parameters, assets));
  }
  std::vector<lattice::Tuning> tunings;
  tunings.reserve(scales.size());
  for (const auto& scale : scales) {
    tunings.emplace_back(parameters, lattice::Tuning::Synth::kBells, scale);
  }
  return tunings;
}

}  // namespace

absl::StatusOr<Transcription> Transcribe(const std::shared_ptr<const Scene>& scene, int index,
                                         const ScoreStyle& style) {
  ASSIGN_OR_RETURN(Engine engine, Engine::Start(scene));
  const Part& part = engine.part(index);
  const int particles = part.model().OutputSize(lattice::kDisplacement);
  if (particles * style.seconds > kMaxParticleSeconds) {
    return Invalid("--seconds: a score of ", particles, " particles can last ",
                   kMaxParticleSeconds / particles, " seconds at most");
  }
  ASSIGN_OR_RETURN(auto tunings, TuningsOf(part.parameters(), scene->source.assets, style));
  Transcriber transcriber(part, std::move(tunings), style);
  const Tick end = TickAt(std::llround(style.seconds * kTickRate));
  while (engine.now() < end) {
    const Tick now = engine.now();
    engine.Advance();
    transcriber.Listen(now);
    if (transcriber.notes_heard() <= kMaxScoreNotes) continue;
    return Invalid("--seconds: the score passes the limit of ", kMaxScoreNotes, " notes after ",
                   Count(now) / kTickRate, " seconds");
  }
  return transcriber.Finish(scene->title);
}

}  // namespace temblor::cli
