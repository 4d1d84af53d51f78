#include <algorithm>
#include <cmath>
#include <iostream>

#include "base/asset_pool.h"
#include "base/file_endings.h"
#include "base/files.h"
#include "base/printable.h"
#include "base/sound_file_type.h"
#include "base/text_decoding.h"
#include "clients/cli/input_files.h"
#include "clients/cli/render/sound_output.h"
#include "clients/cli/sonify/notes.h"
#include "clients/cli/sonify/scene_text.h"
#include "clients/cli/table_options.h"
#include "engine/core/names.h"
#include "engine/models/table/player.h"
#include "engine/signal/scale.h"

namespace temblor::cli {
namespace {

constexpr double kGlideTailSeconds = 0.25;

class SonifyCommand {
 public:
  void AddTo(Command& command) {
    std::vector<std::string> scales = Scale::AllNames();
    scales.emplace_back("none");
    command.Text("FILE", "", file_, "A table: CSV, or text with tabs, semicolons or spaces")
        .Required()
        .Text("-o,--output", "OUT", output_,
              "A sound file such as .wav, a .mid file, or a .toml scene to go on from")
        .Required()
        .Text("--pitch", "COLUMN", wishes_.pitches,
              "The column for pitch; several, as a,b or repeated, play at once")
        .Text("--level", "COLUMN", wishes_.levels, "The column for loudness, or one for each pitch")
        .Text("--angle", "COLUMN", wishes_.angles,
              "The column for the place from left to right, or one for each pitch")
        .Duration("--seconds", wishes_.seconds, 0.01, 86400,
                  "From the first row to the last (default: by their number)")
        .Choice("--voice", wishes_.voice, {"bells", "glide"},
                "A bell for each row, or a tone that follows them (default: by the data)")
        .Choice("--scale", wishes_.scale, scales,
                "What pitches snap to (default: pentatonic, or major for a lone glide)");
    reading_.AddTo(command);
  }

  absl::Status Run() {
    RETURN_IF_ERROR(CheckOutput());
    ASSIGN_OR_RETURN(table_, ReadTable());
    PrintLines("Read " + file_ + ":", table_.notes);
    PrintLines("Left out or assumed:", table_.warnings);
    ASSIGN_OR_RETURN(mapping_, ChooseMapping(table_, wishes_));
    PrintLines("Chose:", DescribeMapping(table_, mapping_));

    const SceneTarget target{NameForScene(), reading_.keys(), Writes(FileKind::kScene),
                             Writes(FileKind::kMidi)};
    const AssetLoader load = [&](const FileRequest& /*file*/) -> absl::StatusOr<Asset> {
      ASSIGN_OR_RETURN(std::string bytes, table::StoredTable::Encode(table_));
      return MakeAsset(std::move(bytes));
    };
    ASSIGN_OR_RETURN(const auto scene,
                     ParseScene({"the scene", SonifyScene(table_, mapping_, target)}, load));
    if (target.loop) {
      RETURN_IF_ERROR(WriteFile(output_, scene->source.text));
      std::cout << "Wrote " << output_ << ". Hear it with: temblor run " << output_ << '\n';
      return absl::OkStatus();
    }
    ASSIGN_OR_RETURN(Engine engine, Engine::Start(scene));
    ASSIGN_OR_RETURN(const Ticks length, LengthOf(*scene));
    return target.steps ? WriteNotes(engine, length) : WriteSamples(engine, length);
  }

 private:
  bool Writes(FileKind kind) const { return KindOf(output_) == kind; }

  absl::Status CheckOutput() const {
    InputFiles inputs;
    inputs.Add(file_, "the table");
    RETURN_IF_ERROR(inputs.CheckOutput(output_));
    if (std::error_code error; Writes(FileKind::kScene) && std::filesystem::exists(output_, error))
      return Invalid(output_, " exists, and would be overwritten; name another file with -o");
    if (Writes(FileKind::kScene) || Writes(FileKind::kMidi)) return absl::OkStatus();
    return SoundFileType::Of(output_).status();
  }

  absl::StatusOr<DataTable> ReadTable() const {
    const absl::StatusOr<std::string> bytes = ReadFile(file_, kMaxTableBytes);
    if (!bytes.ok()) return Invalid(bytes.status().message());
    const absl::StatusOr<std::string> text = DecodeText(*bytes);
    absl::StatusOr<DataTable> table =
        text.ok() ? ReadDataTable(*text, reading_.keys()) : text.status();
    RETURN_IF_ERROR(Within(file_, table.status()));
    return table;
  }

  // A scene finds its files from its own folder.
  std::string NameForScene() const {
    namespace fs = std::filesystem;
    const fs::path file(file_);
    if (!Writes(FileKind::kScene)) return DecodeText(file.filename().string()).value_or("table");
    std::error_code error;
    const fs::path folder = fs::proximate(fs::absolute(file, error).parent_path(),
                                          fs::absolute(output_, error).parent_path(), error);
    return (folder / file.filename()).lexically_normal();
  }

  // Until the last row has been played, and has died away.
  absl::StatusOr<Ticks> LengthOf(const Scene& scene) const {
    ASSIGN_OR_RETURN(const auto stored,
                     table::StoredTable::Open(scene.source.assets.begin()->second.contents));
    table::Playhead playhead(stored, table::StyleOf(scene.instruments[kDataInstrument].parameters));
    Ticks length{-1};
    for (; !playhead.ended() || playhead.progress() < 1; ++length) playhead.Advance(1, false);
    const double tail = kGlideTailSeconds + (mapping_.bells ? kLongestDecaySeconds : 0);
    return length + Ticks(std::llround(tail * kTickRate));
  }

  absl::Status WriteNotes(Engine& engine, Ticks length) const {
    std::vector<std::string> names;
    names.reserve(mapping_.series.size());
    for (const Series& series : mapping_.series)
      names.push_back(series.pitch ? table_.columns[series.pitch->column].name : "rows");
    const NoteFile midi = TranscribeSeries(engine, length, names, mapping_.bells);
    RETURN_IF_ERROR(WriteFile(output_, midi.bytes));
    std::cout << "Wrote " << output_ << ": " << Counted(midi.notes, "note") << " in "
              << Counted(names.size(), "track") << ".\n";
    return absl::OkStatus();
  }

  absl::Status WriteSamples(Engine& engine, Ticks length) const {
    const Scene& scene = engine.scene();
    ASSIGN_OR_RETURN(const Channels channels, ChannelsOf(scene, ""));
    const auto advance = [&engine] {
      engine.Advance();
      return &engine.sound();
    };
    RETURN_IF_ERROR(WriteSound({output_, scene.title}, channels,
                               {scene, Renderer(scene, channels), length, 1, advance})
                        .status());
    std::cout << "Wrote " << output_ << ": "
              << FormatNumber(std::chrono::duration<double>(length).count()) << " s.\n";
    return absl::OkStatus();
  }

  static void PrintLines(const std::string& heading, const std::vector<std::string>& lines) {
    if (!lines.empty()) std::cout << PrintableLine(heading) << '\n';
    for (const std::string& line : lines) std::cout << "  " << PrintableLine(line) << '\n';
    std::cout.flush();
  }

  std::string file_;
  std::string output_;
  MappingWishes wishes_;
  TableOptions reading_;
  DataTable table_;
  Mapping mapping_;
};

void DefineSonify(Command& command) {
  auto& sonify = command.Keep<SonifyCommand>();
  sonify.AddTo(command);
  command
      .Example("temblor sonify quakes.csv -o quakes.wav", "Hear a table, and see what was chosen")
      .Example("temblor sonify weather.csv --pitch temperature,humidity -o weather.mid",
               "Two series at once, as notes")
      .Example("temblor sonify co2.csv --seconds 600 -o co2.toml", "A scene to go on from")
      .Run([&sonify] { return sonify.Run(); });
}

const Registration kSonifyCommand(Registration::Group::kOffline, "sonify",
                                  "Turn a table of data into sound, notes or a scene",
                                  DefineSonify);

}  // namespace
}  // namespace temblor::cli
