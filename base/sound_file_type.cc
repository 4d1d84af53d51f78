#include "base/sound_file_type.h"

#include <map>

#include <sndfile.h>

#include "base/file_endings.h"
#include "base/wav_header.h"

namespace temblor {
namespace {

const std::map<std::string, SoundFileType>& SoundFileTypes() {
  using Header = SoundFileType::Header;
  using Samples = SoundFileType::Samples;
  constexpr int kBare = SF_FORMAT_RAW | SF_ENDIAN_LITTLE;
  constexpr SoundFileType kWav{"WAV", kBare, Header::kWav};
  constexpr SoundFileType kRaw{"raw sound", kBare};
  constexpr SoundFileType kAu{"AU", SF_FORMAT_AU};
  constexpr SoundFileType kAiff{.name = "AIFF",
                                .code = SF_FORMAT_AIFF,
                                .samples = Samples::kPcm24ByDefault,
                                .ends_at_4_gib = true};
  // Vorbis and Opus take more channels for surround sound, and may keep only the bass of one.
  const auto lossy = [](const char* name, int code) {
    return SoundFileType{
        .name = name, .code = code, .samples = Samples::kLossy, .most_channels = 2};
  };
  static const std::map<std::string, SoundFileType> types = {
      {".wav", kWav},
      {".wave", kWav},
      {".bwf", kWav},
      {".rf64", {"RF64", kBare, Header::kRf64}},
      {".w64", {"Wave64", SF_FORMAT_W64}},
      {".aiff", kAiff},
      {".aif", kAiff},
      {".aifc", {.name = "AIFF-C", .code = SF_FORMAT_AIFF, .ends_at_4_gib = true}},
      {".caf", {"CAF", SF_FORMAT_CAF}},
      {".au", kAu},
      {".snd", kAu},
      {".raw", kRaw},
      {".pcm", kRaw},
      {".flac",
       {.name = "FLAC",
        .code = SF_FORMAT_FLAC,
        .samples = Samples::kOnlyPcm,
        .most_channels = 8,
        .implies_surround = true}},
      {".ogg", lossy("Ogg Vorbis", SF_FORMAT_OGG | SF_FORMAT_VORBIS)},
      {".oga", lossy("Ogg Vorbis", SF_FORMAT_OGG | SF_FORMAT_VORBIS)},
      {".opus", lossy("Opus", SF_FORMAT_OGG | SF_FORMAT_OPUS)},
      {".mp3", lossy("MP3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III)}};
  return types;
}

}  // namespace

absl::StatusOr<SoundFileType> SoundFileType::Of(const std::filesystem::path& file_name) {
  RETURN_IF_ERROR(CheckEnding(file_name, FileKind::kSound));
  const auto found =
      SoundFileTypes().find(KindOf(file_name) == FileKind::kSound ? EndingOf(file_name) : ".wav");
  if (found != SoundFileTypes().end()) return found->second;
  return Invalid(file_name.string(), ": Temblor cannot write ", EndingOf(file_name),
                 " files; use .wav, .w64, .aiff, .caf, .flac, .ogg, .opus or .mp3");
}

absl::StatusOr<SoundFileFormat> SoundFileType::Fit(SoundFileFormat format) const {
  using Encoding = SoundFileFormat::Encoding;
  if (format.channels > most_channels) {
    return Invalid(name, " is written with at most ", most_channels, " channels, and this has ",
                   format.channels, "; mix them down, choose a group, or use .wav");
  }
  if (samples == Samples::kLossy && format.encoding) {
    return Invalid(name, " has an encoding of its own, so none can be chosen");
  }
  if (samples == Samples::kOnlyPcm && format.encoding == Encoding::kFloat) {
    return Invalid(name, " cannot hold float samples; use pcm24 or pcm16");
  }
  if (!format.encoding) {
    format.encoding = samples == Samples::kFloatByDefault ? Encoding::kFloat : Encoding::kPcm24;
  }
  if (ends_at_4_gib && format.BytesOf(format.length.value_or(Frames(0))) > kMaxRiffDataBytes) {
    return Invalid(name, " holds at most 4 GiB, which is ",
                   kMaxRiffDataBytes / format.BytesOf(Frames(kSampleRate)),
                   " s of this; use .wav, .w64 or .caf");
  }
  return format;
}

}  // namespace temblor
