// libsndfile goes back to finish a header, which a stream cannot. Here the length is known
// beforehand.
#include "engine/core/names.h"
#include "server/archive/files.h"

namespace temblor::server {
namespace {

constexpr size_t kPieceBytes = 128 << 10;
constexpr int64_t kMaxWavDataBytes = UINT32_MAX - 1024;

// Little-endian, as the engine requires of its computer.
template <typename... Numbers>
std::string Packed(Numbers... numbers) {
  std::string bytes;
  (bytes.append(reinterpret_cast<const char*>(&numbers), sizeof numbers), ...);
  return bytes;
}

std::string Chunk(const char* name, const std::string& body) {
  return absl::StrCat(name, Packed(static_cast<uint32_t>(body.size())), body);
}

std::string WavHeader(uint16_t channels, TickSpan span, uint32_t data_bytes) {
  constexpr uint16_t kFloatFormat = 3;
  const auto frame_bytes = static_cast<uint16_t>(channels * sizeof(float));
  const std::string format =
      Packed(kFloatFormat, channels, uint32_t{kSampleRate}, uint32_t{kSampleRate} * frame_bytes,
             frame_bytes, uint16_t{32}, uint16_t{0});

  // EBU Tech 3285: all is left blank but the TimeReference.
  constexpr size_t kBextBytes = 602;
  constexpr size_t kTimeReferenceAt = 338;
  std::string broadcast(kBextBytes, '\0');
  broadcast.replace(kTimeReferenceAt, 8, Packed(Frame(span.from).time_since_epoch().count()));

  const std::string chunks =
      absl::StrCat("WAVE", Chunk("fmt ", format), Chunk("fact", Packed(data_bytes / frame_bytes)),
                   Chunk("bext", broadcast), "data", Packed(data_bytes));
  return absl::StrCat("RIFF", Packed(static_cast<uint32_t>(chunks.size() + data_bytes)), chunks);
}

}  // namespace

absl::Status WriteWav(SessionPlayer& player, const Channels& channels, TickSpan span,
                      const ByteSink& sink) {
  std::vector<float> frames(kFramesPerTick * channels.count());
  const auto tick_bytes = static_cast<int64_t>(frames.size() * sizeof(float));
  if (span.length().count() > kMaxWavDataBytes / tick_bytes) {
    return Invalid("a download of ", Counted(channels.count(), "channel"), " holds at most ",
                   kMaxWavDataBytes / tick_bytes / kTickRate / 60,
                   " minutes; choose less, or use `temblor render --session`");
  }
  Renderer renderer(*player.scene(), channels);
  RETURN_IF_ERROR(player.Seek(span.from, &renderer));
  std::string piece = WavHeader(channels.count(), span, span.length().count() * tick_bytes);
  while (player.engine().now() < span.to) {
    if (piece.size() >= kPieceBytes) RETURN_IF_ERROR(sink(std::exchange(piece, {})));
    RETURN_IF_ERROR(player.Advance());
    renderer.Render(player.engine().sound(), frames);
    piece.append(reinterpret_cast<const char*>(frames.data()), tick_bytes);
  }
  return sink(piece);
}

}  // namespace temblor::server
