#include "base/sound_file.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numeric>

#include <sndfile.h>

namespace temblor {
namespace {

constexpr int64_t kLargestWav = (int64_t{1} << 32) - (1 << 16);

struct SampleType {
  int format;
  int bytes;
};

SampleType TypeOf(SoundFileFormat::Encoding encoding) {
  if (encoding == SoundFileFormat::Encoding::kPcm16) return {SF_FORMAT_PCM_16, 2};
  if (encoding == SoundFileFormat::Encoding::kPcm24) return {SF_FORMAT_PCM_24, 3};
  return {SF_FORMAT_FLOAT, 4};
}

void DescribeBroadcast(SNDFILE* file, const SoundFileFormat& format) {
  SF_BROADCAST_INFO info{};
  std::snprintf(info.description, sizeof info.description, "%s", format.description.c_str());
  std::snprintf(info.originator, sizeof info.originator, "Temblor");
  const auto first = static_cast<uint64_t>(format.first_frame.time_since_epoch().count());
  info.time_reference_low = static_cast<uint32_t>(first);
  info.time_reference_high = static_cast<uint32_t>(first >> 32);
  sf_command(file, SFC_SET_BROADCAST_INFO, &info, sizeof info);
}

}  // namespace

void SoundFileWriter::Closer::operator()(SNDFILE* file) const { sf_close(file); }

absl::StatusOr<SoundFileWriter> SoundFileWriter::Open(const std::filesystem::path& path,
                                                      const SoundFileFormat& format) {
  const SampleType type = TypeOf(format.encoding);
  const bool fits =
      format.length && format.length->count() * format.channels * type.bytes < kLargestWav;
  SF_INFO info{.samplerate = kSampleRate,
               .channels = format.channels,
               .format = (fits ? SF_FORMAT_WAV : SF_FORMAT_RF64) | type.format};
  SNDFILE* file = sf_open(path.c_str(), SFM_WRITE, &info);
  if (file == nullptr) {
    return absl::FailedPreconditionError(
        absl::StrCat("cannot write ", path.string(), ": ", sf_strerror(nullptr)));
  }
  // The peak chunk costs time and holds the date, so that equal sound would give unequal files.
  // RF64 has none to begin with, and asking to remove it there adds one.
  if (fits) {
    sf_command(file, SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
  } else {
    sf_command(file, SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);
  }
  DescribeBroadcast(file, format);
  return SoundFileWriter(file);
}

absl::Status SoundFileWriter::Write(std::span<const float> interleaved) {
  const auto count = static_cast<sf_count_t>(interleaved.size());
  if (sf_write_float(file_.get(), interleaved.data(), count) == count) return absl::OkStatus();
  return absl::DataLossError(
      absl::StrCat("cannot write the sound file: ", sf_strerror(file_.get())));
}

void SoundFileWriter::UpdateHeader() { sf_command(file_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0); }

absl::Status SoundFileWriter::Close() {
  const int error = file_ ? sf_close(file_.release()) : 0;
  if (error == 0) return absl::OkStatus();
  return absl::DataLossError(
      absl::StrCat("cannot finish the sound file: ", sf_error_number(error)));
}

}  // namespace temblor
