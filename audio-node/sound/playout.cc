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
      callback_size_(device_.rate),
      chunk_(chunk_frames_ * device_.wiring.outputs.size()),
      wired_(chunk_frames_ * device_.wiring.width) {}

void Playout::Fill(TimelineStream* stream) {
  ReadStamps();
  rest_ = kUsualRest;
  if (stream == nullptr || !stream->ready() || !card_.ready()) return;
  if (!segment_ && !stopping_ && !stream->ended()) StartSegment(*stream);
  for (int i = 0; i < kChunksPerFill && segment_ && NeedsChunk(*stream); ++i) {
    RenderChunk(*stream);
  }
  // Waking costs as much as rendering a small scene, so the thread sleeps from block to block.
  const int64_t least = LeastQueue(*stream);
  const int64_t spare = port_.ring.written() - port_.ring.played() - least;
  const bool tight = least < SafeQueue(*stream);
  rest_ = std::clamp<Seconds>(Seconds(1.0 * spare / device_.rate),
                              tight ? kChunk : FillInterval(stream->welcome.lead), kLongestRest);
}

bool Playout::quiet() const {
  return !segment_ && (!card_.ready() || clock_.Now() >= card_.TimeOf(port_.ring.written()));
}

void Playout::ReadStamps() {
  while (const std::optional<Stamp> stamp = port_.stamps.Pop()) {
    // The rest of a run is as late as its first, which would look like a step of the card's clock.
    if (!callback_size_.Add(*stamp)) continue;
    const std::optional<Seconds> jump = card_.Add(stamp->first_frame, stamp->sounds_at);
    if (jump > kSmallestGap && segment_) {
      segment_->interrupted = true;
      ++underruns_;
    }
  }
}

// Starts a segment on the first whole tick that there is still time to render.
void Playout::StartSegment(TimelineStream& stream) {
  const int64_t earliest = std::max(port_.ring.written(), port_.ring.played() + SafeQueue(stream));
  const TimelineTime due = stream.DueAt(card_.TimeOf(earliest));
  const Tick tick = std::chrono::ceil<Ticks>(due);
  if (!stream.replica.MoveTo(tick)) return;

  Channels channels = stream.welcome.channels;
  if (device_.wiring.fold_to) channels.fold_to = device_.wiring.fold_to;
  if (std::exchange(rendered_scene_, stream.welcome.scene) != stream.welcome.scene) {
    renderer_.emplace(*rendered_scene_, channels);
  }
  segment_.emplace(Segment{.resampler = Resampler(channels.count(), device_.rate),
                           .servo = Servo(SteadySpeed(stream)),
                           .fade = -CrossfadingRenderer::kBreak / kQuickFade});
  const int64_t first = earliest + FramesIn(tick - due);
  const bool took_too_long = first < port_.ring.played() + callback_size_.frames();
  if (took_too_long) return segment_.reset();
  port_.ring.WriteSilenceUntil(first);
}

bool Playout::NeedsChunk(const TimelineStream& stream) const {
  const int64_t queued = port_.ring.written() - port_.ring.played();
  const EngineReplica& replica = stream.replica;
  const bool known = replica.now() + kChunk + kReadAhead <= replica.known_until();
  return queued < (known ? kLongestQueue : LeastQueue(stream));
}

void Playout::RenderChunk(TimelineStream& stream) {
  const LocalTime began = clock_.Now();
  Segment& segment = *segment_;
  Renderer& renderer = renderer_->renderer();
  const bool unheard = segment.fade <= 0;
  renderer.LimitVoices({limiter_.most_voices(), unheard});

  const TimelineTime due = stream.DueAt(card_.TimeOf(port_.ring.written()));
  segment.behind = Seconds(due - stream.replica.now()) +
                   Seconds(segment.resampler.frames_in_hand() / kSampleRate);
  ConsiderFadingOut(stream);
  Resample(stream);
  FadeAndWire();
  const bool in_time = port_.ring.Write(wired_);

  limiter_.Add(clock_.Now() - began, kChunk, renderer.voices_sounding(), renderer.voices_shed());
  // To be late with the silence before a segment only puts its start off.
  if (!in_time && !unheard) ++underruns_;
  if (!in_time || (segment.fading_out && segment.fade <= 0)) segment_.reset();
}

void Playout::Resample(TimelineStream& stream) {
  const size_t size = chunk_.size() / kSpeedsPerChunk;
  for (int piece = 0; piece < kSpeedsPerChunk; ++piece) {
    const double speed = segment_->servo.Steer(SteadySpeed(stream), segment_->behind,
                                               Seconds(kChunk) / kSpeedsPerChunk);
    segment_->resampler.Read(
        speed, [&] { return renderer_->Next(stream.replica); },
        std::span(chunk_).subspan(piece * size, size));
  }
}

void Playout::ConsiderFadingOut(const TimelineStream& stream) {
  const Seconds tolerated = segment_->interrupted ? kSmallestGap : kLargestSteered;
  segment_->interrupted = false;
  if (stopping_ || std::chrono::abs(segment_->behind) > tolerated) {
    segment_->fading_out = kQuickFade;
  } else if (stream.ended() && !segment_->fading_out) {
    segment_->fading_out = kFarewellFade;
  }
}

void Playout::FadeAndWire() {
  const std::vector<int>& outputs = device_.wiring.outputs;
  const int width = port_.ring.channels();
  const Seconds length = segment_->fading_out ? -*segment_->fading_out : kQuickFade;
  const double change = 1 / (length.count() * device_.rate);
  const float* sample = chunk_.data();
  const bool steady = segment_->fade == 1 && change > 0;
  for (int64_t frame = 0; frame < chunk_frames_; ++frame) {
    if (!steady) segment_->fade = std::min(segment_->fade + change, 1.0);
    const float gain = steady ? 1 : FadeCurve(segment_->fade);
    for (const int output : outputs) {
      // Between two samples at full scale, the wave may be above it.
      wired_[frame * width + output] = std::clamp(gain * *sample++, -1.0F, 1.0F);
    }
  }
}

// Half of the lead is for the network to be late in, and the rest for this thread.
int64_t Playout::SafeQueue(const TimelineStream& stream) const {
  const Ticks lead = stream.welcome.lead;
  const int64_t fair_share = FramesIn(Seconds(lead) / 2 - InDevice() - stream.trim.latency);
  const int64_t bare = callback_size_.frames() + FramesIn(2 * FillInterval(lead));
  return std::min(std::max(std::min(fair_share, FramesIn(lead / 2)), bare), kLongestQueue);
}

// With a large buffer, the safe queue reaches past blocks that are on time. As long as they come,
// it is enough to be ready a little before each callback.
int64_t Playout::LeastQueue(const TimelineStream& stream) const {
  const Ticks lead = stream.welcome.lead;
  const int64_t safe = SafeQueue(stream);
  if (stream.replica.now() > stream.replica.known_until() + lead / 4) return safe;
  const Seconds in_device = InDevice();
  const Seconds to_callback = std::max(in_device - callback_size_.delay(), Seconds(0));
  const int64_t in_time = callback_size_.frames() + FramesIn(FillInterval(lead) - to_callback);
  const int64_t known = FramesIn(kLeadInHand * Seconds(lead) - in_device - stream.trim.latency);
  return std::min(safe, std::max(in_time, known));
}

// How long the device has sound for.
Seconds Playout::InDevice() const { return card_.TimeOf(port_.ring.played()) - clock_.Now(); }

int64_t Playout::FramesIn(Seconds span) const { return std::llround(span.count() * device_.rate); }

double Playout::SteadySpeed(const TimelineStream& stream) const {
  return stream.fix->rate * card_.pace();
}

void Playout::Describe(const TimelineStream& stream, Report& report) {
  report.render_load = limiter_.load();
  if (!segment_ || segment_->fade <= 0) return;
  report.state = Report::State::kLive;
  report.sync_error = std::chrono::abs(segment_->behind) + card_.uncertainty();
  report.levels = renderer_->renderer().TakePeaks();
  report.voices_shed = renderer_->renderer().voices_shed();
  if (report.voices_shed > 0) {
    report.problems.emplace_back(
        "this computer cannot keep up, so its quietest voices are left out. Give it a smaller "
        "group, or the scene fewer voices");
  }
  if (!card_.settled() || !stream.fix->settled) return;
  report.drift_ppm = (1 / SteadySpeed(stream) - 1) * 1e6;
  if (std::abs(report.drift_ppm) > kHealthyDriftPpm + kDriftAccuracyPpm) {
    report.problems.push_back(absl::StrCat("its sound card's clock is more than ", kHealthyDriftPpm,
                                           " ppm off the server's. Check the card's clock source"));
  }
}

}  // namespace temblor::node
