#include "clients/cli/render/sound_output.h"

#include <algorithm>
#include <thread>

#include "base/files.h"
#include "base/sound_file.h"
#include "clients/cli/render/progress.h"
#include "clients/cli/stop.h"

namespace temblor::cli {
namespace {

// The stages that take turns leave little for more threads to gain.
constexpr int kMostUsefulThreads = 4;

// BS.1770 leaves out the subwoofers. Of AmbiX, W hears all directions alike.
std::vector<bool> CountedForLoudness(const Scene& scene, const Channels& channels) {
  std::vector<bool> counted(channels.count(), !channels.ambisonic_order);
  if (channels.ambisonic_order) counted[0] = true;
  if (channels.mixed_down()) return counted;
  for (size_t i = 0; i < counted.size(); ++i) {
    const SpeakerLocation location = Locate(scene, channels.speakers[i]);
    counted[i] = !scene.rooms[location.room].layout[location.index].subwoofer();
  }
  return counted;
}

}  // namespace

absl::StatusOr<RenderReport> WriteSound(const SoundOutput& output, const Channels& channels,
                                        RenderJob job) {
  const SoundFileFormat format{.channels = job.renderer.channels(),
                               .encoding = output.encoding,
                               .first_frame = output.first,
                               .length = job.length,
                               .description = output.description};
  const std::stop_token stop = StopOnSignal();
  ASSIGN_OR_RETURN(PendingFile file, PendingFile::Create(output.path));
  ASSIGN_OR_RETURN(SoundFileWriter writer, SoundFileWriter::Open(file.path(), format, output.path));
  LoudnessMeter meter(CountedForLoudness(job.scene, channels));
  ProgressBar progress;
  const auto samples = static_cast<double>(Frames(job.length).count() * format.channels);
  double written = 0;
  job.threads = output.threads.value_or(
      std::clamp(static_cast<int>(std::thread::hardware_concurrency()), 1, kMostUsefulThreads));
  job.write = [&](std::span<const float> frames) {
    if (stop.stop_requested()) return absl::CancelledError("stopped; nothing was written");
    written += static_cast<double>(frames.size());
    progress.Show(written / samples);
    meter.Add(frames);
    return Within(output.path, writer.Write(frames));
  };
  RETURN_IF_ERROR(RenderAll(job));
  RETURN_IF_ERROR(Within(output.path, writer.Close()));
  RETURN_IF_ERROR(file.Commit());
  return RenderReport{output.first, format.channels, meter.Result(),
                      job.limiting ? job.limiting() : job.renderer.output().TakeLimiting()};
}

}  // namespace temblor::cli
