#include <algorithm>
#include <array>
#include <iostream>

#include <sys/stat.h>
#include <unistd.h>

#include "base/file_endings.h"
#include "base/log.h"
#include "base/sound_file_type.h"
#include "clients/cli/binaural_options.h"
#include "clients/cli/faults.h"
#include "clients/cli/options.h"
#include "clients/cli/render/skip.h"
#include "clients/cli/render/sound_output.h"
#include "clients/cli/sessions/log_source.h"
#include "engine/core/duration.h"
#include "engine/core/names.h"
#include "server/log/log_file.h"
#include "server/log/player.h"
#include "server/log/session_lookup.h"

namespace temblor::cli {
namespace {

constexpr Ticks kDefaultRenderLength = std::chrono::minutes(1);

// Whether what is printed would land among the samples. It would not in /dev/null.
bool IsStandardOutput(const std::string& path) {
  struct stat file {};
  struct stat stream {};
  return stat(path.c_str(), &file) == 0 && fstat(STDOUT_FILENO, &stream) == 0 &&
         !S_ISCHR(file.st_mode) && file.st_dev == stream.st_dev && file.st_ino == stream.st_ino;
}

class RenderCommand {
 public:
  void AddTo(Command& command) {
    scene_.AddTo(command);
    command
        .Text("-o,--output", "FILE", output_,
              "The file to write: .wav, .flac, .aiff, .caf, .w64, .ogg, .opus or .mp3")
        .Required()
        .Duration("--seconds", seconds_, 0.001, 1e9,
                  "How much (default: 60 of a scene, or the rest of a session)")
        .Text("--group", "NAME", group_, "The group or room (default: every speaker)")
        .Flag("--stereo", stereo_, "Mix the speakers down to left and right");
    binaural_.AddTo(command, &inputs_);
    command
        .Number("--ambisonics", "ORDER", ambisonic_order_, 1, 3,
                "Write AmbiX of order 1, 2 or 3: 4, 9 or 16 channels")
        .Choice("--encoding", encoding_, {"float", "pcm24", "pcm16"},
                "The samples' format (default: float, or pcm24 for FLAC and AIFF)")
        .Number("--threads", "N", threads_, 1, 64,
                "Any number gives the same samples (default: the cores, up to 4)")
        .Text("--session", "ID", session_, "A logged session in place of SCENE: a number or last")
        .Text("--from", "WHEN", from_,
              "Start this far in, such as 600 or 10m; in a session, also at a time such as 14:30")
        .Text("--cue", "NAME", cues_,
              "Fire this cue as SCENE starts, or start with one by the clock in force; may be "
              "repeated");
    log_.AddTo(command);
    command.Flag("--json", json_, "Print the report of loudness as JSON, on standard output");
  }

  absl::Status Run() {
    if (session_ && !cues_.empty())
      return Invalid("a session has its own cues, so --cue goes with SCENE");
    if (session_ && (scene_.scene || !scene_.overrides.empty())) {
      return Invalid("a session has its own scene, so --session goes with neither SCENE nor --set");
    }
    if (std::ranges::count(
            std::array{stereo_, binaural_.hrtf() != nullptr, ambisonic_order_.has_value()}, true) >
        1) {
      return Invalid("choose only one of --stereo, --binaural and --ambisonics");
    }
    if (json_ && IsStandardOutput(output_))
      return Invalid("--json prints to standard output, so -o must name another file");
    if (log_.remote()) return Download();
    if (session_) log_.NoteUnusedInvitation();
    ASSIGN_OR_RETURN(const RenderReport report, session_ ? RenderSession() : RenderScene());
    if (json_) {
      std::cout << AsJson(report);
    } else {
      std::cerr << AsText(report);
    }
    return absl::OkStatus();
  }

 private:
  absl::Status Download() const {
    if (!session_) return Invalid("a server renders only its own log; give --session");
    if (binaural_.hrtf() != nullptr || ambisonic_order_ || !encoding_.empty() || json_) {
      return Invalid("a server gives a channel for each speaker, or --stereo; --binaural, ",
                     "--ambisonics, --encoding and --json need the log on this computer");
    }
    ASSIGN_OR_RETURN(const v1::FoundSpan found, log_.Find(*session_, from_.value_or("")));
    v1::DownloadRequest request;
    request.set_session(found.session().id());
    request.set_from_tick(found.from_tick());
    request.set_to_tick(found.from_tick() +
                        LengthWithin(Ticks(found.to_tick() - found.from_tick())).count());
    request.set_group(group_);
    request.set_stereo(stereo_);
    return log_.SaveSound(request, output_);
  }

  // `left` is the rest of the session.
  Ticks LengthWithin(Ticks left) const {
    if (length().value_or(left) > left) {
      Log("render", "the session ends after ", FormatNumber(SecondsIn(left)), " s");
    }
    return std::min(left, length().value_or(left));
  }

  absl::StatusOr<Tick> StartInScene() const {
    if (!from_) return Tick();
    ASSIGN_OR_RETURN(const double seconds, ParseSeconds(*from_));
    RETURN_IF_ERROR(Parameter{.max = SecondsIn(kLongestDuration)}.Check(seconds));
    return Tick(NearestTicks(seconds));
  }

  absl::StatusOr<std::vector<Input>> CuesAtStart(const Scene& scene) const {
    std::vector<Input> inputs;
    for (const std::string& name : cues_) {
      const absl::StatusOr<int> index = FindNamed("cue", name, scene.cues);
      RETURN_IF_ERROR(Within("--cue", index.status()));
      inputs.push_back({Input::Kind::kCue, name});
      // As for a server that starts later in the day.
      if (const CueSpec& cue = scene.cues[*index]; cue.clock && cue.fade.length > Ticks(0))
        inputs.back().values = {SecondsIn(cue.fade.length)};
    }
    const auto by_clock =
        std::ranges::find_if(scene.cues, [](const CueSpec& cue) { return !!cue.clock; });
    if (inputs.empty() && by_clock != scene.cues.end())
      Log("render", "a render has no time of day; to hear a cue by the clock, add --cue ",
          by_clock->name);
    return inputs;
  }

  absl::StatusOr<RenderReport> RenderScene() {
    const absl::StatusOr<Tick> from = StartInScene();
    RETURN_IF_ERROR(Within("--from", from.status()));
    ASSIGN_OR_RETURN(const auto scene, scene_.Load(&inputs_));
    RETURN_IF_ERROR(CheckOutput());
    ASSIGN_OR_RETURN(const std::vector<Input> cues, CuesAtStart(*scene));
    ASSIGN_OR_RETURN(Engine engine, Engine::Start(scene));
    ASSIGN_OR_RETURN(const Channels channels, ChannelsIn(*scene));
    Renderer renderer(*scene, channels);
    if (*from > Tick()) SkipTo(*from, cues, engine, renderer);
    absl::StatusOr<RenderReport> written =
        Write(*from, channels,
              {.scene = *scene,
               .renderer = std::move(renderer),
               .length = length().value_or(kDefaultRenderLength),
               .advance = [&] {
                 engine.Advance(engine.now() == Tick() ? cues : std::span<const Input>());
                 return &engine.sound();
               }});
    ReportFaults(engine);
    return written;
  }

  absl::StatusOr<RenderReport> RenderSession() const {
    RETURN_IF_ERROR(CheckOutput());
    ASSIGN_OR_RETURN(const auto reader, server::LogReader::Open(log_.database()));
    ASSIGN_OR_RETURN(const auto session, server::FindSession(reader, session_.value_or("")));
    ASSIGN_OR_RETURN(const Tick from, server::FindMoment(reader, session, from_.value_or("")));
    ASSIGN_OR_RETURN(auto player, server::SessionPlayer::Open(reader, session.id));
    ASSIGN_OR_RETURN(const std::shared_ptr<const Scene> scene, player.SceneAt(from));
    ASSIGN_OR_RETURN(const Channels channels, ChannelsIn(*scene));
    CrossfadingRenderer renderer(scene, channels);
    RETURN_IF_ERROR(player.Seek(from, &renderer));
    renderer.renderer().output().TakeLimiting();  // That of the ticks before the file.
    const Ticks span = LengthWithin(player.session().end - from);
    ASSIGN_OR_RETURN(
        const int first,
        reader.VersionAt(session.id,
                         std::max(from - EngineReplica::kOverlap - Ticks(1), session.first)));
    ASSIGN_OR_RETURN(const int last, reader.VersionAt(session.id, from + span));
    if (first != last)
      return RenderEdits(player, renderer, channels, {*scene, Renderer(*scene, channels), span});
    return Write(from, channels,
                 {.scene = *scene,
                  .renderer = renderer.renderer(),
                  .length = span,
                  .advance = [&player]() -> absl::StatusOr<const TickSound*> {
                    RETURN_IF_ERROR(player.Advance());
                    return &player.engine().sound();
                  }});
  }

  absl::StatusOr<RenderReport> RenderEdits(server::SessionPlayer& player,
                                           CrossfadingRenderer& renderer, const Channels& channels,
                                           RenderJob job) const {
    bool told = false;
    job.render = [&]() -> absl::StatusOr<std::span<const float>> {
      const Tick tick = player.engine().now();
      RETURN_IF_ERROR(player.Advance());
      const std::span<const float> frames = renderer.Render(player.replica());
      if (renderer.leaves_out_speakers() && !std::exchange(told, true)) {
        Log("render",
            "an edit adds a speaker that this file has no channel for; to hear it, use --from ",
            FormatNumber(SecondsIn(tick.time_since_epoch())));
      }
      return frames;
    };
    job.limiting = [&] { return renderer.renderer().output().TakeLimiting(); };
    return Write(player.engine().now(), channels, std::move(job));
  }

  absl::Status CheckOutput() const {
    RETURN_IF_ERROR(inputs_.CheckOutput(output_));
    if (!ambisonic_order_) return absl::OkStatus();
    if (EndingOf(output_) == ".amb") {
      return Invalid(output_, ": players take .amb for Furse-Malham, whose channels differ from ",
                     "AmbiX's in order and gain; use .wav or .caf");
    }
    ASSIGN_OR_RETURN(const SoundFileType type, SoundFileType::Of(output_));
    const int channels = AmbisonicChannels(*ambisonic_order_);
    if (channels <= type.most_channels) return absl::OkStatus();
    return Invalid(output_, ": AmbiX of order ", *ambisonic_order_, " has ", channels,
                   " channels, and ", type.name, " is written with at most ", type.most_channels,
                   "; use .wav or .caf");
  }

  absl::StatusOr<RenderReport> Write(Tick first, const Channels& channels, RenderJob job) const {
    // Only an open log has all its files.
    if (server::BelongsToLog(output_, log_.database()))
      return Invalid("-o: that is the session log");
    const SoundOutput output{output_, Description(job.scene), encoding(), threads_, first};
    return WriteSound(output, channels, std::move(job));
  }

  // Nothing else in a WAV file can say that it is AmbiX.
  std::string Description(const Scene& scene) const {
    if (!ambisonic_order_) return scene.title;
    return absl::StrCat("AmbiX (ACN, SN3D), order ", *ambisonic_order_, ". ", scene.title);
  }

  absl::StatusOr<Channels> ChannelsIn(const Scene& scene) const {
    ASSIGN_OR_RETURN(Channels channels, ChannelsOf(scene, group_));
    if (stereo_) channels.fold_to = 2;
    channels.hrtf = binaural_.hrtf();
    channels.listener = binaural_.listener();
    channels.ambisonic_order = ambisonic_order_;
    return channels;
  }

  std::optional<SoundFileFormat::Encoding> encoding() const {
    using Encoding = SoundFileFormat::Encoding;
    if (encoding_.empty()) return std::nullopt;
    if (encoding_ == "float") return Encoding::kFloat;
    return encoding_ == "pcm24" ? Encoding::kPcm24 : Encoding::kPcm16;
  }

  std::optional<Ticks> length() const {
    return seconds_ ? std::optional(NearestTicks(*seconds_)) : std::nullopt;
  }

  SceneOptions scene_;
  InputFiles inputs_;
  std::string output_;
  std::optional<double> seconds_;
  std::string group_;
  bool stereo_ = false;
  BinauralOptions binaural_;
  std::optional<int> ambisonic_order_;
  std::string encoding_;
  std::optional<int> threads_;
  std::optional<std::string> session_;
  std::optional<std::string> from_;
  std::vector<std::string> cues_;
  LogSource log_;
  bool json_ = false;
};

void DefineRender(Command& command) {
  auto& render = command.Keep<RenderCommand>();
  render.AddTo(command);
  command.Example("temblor render quicksand --stereo -o sand.wav", "A minute, in stereo")
      .Example("temblor render lattice --binaural -o lattice.wav", "The room, on headphones")
      .Example("temblor render lattice --ambisonics 3 -o lattice.caf", "Sixteen channels of AmbiX")
      .Example("temblor render gallery --group hall --seconds 600 -o hall.wav",
               "Ten minutes of one room, a channel for each speaker")
      .Example("temblor render quicksand --from 10m --seconds 30 --stereo -o later.wav",
               "Minute ten alone")
      .Example("temblor render --session last --from 14:30 --seconds 90 -o visit.wav",
               "What the rooms played at half past two")
      .Run([&render] { return render.Run(); });
}

const Registration kRenderCommand(Registration::Group::kOffline, "render",
                                  "Write a scene or a logged session to a sound file",
                                  DefineRender);

}  // namespace
}  // namespace temblor::cli
