#include "base/wav_header.h"
#include "engine/core/names.h"
#include "server/archive/span_files.h"

namespace temblor::server {
namespace {

constexpr size_t kPieceBytes = 128 << 10;

}  // namespace

absl::Status WriteWav(SessionPlayer& player, const Channels& channels, TickSpan span,
                      const ByteSink& sink) {
  const auto tick_bytes = static_cast<int64_t>(sizeof(float) * kFramesPerTick * channels.count());
  if (span.length().count() > kMaxRiffDataBytes / tick_bytes) {
    return Invalid("a download of ", Counted(channels.count(), "channel"), " holds at most ",
                   kMaxRiffDataBytes / tick_bytes / kTickRate / 60,
                   " minutes; choose less, or use `temblor render --session`");
  }
  ASSIGN_OR_RETURN(const auto scene, player.SceneAt(span.from));
  CrossfadingRenderer renderer(scene, channels);
  RETURN_IF_ERROR(player.Seek(span.from, &renderer));
  std::string piece =
      WavHeader({.channels = channels.count(), .first_frame = span.from, .length = span.length()},
                span.length());
  while (player.engine().now() < span.to) {
    if (piece.size() >= kPieceBytes) RETURN_IF_ERROR(sink(std::exchange(piece, {})));
    RETURN_IF_ERROR(player.Advance());
    const std::span<const float> frames = renderer.Render(player.replica());
    piece.append(reinterpret_cast<const char*>(frames.data()), tick_bytes);
  }
  return sink(piece);
}

}  // namespace temblor::server
