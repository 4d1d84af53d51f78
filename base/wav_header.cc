#include "base/wav_header.h"

#include "engine/core/status.h"

namespace temblor {
namespace {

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

std::string FormatChunk(const SoundFileFormat& format) {
  constexpr uint16_t kPcmTag = 1;
  constexpr uint16_t kFloatTag = 3;
  const auto frame_bytes = static_cast<uint16_t>(format.BytesOf(Frames(1)));
  const std::string fields =
      Packed(format.is_float() ? kFloatTag : kPcmTag, static_cast<uint16_t>(format.channels),
             uint32_t{kSampleRate}, uint32_t{kSampleRate} * frame_bytes, frame_bytes,
             static_cast<uint16_t>(8 * format.sample_bytes()));
  // Every format but PCM says how many more bytes follow.
  return Chunk("fmt ", format.is_float() ? fields + Packed(uint16_t{0}) : fields);
}

// EBU Tech 3285. The date is left blank, so that equal sound gives equal files.
std::string BroadcastChunk(const SoundFileFormat& format) {
  constexpr size_t kOriginatorAt = 256;
  constexpr size_t kTimeReferenceAt = 338;
  constexpr size_t kBextBytes = 602;
  std::string fields = format.description;
  fields.resize(kOriginatorAt);
  fields += "Temblor";
  fields.resize(kTimeReferenceAt);
  fields += Packed(int64_t{format.first_frame.time_since_epoch().count()}, /*version*/ uint16_t{1});
  fields.resize(kBextBytes);
  return Chunk("bext", fields);
}

}  // namespace

std::string WavHeader(const SoundFileFormat& format, Frames frames, bool always_rf64) {
  const int64_t data_bytes = format.BytesOf(frames);
  const bool rf64 = always_rf64 || data_bytes > kMaxRiffDataBytes;
  const auto size = [&](int64_t value) {
    return Packed(rf64 ? UINT32_MAX : static_cast<uint32_t>(value));
  };
  const std::string chunks = absl::StrCat(
      FormatChunk(format), format.is_float() ? Chunk("fact", size(frames.count())) : "",
      BroadcastChunk(format), "data", size(data_bytes));

  // EBU Tech 3306: RF64's sizes are in a first chunk, which is junk until they are needed.
  constexpr size_t kDs64Bytes = 28;
  const bool may_grow =
      rf64 || !format.length || format.BytesOf(*format.length) > kMaxRiffDataBytes;
  std::string first = may_grow ? Chunk("JUNK", std::string(kDs64Bytes, '\0')) : "";
  const auto riff_bytes = static_cast<int64_t>(4 + first.size() + chunks.size()) + data_bytes;
  if (rf64)
    first = Chunk("ds64", Packed(riff_bytes, data_bytes, int64_t{frames.count()}, uint32_t{0}));
  return absl::StrCat(rf64 ? "RF64" : "RIFF", size(riff_bytes), "WAVE", first, chunks);
}

}  // namespace temblor
