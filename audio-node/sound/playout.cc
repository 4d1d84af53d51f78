#include "audio-node/sound/playout.h"

#include <algorithm>

#include "audio-node/sound/chunk_size.h"
#include "audio-node/sound/playout_report.h"

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

constexpr int kChunksPerFill = 100;

constexpr Seconds kSessionEndFade = 500ms;

// An error is steered away, unless that would take more than a quarter of a minute. Then the sound
// dips and comes back at the right time, as it also does when the card has broken it anyway.
constexpr Seconds kLargestSteered = 50ms;
constexpr Seconds kSmallestGap = 1ms;

}  // namespace

Playout::Playout(CallbackQueues& queues, OpenDevice device, std::vector<int> opened_for,
                 const Clock& clock)
    : queues_(queues),
      device_(std::move(device)),
      opened_for_(std::move(opened_for)),
      clock_(clock),
      card_(device_.rate),
      callback_size_(device_.rate),
      buffering_(device_.rate, queues.ring, card_, callback_size_, clock),
      fader_(device_, DriftCorrector::ChunkFrames(device_.rate)) {}

void Playout::Fill(TimelineStream* stream) {
  ReadTimestamps();
  sleep_time_ = BufferingPolicy::kDefaultSleep;
  if (stream == nullptr || !stream->ready() || !card_.ready()) return;
  if (!segment_ && !stopping_ && !stream->ended()) StartSegment(*stream);
  for (int i = 0; i < kChunksPerFill && segment_ && buffering_.NeedsChunk(*stream); ++i) {
    RenderChunk(*stream);
  }
  sleep_time_ = buffering_.SleepTime(*stream);
}

bool Playout::idle() const {
  return !segment_ && (!card_.ready() || clock_.Now() >= card_.TimeOf(queues_.ring.written()));
}

void Playout::ReadTimestamps() {
  while (const std::optional<CallbackTimestamp> timestamp = queues_.timestamps.Pop()) {
    // The rest of a run is as late as its first, which would look like a step of the card's clock.
    if (!callback_size_.Add(*timestamp)) continue;
    const std::optional<Seconds> jump = card_.Add(timestamp->first_frame, timestamp->sounds_at);
    if (jump > kSmallestGap && segment_) {
      interrupted_ = true;
      ++underruns_;
    }
  }
}

// Starts a segment on the first whole tick that there is still time to render.
void Playout::StartSegment(TimelineStream& stream) {
  const int64_t earliest =
      std::max(queues_.ring.written(), queues_.ring.played() + buffering_.SafeQueue(stream));
  const TimelineTime due = stream.DueAt(card_.TimeOf(earliest));
  const Tick tick = std::chrono::ceil<Ticks>(due);
  if (!stream.replica.MoveTo(tick)) return;

  if (!Fits(stream)) return;
  Channels channels = stream.channels();
  if (device_.wiring.fold_to) channels.fold_to = device_.wiring.fold_to;
  if (std::exchange(rendered_scene_, stream.scene()) != stream.scene()) {
    renderer_.emplace(rendered_scene_, channels).FollowNewOrder();
  }
  segment_.emplace(channels.count(), device_.rate, SteadySpeed(stream));
  interrupted_ = false;
  fader_.FadeIn(CrossfadingRenderer::kBreak);
  const int64_t first = earliest + FramesIn(tick - due, device_.rate);
  const bool took_too_long = first < queues_.ring.played() + callback_size_.frames();
  if (took_too_long) return segment_.reset();
  queues_.ring.WriteSilenceUntil(first);
}

void Playout::RenderChunk(TimelineStream& stream) {
  const LocalTime began = clock_.Now();
  const bool unheard = fader_.silent();
  renderer_->renderer().LimitVoices({limiter_.most_voices(), unheard});

  segment_->Measure(stream.DueAt(card_.TimeOf(queues_.ring.written())), stream.replica.now());
  ConsiderFadingOut(stream);
  const std::span<const float> chunk = segment_->Read(SteadySpeed(stream), [&] {
    stream.replica.Advance();
    return renderer_->Render(stream.replica);
  });
  const bool in_time = queues_.ring.Write(fader_.Apply(chunk));

  const Renderer& renderer = renderer_->renderer();
  limiter_.Add(clock_.Now() - began, kChunk, renderer.voices_sounding(), renderer.voices_shed());
  // To be late with the silence before a segment only puts its start off.
  if (!in_time && !unheard) ++underruns_;
  if (!in_time || (fader_.fading_out() && fader_.silent())) segment_.reset();
}

void Playout::ConsiderFadingOut(const TimelineStream& stream) {
  const Seconds tolerated = interrupted_ ? kSmallestGap : kLargestSteered;
  interrupted_ = false;
  if (stopping_ || std::chrono::abs(segment_->behind()) > tolerated || !Fits(stream)) {
    fader_.FadeOut(OutputFader::kQuickFade);
  } else if (stream.ended() && !fader_.fading_out()) {
    fader_.FadeOut(kSessionEndFade);
  }
}

bool Playout::Fits(const TimelineStream& stream) {
  if (std::exchange(fitted_scene_, stream.scene()) == stream.scene()) return fits_;
  const std::vector<int> outputs = UsualOutputs(*fitted_scene_, stream.channels());
  const std::optional<int> folded = device_.wiring.fold_to;
  fits_ = outputs == opened_for_ || (folded && std::ssize(outputs) > *folded);
  return fits_;
}

double Playout::SteadySpeed(const TimelineStream& stream) const {
  return stream.fix->rate * card_.period_ratio();
}

void Playout::Describe(const TimelineStream& stream, Report& report) {
  report.render_load = limiter_.load();
  if (!segment_ || fader_.silent()) return;
  report.state = Report::State::kLive;
  report.sync_error = std::chrono::abs(segment_->behind()) + card_.uncertainty();
  ReportRendering(renderer_->renderer(), report);
  if (card_.settled() && stream.fix->settled) ReportDrift(SteadySpeed(stream), report);
}

}  // namespace temblor::node
