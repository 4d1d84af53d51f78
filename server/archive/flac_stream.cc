#include "server/archive/flac_stream.h"

#include <utility>

#include <sndfile.h>

#include "base/sound_file_type.h"

namespace temblor::server {

struct FlacStream::Encoder {
  Encoder() = default;
  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;
  ~Encoder() { Close(); }

  int Close() { return file == nullptr ? 0 : sf_close(std::exchange(file, nullptr)); }

  // As it closes, libsndfile goes back to complete the header. That is dropped.
  sf_count_t Append(const void* bytes, sf_count_t count) {
    if (position == size) {
      waiting.append(static_cast<const char*>(bytes), count);
      size += count;
    }
    position += count;
    return count;
  }

  // The header counts the frames in the 36 bits that end with its 26th byte.
  void WriteLength() {
    constexpr size_t kLastByte = 25;
    for (size_t byte = 0; byte < 5; ++byte) {
      char& stored = waiting[kLastByte - byte];
      stored = static_cast<char>(stored | (length.count() >> (8 * byte)));
    }
  }

  static Encoder& Of(void* user) { return *static_cast<Encoder*>(user); }

  Frames length{};
  SNDFILE* file = nullptr;
  std::string waiting;
  sf_count_t position = 0;
  sf_count_t size = 0;
};

absl::StatusOr<FlacStream> FlacStream::Open(int channels, Frames length) {
  ASSIGN_OR_RETURN(const SoundFileType type, SoundFileType::Of("sound.flac"));
  RETURN_IF_ERROR(type.Fit({.channels = channels}).status());
  SF_VIRTUAL_IO calls = {.get_filelen = [](void* user) { return Encoder::Of(user).size; },
                         .seek = [](sf_count_t to, int whence, void* user) -> sf_count_t {
                           return whence == SEEK_SET ? Encoder::Of(user).position = to : -1;
                         },
                         .read = [](void*, sf_count_t, void*) -> sf_count_t { return 0; },
                         .write = [](const void* bytes, sf_count_t count,
                                     void* user) { return Encoder::Of(user).Append(bytes, count); },
                         .tell = [](void* user) { return Encoder::Of(user).position; }};
  SF_INFO info{
      .samplerate = kSampleRate, .channels = channels, .format = type.code | SF_FORMAT_PCM_24};
  FlacStream stream;
  stream.encoder_ = std::make_shared<Encoder>();
  Encoder& encoder = *stream.encoder_;
  encoder.length = length;
  encoder.file = sf_open_virtual(&calls, SFM_WRITE, &info, &encoder);
  if (encoder.file == nullptr)
    return absl::InternalError(absl::StrCat("cannot encode FLAC: ", sf_strerror(nullptr)));
  sf_command(encoder.file, SFC_UPDATE_HEADER_NOW, nullptr, 0);
  constexpr size_t kHeaderBytes = 42;
  if (encoder.waiting.size() < kHeaderBytes) return absl::InternalError("FLAC has no header");
  encoder.WriteLength();
  return stream;
}

absl::Status FlacStream::Write(std::span<const float> interleaved) {
  const sf_count_t count = std::ssize(interleaved);
  if (sf_write_float(encoder_->file, interleaved.data(), count) == count) return absl::OkStatus();
  return absl::InternalError(absl::StrCat("cannot encode FLAC: ", sf_strerror(encoder_->file)));
}

absl::Status FlacStream::Close() {
  return encoder_->Close() == 0 ? absl::OkStatus() : absl::InternalError("cannot finish the FLAC");
}

size_t FlacStream::waiting_bytes() const { return encoder_->waiting.size(); }

std::string FlacStream::Take() { return std::exchange(encoder_->waiting, {}); }

}  // namespace temblor::server
