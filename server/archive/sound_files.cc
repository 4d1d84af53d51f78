#include "base/wav_header.h"
#include "engine/core/names.h"
#include "server/archive/flac_stream.h"
#include "server/archive/span_files.h"

namespace temblor::server {
namespace {

absl::Status CheckDownloadLength(const Channels& channels, TickSpan span) {
  const auto tick_bytes = static_cast<int64_t>(sizeof(float) * kFramesPerTick * channels.count());
  if (span.length().count() <= kMaxRiffDataBytes / tick_bytes) return absl::OkStatus();
  return Invalid("a download of ", Counted(channels.count(), "channel"), " holds at most ",
                 kMaxRiffDataBytes / tick_bytes / kTickRate / 60,
                 " minutes; choose less, or use `temblor render --session` where the log is");
}

absl::Status RenderSpan(SessionPlayer& player, const Channels& channels, TickSpan span,
                        absl::FunctionRef<absl::Status(std::span<const float>)> take) {
  RETURN_IF_ERROR(CheckDownloadLength(channels, span));
  ASSIGN_OR_RETURN(const auto scene, player.SceneAt(span.from));
  CrossfadingRenderer renderer(scene, channels);
  RETURN_IF_ERROR(player.Seek(span.from, &renderer));
  while (player.engine().now() < span.to) {
    RETURN_IF_ERROR(player.Advance());
    RETURN_IF_ERROR(take(renderer.Render(player.replica())));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status WriteWav(SessionPlayer& player, const Channels& channels, TickSpan span,
                      const ByteSink& sink) {
  std::string piece =
      WavHeader({.channels = channels.count(), .first_frame = span.from, .length = span.length()},
                span.length());
  RETURN_IF_ERROR(RenderSpan(player, channels, span, [&](std::span<const float> frames) {
    piece.append(reinterpret_cast<const char*>(frames.data()), frames.size_bytes());
    return piece.size() >= kPieceBytes ? sink(std::exchange(piece, {})) : absl::OkStatus();
  }));
  return sink(piece);
}

absl::Status WriteFlac(SessionPlayer& player, const Channels& channels, TickSpan span,
                       const ByteSink& sink) {
  ASSIGN_OR_RETURN(FlacStream flac, FlacStream::Open(channels.count(), span.length()));
  RETURN_IF_ERROR(RenderSpan(player, channels, span, [&](std::span<const float> frames) {
    RETURN_IF_ERROR(flac.Write(frames));
    // Silence takes few bytes, and its reader should not wait for many.
    const bool due = flac.waiting_bytes() >= kPieceBytes ||
                     (flac.waiting_bytes() > 0 && Count(player.engine().now()) % kTickRate == 0);
    return due ? sink(flac.Take()) : absl::OkStatus();
  }));
  RETURN_IF_ERROR(flac.Close());
  return sink(flac.Take());
}

}  // namespace temblor::server
