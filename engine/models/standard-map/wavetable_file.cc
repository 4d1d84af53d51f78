#include "engine/models/standard-map/wavetable_file.h"

#include <numeric>

#include "engine/core/names.h"

namespace temblor::standard_map {
namespace {

constexpr size_t kMaxFrames = 256;  // As in Serum. They take 46 MB.
constexpr char kFrameSize[] = "wavetable_frame_size";

double MeanOf(std::span<const float> samples) {
  return std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
}

// Pieces of one long cycle lie above and below its middle, whereas frames each swing about it.
bool LooksLikeOneCycle(std::span<const float> samples, size_t size) {
  const double mean = MeanOf(samples);
  double power = 0;
  for (const float sample : samples) power += (sample - mean) * (sample - mean);
  double power_of_offsets = 0;
  for (size_t first = 0; first < samples.size(); first += size) {
    const double offset = MeanOf(samples.subspan(first, size)) - mean;
    power_of_offsets += static_cast<double>(size) * offset * offset;
  }
  return power_of_offsets > power / 2;
}

}  // namespace

absl::StatusOr<Frames> LoadFrames(const ModelSource& source, ModelInfo& own) {
  const std::string& file = source.parameters["wavetable"].file;
  if (file.empty()) return Frames();
  ASSIGN_OR_RETURN(const Clip clip, FindClip(source.assets, file));
  const size_t length = clip.samples.size();
  const size_t size = source.parameters.Integer(kFrameSize);
  const size_t count = size > 0 && length % size == 0 ? length / size : 1;
  const std::string as_one = absl::StrCat("set ", kFrameSize, " = 0 if it is one cycle");
  if (count > kMaxFrames) {
    return Invalid(file, ": it has ", count, " frames of ", size, " samples, and ", kMaxFrames,
                   " are allowed; ", as_one);
  }
  const std::string subject = absl::StrCat(source.name, ".wavetable: ", Quoted(file));
  if (size > 0 && length > size && count == 1) {
    own.warnings.push_back(absl::StrCat(subject, " plays as one cycle, since its ", length,
                                        " samples are no whole number of frames of ", size,
                                        "; give the length of a frame, or ", as_one));
  } else if (count > 1 && LooksLikeOneCycle(clip.samples, size)) {
    own.warnings.push_back(absl::StrCat(subject, " plays as ", count, " frames of ", size,
                                        " samples, but they look like parts of a cycle; ", as_one));
  }
  absl::StatusOr<std::vector<Wavetable>> frames = Wavetable::FromSound(clip.samples, count);
  RETURN_IF_ERROR(Within(file, frames.status()));
  return std::make_shared<const std::vector<Wavetable>>(*std::move(frames));
}

}  // namespace temblor::standard_map
