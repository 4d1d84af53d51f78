#include "audio-node/sound/playout.h"

#include <algorithm>
#include <cmath>

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

constexpr Ticks kChunk = 2ms;
constexpr Ticks kReadAhead = 1ms;  // The resampler's, in whole ticks.
constexpr int kChunksPerFill = 100;
// A speed that changed only once a chunk would put sidebands on high tones.
constexpr int kSpeedsPerChunk = 4;
constexpr int64_t kLongestQueue = FrameRing::kFrames / 2;

constexpr Seconds kQuickFade = 20ms;
constexpr Seconds kFarewellFade = 500ms;

// An error is steered away, unless that would take more than a quarter of a minute. Then the sound
// dips and comes back in the right place, as it also does when the card has broken it anyway.
constexpr Seconds kLargestSteered = 50ms;
constexpr Seconds kSmallestGap = 1ms;

constexpr double kHealthyDriftPpm = 500;
constexpr double kDriftAccuracyPpm = 10;

constexpr Ticks kLongestRest = 50ms;
// Over a quick network, blocks reach at least this share of the lead ahead.
constexpr double kLeadInHand = 0.7;

// While the queue is at its shortest, under a server that runs so far ahead.
Ticks FillInterval(Ticks lead) { return std::clamp<Ticks>(lead / 10, 2ms, Playout::kUsualRest); }

}  // namespace

Playout::Playout(Port& port, OpenDevice device, const Clock& clock)
    : port_(port),
      device_(std::move(device)),
      clock_(clock),
      chunk_frames_(FramesIn(kChunk) / kSpeedsPerChunk * kSpeedsPerChunk),
      card_(device_.rate),
      appetite_(device_.rate),
      chunk_(chunk_frames_ * device_.wiring.outputs.size()),
      wired_(chunk_frames_ * device_.wiring.width) {}

void Playout::Fill(Programme* programme) {
  ReadStamps();
  rest_ = kUsualRest;
  if (programme == nullptr || !programme->ready() || !card_.ready()) return;
  if (!passage_ && !stopping_ && !programme->ended()) Cue(*programme);
  for (int i = 0; i < kChunksPerFill && passage_ && NeedsChunk(*programme); ++i) {
    RenderChunk(*programme);
  }
  // Waking costs as much as rendering a small scene, so the thread sleeps from block to block.
  const int64_t least = LeastQueue(*programme);
  const int64_t spare = port_.ring.written() - port_.ring.played() - least;
  const bool tight = least < SafeQueue(*programme);
  rest_ = std::clamp<Seconds>(Seconds(1.0 * spare / device_.rate),
                              tight ? kChunk : FillInterval(programme->welcome.lead), kLongestRest);
}

bool Playout::quiet() const {
  return !passage_ && (!card_.ready() || clock_.Now() >= card_.TimeOf(port_.ring.written()));
}

void Playout::ReadStamps() {
  while (const std::optional<Stamp> stamp = port_.stamps.Pop()) {
    // The rest of a run is as late as its first, which would look like a step of the card's clock.
    if (!appetite_.Add(*stamp)) continue;
    const std::optional<Seconds> jump = card_.Add(stamp->first_frame, stamp->sounds_at);
    if (jump > kSmallestGap && passage_) {
      passage_->interrupted = true;
      ++underruns_;
    }
  }
}

// Starts a passage on the first whole tick that there is still time to render.
void Playout::Cue(Programme& programme) {
  const int64_t earliest =
      std::max(port_.ring.written(), port_.ring.played() + SafeQueue(programme));
  const TimelineTime due = programme.DueAt(card_.TimeOf(earliest));
  const Tick tick = std::chrono::ceil<Ticks>(due);
  if (!programme.follower.MoveTo(tick)) return;

  Channels channels = programme.welcome.channels;
  if (device_.wiring.fold_to) channels.fold_to = device_.wiring.fold_to;
  if (std::exchange(performed_scene_, programme.welcome.scene) != programme.welcome.scene) {
    performer_.emplace(*performed_scene_, channels);
  }
  passage_.emplace(Passage{.resampler = Resampler(channels.count(), device_.rate),
                           .servo = Servo(SteadySpeed(programme)),
                           .fade = -Performer::kBreak / kQuickFade});
  const int64_t first = earliest + FramesIn(tick - due);
  const bool took_too_long = first < port_.ring.played() + appetite_.frames();
  if (took_too_long) return passage_.reset();
  port_.ring.WriteSilenceUntil(first);
}

bool Playout::NeedsChunk(const Programme& programme) const {
  const int64_t queued = port_.ring.written() - port_.ring.played();
  const Follower& follower = programme.follower;
  const bool known = follower.now() + kChunk + kReadAhead <= follower.known_until();
  return queued < (known ? kLongestQueue : LeastQueue(programme));
}

void Playout::RenderChunk(Programme& programme) {
  const LocalTime began = clock_.Now();
  Passage& passage = *passage_;
  Renderer& renderer = performer_->renderer();
  const bool unheard = passage.fade <= 0;
  renderer.LimitVoices({governor_.most_voices(), unheard});

  const TimelineTime due = programme.DueAt(card_.TimeOf(port_.ring.written()));
  passage.behind = Seconds(due - programme.follower.now()) +
                   Seconds(passage.resampler.frames_in_hand() / kSampleRate);
  ConsiderFadingOut(programme);
  Resample(programme);
  FadeAndWire();
  const bool in_time = port_.ring.Write(wired_);

  governor_.Add(clock_.Now() - began, kChunk, renderer.voices_sounding(), renderer.voices_shed());
  // To be late with the silence before a passage only puts its start off.
  if (!in_time && !unheard) ++underruns_;
  if (!in_time || (passage.fading_out && passage.fade <= 0)) passage_.reset();
}

void Playout::Resample(Programme& programme) {
  const size_t size = chunk_.size() / kSpeedsPerChunk;
  for (int piece = 0; piece < kSpeedsPerChunk; ++piece) {
    const double speed = passage_->servo.Steer(SteadySpeed(programme), passage_->behind,
                                               Seconds(kChunk) / kSpeedsPerChunk);
    passage_->resampler.Read(
        speed, [&] { return performer_->Next(programme.follower); },
        std::span(chunk_).subspan(piece * size, size));
  }
}

void Playout::ConsiderFadingOut(const Programme& programme) {
  const Seconds tolerated = passage_->interrupted ? kSmallestGap : kLargestSteered;
  passage_->interrupted = false;
  if (stopping_ || std::chrono::abs(passage_->behind) > tolerated) {
    passage_->fading_out = kQuickFade;
  } else if (programme.ended() && !passage_->fading_out) {
    passage_->fading_out = kFarewellFade;
  }
}

void Playout::FadeAndWire() {
  const std::vector<int>& outputs = device_.wiring.outputs;
  const int width = port_.ring.channels();
  const Seconds length = passage_->fading_out ? -*passage_->fading_out : kQuickFade;
  const double change = 1 / (length.count() * device_.rate);
  const float* sample = chunk_.data();
  const bool steady = passage_->fade == 1 && change > 0;
  for (int64_t frame = 0; frame < chunk_frames_; ++frame) {
    if (!steady) passage_->fade = std::min(passage_->fade + change, 1.0);
    const float gain = steady ? 1 : FadeCurve(passage_->fade);
    for (const int output : outputs) {
      // Between two samples at full scale, the wave may be above it.
      wired_[frame * width + output] = std::clamp(gain * *sample++, -1.0F, 1.0F);
    }
  }
}

// Half of the lead is for the network to be late in, and the rest for this thread.
int64_t Playout::SafeQueue(const Programme& programme) const {
  const Ticks lead = programme.welcome.lead;
  const int64_t fair_share = FramesIn(Seconds(lead) / 2 - InDevice() - programme.trim.latency);
  const int64_t bare = appetite_.frames() + FramesIn(2 * FillInterval(lead));
  return std::min(std::max(std::min(fair_share, FramesIn(lead / 2)), bare), kLongestQueue);
}

// With a large buffer, the safe queue reaches past blocks that are on time. As long as they come,
// it is enough to be ready a little before each callback.
int64_t Playout::LeastQueue(const Programme& programme) const {
  const Ticks lead = programme.welcome.lead;
  const int64_t safe = SafeQueue(programme);
  if (programme.follower.now() > programme.follower.known_until() + lead / 4) return safe;
  const Seconds in_device = InDevice();
  const Seconds to_callback = std::max(in_device - appetite_.delay(), Seconds(0));
  const int64_t in_time = appetite_.frames() + FramesIn(FillInterval(lead) - to_callback);
  const int64_t known = FramesIn(kLeadInHand * Seconds(lead) - in_device - programme.trim.latency);
  return std::min(safe, std::max(in_time, known));
}

// How long the device has sound for.
Seconds Playout::InDevice() const { return card_.TimeOf(port_.ring.played()) - clock_.Now(); }

int64_t Playout::FramesIn(Seconds span) const { return std::llround(span.count() * device_.rate); }

double Playout::SteadySpeed(const Programme& programme) const {
  return programme.fix->rate * card_.pace();
}

void Playout::Describe(const Programme& programme, Report& report) {
  report.render_load = governor_.load();
  if (!passage_ || passage_->fade <= 0) return;
  report.state = Report::State::kLive;
  report.sync_error = std::chrono::abs(passage_->behind) + card_.uncertainty();
  report.levels = performer_->renderer().TakePeaks();
  report.voices_shed = performer_->renderer().voices_shed();
  if (report.voices_shed > 0) {
    report.problems.emplace_back(
        "this computer cannot keep up, so its quietest voices are left out. Give it a smaller "
        "group, or the scene fewer voices");
  }
  if (!card_.settled() || !programme.fix->settled) return;
  report.drift_ppm = (1 / SteadySpeed(programme) - 1) * 1e6;
  if (std::abs(report.drift_ppm) > kHealthyDriftPpm + kDriftAccuracyPpm) {
    report.problems.push_back(absl::StrCat("its sound card's clock is more than ", kHealthyDriftPpm,
                                           " ppm off the server's. Check the card's clock source"));
  }
}

}  // namespace temblor::node
