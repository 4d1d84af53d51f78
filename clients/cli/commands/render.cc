#include <algorithm>
#include <cmath>
#include <thread>

#include "base/files.h"
#include "base/log.h"
#include "base/sound_file.h"
#include "clients/cli/faults.h"
#include "clients/cli/options.h"
#include "clients/cli/render/pipeline.h"
#include "clients/cli/render/progress.h"
#include "clients/cli/stop.h"
#include "engine/core/names.h"
#include "server/log/log_file.h"
#include "server/log/player.h"
#include "server/log/session_lookup.h"

namespace temblor::cli {
namespace {

constexpr Ticks kDefaultRenderLength = std::chrono::minutes(1);
// The stages that take turns leave little for more threads to gain.
constexpr int kMostUsefulThreads = 4;

class RenderCommand {
 public:
  void AddTo(Command& command) {
    scene_.AddTo(command);
    command
        .Text("-o,--output", "FILE", output_,
              "The file to write: .wav, .flac, .aiff, .caf, .w64, .ogg, .opus or .mp3")
        .Required()
        .Number("--seconds", "N", seconds_, 0.001, 1e9,
                "How much (default: 60 of a scene, or the rest of a session)")
        .Text("--group", "NAME", group_, "The group or room (default: every speaker)")
        .Flag("--stereo", stereo_, "Mix the speakers down to left and right")
        .Choice("--encoding", encoding_, {"float", "pcm24", "pcm16"},
                "The samples' format (default: float, or pcm24 for FLAC and AIFF)")
        .Number("--threads", "N", threads_, 1, 64,
                "Any number gives the same samples (default: the cores, up to 4)")
        .Text("--session", "ID", session_, "A logged session in place of SCENE: a number or last")
        .Text("--from", "WHEN", from_, "Seconds into the session, or a time of day such as 14:30");
    AddDatabaseOption(command, database_);
  }

  absl::Status Run() const {
    if (!session_ && from_) return Invalid("--from goes with --session");
    if (session_ && (scene_.scene || !scene_.overrides.empty())) {
      return Invalid("a session has its own scene, so --session goes with neither SCENE nor --set");
    }
    return session_ ? RenderSession() : RenderScene();
  }

 private:
  absl::Status RenderScene() const {
    InputFiles inputs;
    ASSIGN_OR_RETURN(const auto scene, scene_.Load(&inputs));
    RETURN_IF_ERROR(inputs.CheckOutput(output_));
    ASSIGN_OR_RETURN(Engine engine, Engine::Start(scene));
    ASSIGN_OR_RETURN(const Channels channels, ChannelsIn(*scene));
    const absl::Status written = Write(Tick(), {.scene = *scene,
                                                .renderer = Renderer(*scene, channels),
                                                .length = length().value_or(kDefaultRenderLength),
                                                .advance = [&engine] {
                                                  engine.Advance();
                                                  return &engine.sound();
                                                }});
    ReportFaults(engine);
    return written;
  }

  absl::Status RenderSession() const {
    ASSIGN_OR_RETURN(const auto reader, server::LogReader::Open(database_));
    ASSIGN_OR_RETURN(const auto session, server::FindSession(reader, session_.value_or("")));
    ASSIGN_OR_RETURN(const Tick from, server::FindMoment(reader, session, from_.value_or("")));
    ASSIGN_OR_RETURN(auto player, server::SessionPlayer::Open(reader, session.id));
    const std::shared_ptr<const Scene> scene = player.scene();
    ASSIGN_OR_RETURN(const Channels channels, ChannelsIn(*scene));
    Renderer renderer(*scene, channels);
    RETURN_IF_ERROR(player.Seek(from, &renderer));
    const Ticks left = player.session().end - from;
    if (length().value_or(left) > left) {
      Log("render", "the session ends after ", FormatNumber(Seconds(left)), " s");
    }
    return Write(from, {.scene = *scene,
                        .renderer = std::move(renderer),
                        .length = std::min(left, length().value_or(left)),
                        .advance = [&player]() -> absl::StatusOr<const TickSound*> {
                          RETURN_IF_ERROR(player.Advance());
                          return &player.engine().sound();
                        }});
  }

  absl::Status Write(Tick first, RenderJob job) const {
    // Only an open log has all its files.
    if (server::BelongsToLog(output_, database_)) return Invalid("-o: that is the session log");
    const SoundFileFormat format{.channels = job.renderer.channels(),
                                 .encoding = encoding(),
                                 .first_frame = first,
                                 .length = job.length,
                                 .description = job.scene.title};
    const std::stop_token stop = StopOnSignal();
    ASSIGN_OR_RETURN(PendingFile file, PendingFile::Create(output_));
    ASSIGN_OR_RETURN(SoundFileWriter writer, SoundFileWriter::Open(file.path(), format, output_));
    ProgressBar progress;
    const auto samples = static_cast<double>(Frames(job.length).count() * format.channels);
    double written = 0;
    job.threads = threads_.value_or(
        std::clamp(static_cast<int>(std::thread::hardware_concurrency()), 1, kMostUsefulThreads));
    job.write = [&](std::span<const float> frames) {
      if (stop.stop_requested()) return absl::CancelledError("stopped; nothing was written");
      written += static_cast<double>(frames.size());
      progress.Show(written / samples);
      return Within(output_, writer.Write(frames));
    };
    RETURN_IF_ERROR(RenderAll(std::move(job)));
    RETURN_IF_ERROR(Within(output_, writer.Close()));
    return file.Commit();
  }

  absl::StatusOr<Channels> ChannelsIn(const Scene& scene) const {
    ASSIGN_OR_RETURN(Channels channels, ChannelsOf(scene, group_));
    if (stereo_) channels.fold_to = 2;
    return channels;
  }

  std::optional<SoundFileFormat::Encoding> encoding() const {
    using Encoding = SoundFileFormat::Encoding;
    if (encoding_.empty()) return std::nullopt;
    if (encoding_ == "float") return Encoding::kFloat;
    return encoding_ == "pcm24" ? Encoding::kPcm24 : Encoding::kPcm16;
  }

  std::optional<Ticks> length() const {
    return seconds_ ? std::optional(Ticks(std::llround(*seconds_ * kTickRate))) : std::nullopt;
  }

  static double Seconds(Ticks span) { return std::chrono::duration<double>(span).count(); }

  SceneOptions scene_;
  std::string output_;
  std::optional<double> seconds_;
  std::string group_;
  bool stereo_ = false;
  std::string encoding_;
  std::optional<int> threads_;
  std::optional<std::string> session_;
  std::optional<std::string> from_;
  std::string database_;
};

void DefineRender(Command& command) {
  auto& render = command.Keep<RenderCommand>();
  render.AddTo(command);
  command.Example("temblor render quicksand --stereo -o sand.wav", "A minute, for headphones")
      .Example("temblor render gallery --group hall --seconds 600 -o hall.wav",
               "Ten minutes of one room, a channel for each speaker")
      .Example("temblor render --session last --from 14:30 --seconds 90 -o visit.wav",
               "What the rooms played at half past two")
      .Run([&render] { return render.Run(); });
}

const Registration kRenderCommand(Registration::Group::kOffline, "render",
                                  "Write a scene or a logged session to a sound file",
                                  DefineRender);

}  // namespace
}  // namespace temblor::cli
