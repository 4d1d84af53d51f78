#include "base/sound_file.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include <fcntl.h>
#include <sndfile.h>
#include <unistd.h>

#include "base/log.h"
#include "base/sound_file_type.h"
#include "base/wav_header.h"

namespace temblor {

// Where libsndfile's bytes go: behind a header of ours, if there is one. It also keeps the first
// error, which libsndfile may pass over.
struct SoundOutput {
  int descriptor = -1;
  int64_t header_bytes = 0;
  int64_t position = 0;  // As libsndfile sees them, from the header's end.
  int64_t size = 0;
  int64_t descriptor_position = 0;
  int error = 0;

  // Gives how much was written. It seeks only if it must, so a pipe will often do.
  int64_t WriteAt(int64_t at, string_view bytes) {
    if (at != descriptor_position && lseek(descriptor, at, SEEK_SET) < 0) return Fail(0);
    descriptor_position = at;
    while (!bytes.empty()) {
      const ssize_t written = write(descriptor, bytes.data(), bytes.size());
      if (written < 0 && errno == EINTR) continue;
      if (written < 0) return Fail(descriptor_position - at);
      descriptor_position += written;
      bytes.remove_prefix(written);
    }
    return descriptor_position - at;
  }

  int64_t Fail(int64_t result) {
    if (error == 0) error = errno;
    return result;
  }

  static SoundOutput& Of(void* user) { return *static_cast<SoundOutput*>(user); }
};

namespace {

constexpr SF_VIRTUAL_IO kSoundOutputCalls = {
    .get_filelen = [](void* user) -> sf_count_t { return SoundOutput::Of(user).size; },
    .seek = [](sf_count_t offset, int whence, void* user) -> sf_count_t {
      SoundOutput& out = SoundOutput::Of(user);
      return out.position = offset + (whence == SEEK_CUR   ? out.position
                                      : whence == SEEK_END ? out.size
                                                           : 0);
    },
    .read = [](void*, sf_count_t, void*) -> sf_count_t { return 0; },
    .write = [](const void* bytes, sf_count_t count, void* user) -> sf_count_t {
      SoundOutput& out = SoundOutput::Of(user);
      count = out.WriteAt(out.header_bytes + out.position,
                          {static_cast<const char*>(bytes), static_cast<size_t>(count)});
      out.position += count;
      out.size = std::max(out.size, out.position);
      return count;
    },
    .tell = [](void* user) -> sf_count_t { return SoundOutput::Of(user).position; }};

int LibsndfileFormat(const SoundFileType& type, const SoundFileFormat& format) {
  if (type.samples == SoundFileType::Samples::kLossy) return type.code;
  if (format.is_float()) return type.code | SF_FORMAT_FLOAT;
  return type.code | (format.sample_bytes() == 2 ? SF_FORMAT_PCM_16 : SF_FORMAT_PCM_24);
}

}  // namespace

struct SoundFileWriter::File {
  SoundFileType type;
  SoundFileFormat format;
  SoundOutput output;
  SNDFILE* sound = nullptr;
  Frames in_header{};

  bool is_wav() const { return type.header != SoundFileType::Header::kLibsndfile; }

  void WriteWavHeader(Frames frames) {
    output.header_bytes =
        output.WriteAt(0, WavHeader(format, frames, type.header == SoundFileType::Header::kRf64));
    in_header = frames;
  }

  void UpdateWavHeader() {
    const Frames written(output.size / format.BytesOf(Frames(1)));
    if (written != in_header) WriteWavHeader(written);
  }

  absl::Status Close() {
    int failure = 0;
    if (sound != nullptr) {
      if (is_wav()) UpdateWavHeader();
      failure = sf_close(std::exchange(sound, nullptr));
    }
    if (output.descriptor >= 0 && close(std::exchange(output.descriptor, -1)) != 0) output.Fail(0);
    return Outcome("finish", failure);
  }

  // `failure` is libsndfile's.
  absl::Status Outcome(string_view verb, int failure) const {
    if (output.error == 0 && failure == 0) return absl::OkStatus();
    return absl::DataLossError(
        absl::StrCat("cannot ", verb, " the sound file: ",
                     output.error != 0 ? std::strerror(output.error) : sf_error_number(failure)));
  }
};

void SoundFileWriter::Closer::operator()(File* file) const {
  file->Close().IgnoreError();
  delete file;
}

absl::StatusOr<SoundFileWriter> SoundFileWriter::Open(const std::filesystem::path& path,
                                                      const SoundFileFormat& format,
                                                      std::filesystem::path name) {
  if (name.empty()) name = path;
  ASSIGN_OR_RETURN(const SoundFileType type, SoundFileType::Of(name));
  const absl::StatusOr<SoundFileFormat> fitted = type.Fit(format);
  if (!fitted.ok()) return Within(name.string(), fitted.status());
  if (type.implies_surround && format.channels > 2) {
    Log("sound", "players take ", format.channels, " channels of ", type.name,
        " for surround sound; a .wav file gives them no positions");
  }

  const auto failed = [&](const char* why) {
    return absl::FailedPreconditionError(absl::StrCat("cannot write ", name.string(), ": ", why));
  };
  SoundFileWriter writer;
  writer.file_.reset(new File{type, *fitted});
  File& file = *writer.file_;
  file.output.descriptor = path == "-"
                               ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                               : open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (file.output.descriptor < 0) return failed(std::strerror(errno));
  if (file.is_wav()) file.WriteWavHeader(format.length.value_or(Frames(0)));

  SF_INFO info{.samplerate = kSampleRate,
               .channels = format.channels,
               .format = LibsndfileFormat(type, *fitted)};
  SF_VIRTUAL_IO calls = kSoundOutputCalls;
  file.sound = sf_open_virtual(&calls, SFM_WRITE, &info, &file.output);
  if (file.sound == nullptr) return failed(sf_strerror(nullptr));
  // The peak chunk costs time and holds the date, so that equal sound would give unequal files.
  sf_command(file.sound, SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
  return writer;
}

absl::Status SoundFileWriter::Write(std::span<const float> interleaved) {
  const auto count = static_cast<sf_count_t>(interleaved.size());
  if (file_->type.ends_at_4_gib &&
      file_->output.size + count * file_->format.sample_bytes() > UINT32_MAX) {
    return absl::OutOfRangeError(
        absl::StrCat("the sound file is full: ", file_->type.name, " holds at most 4 GiB"));
  }
  const bool whole = sf_write_float(file_->sound, interleaved.data(), count) == count;
  return file_->Outcome("write", whole ? 0 : std::max<int>(sf_error(file_->sound), SF_ERR_SYSTEM));
}

void SoundFileWriter::UpdateHeader() {
  if (file_->is_wav()) return file_->UpdateWavHeader();
  // The lossy types are streams, which need none.
  if (file_->type.samples == SoundFileType::Samples::kLossy) return;
  sf_command(file_->sound, SFC_UPDATE_HEADER_NOW, nullptr, 0);
}

absl::Status SoundFileWriter::Close() { return file_->Close(); }

}  // namespace temblor
