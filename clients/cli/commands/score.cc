#include <iostream>

#include <absl/strings/str_join.h>

#include "base/file_endings.h"
#include "base/files.h"
#include "base/text_decoding.h"
#include "clients/cli/options.h"
#include "clients/cli/score/transcription.h"
#include "engine/core/names.h"
#include "engine/models/lattice/info.h"

namespace temblor::cli {
namespace {

struct ScoreOptions {
  SceneOptions scene;
  std::string output;
  std::optional<std::string> instrument;
  std::string notes = "bells";
  std::string grid = "none";
  std::vector<std::string> scales;
  ScoreStyle style;
};

// The one that is named, or else the only one.
absl::StatusOr<int> FindLattice(const Scene& scene, const std::optional<std::string>& name) {
  std::vector<int> indices;
  std::vector<std::string> names;
  for (int index = 0; index < std::ssize(scene.instruments); ++index) {
    if (scene.instruments[index].model->name != lattice::Info().name) continue;
    indices.push_back(index);
    names.push_back(scene.instruments[index].name);
  }
  if (indices.empty()) return Invalid(scene.source.name, " has no lattice to write a score of");
  if (!name && indices.size() > 1) {
    return Invalid("choose a lattice with --instrument: ", absl::StrJoin(names, ", "));
  }
  ASSIGN_OR_RETURN(const int found, FindName("lattice", name.value_or(names[0]), names));
  return indices[found];
}

absl::StatusOr<Scale> ReadScaleFile(const std::string& path) {
  const absl::StatusOr<std::string> bytes = ReadFile(path, kMaxTextAssetBytes);
  if (!bytes.ok()) return Invalid(bytes.status().message());
  ASSIGN_OR_RETURN(const std::string text, DecodeText(*bytes));
  RETURN_IF_ERROR(Scale::CheckNotKeyboardMap(path, text));
  return Scale::FromScala(text);
}

absl::StatusOr<Scale> FindScale(const std::string& name_or_file) {
  if (std::filesystem::path(name_or_file).has_extension()) {
    absl::StatusOr<Scale> scale = ReadScaleFile(name_or_file);
    RETURN_IF_ERROR(Within(absl::StrCat("--scale ", Quoted(name_or_file)), scale.status()));
    return scale;
  }
  const std::vector<std::string> names(Scale::kNames.begin(), Scale::kNames.end());
  ASSIGN_OR_RETURN(const int kind, FindName("scale", name_or_file, names));
  return Scale(static_cast<Scale::Kind>(kind));
}

absl::Status WriteScore(ScoreOptions& options) {
  InputFiles inputs;
  ASSIGN_OR_RETURN(const auto scene, options.scene.Load(&inputs));
  for (const std::string& scale : options.scales) inputs.Add(scale, "a --scale");
  RETURN_IF_ERROR(inputs.CheckOutput(options.output));
  RETURN_IF_ERROR(CheckEnding(options.output, FileKind::kMidi));
  ASSIGN_OR_RETURN(const int index, FindLattice(*scene, options.instrument));
  ScoreStyle& style = options.style;
  style.contours = options.notes == "contours";
  if (options.grid != "none") style.grid = std::stoi(options.grid);
  for (const std::string& name : options.scales) {
    ASSIGN_OR_RETURN(Scale scale, FindScale(name));
    style.scales.push_back(std::move(scale));
  }

  ASSIGN_OR_RETURN(const Transcription score, Transcribe(scene, index, style));
  RETURN_IF_ERROR(WriteFile(options.output, score.midi));
  std::cout << options.output << ": " << Counted(score.notes, "note") << " in "
            << Counted(score.tracks, "track") << "\n";
  if (score.notes_out_of_range > 0) {
    std::cerr << "left out " << Counted(score.notes_out_of_range, "note")
              << " outside MIDI's keys (8 Hz to 12.5 kHz); see the parameters ceiling_hz and "
                 "bell_root_hz\n";
  } else if (score.notes == 0) {
    std::cerr << "nothing moved along bell_axis; see the parameters displace and drive\n";
  }
  return absl::OkStatus();
}

void DefineScore(Command& command) {
  auto& options = command.Keep<ScoreOptions>();
  ScoreStyle& style = options.style;
  options.scene.scene = "lattice";
  options.scene.AddTo(command);
  command.Text("-o,--output", "FILE", options.output, "The MIDI file to write")
      .Required()
      .Duration("--seconds", style.seconds, 0.001, 14400, "How much to write")
      .Text("--instrument", "NAME", options.instrument, "Which lattice, if there are several")
      .Choice("--notes", options.notes, {"bells", "contours"},
              "A note for each bell, or a melody that follows each displacement")
      .Number("--tempo", "BPM", style.beats_per_minute, 10, 600, "Quarter notes per minute")
      .Choice("--grid", options.grid,
              {"none", "1", "2", "4", "6", "8", "12", "16", "24", "32", "48", "64"},
              "Moves notes onto a grid: 16 is sixteenths, 12 is eighth-note triplets")
      .Number("--degrees", "N", style.degrees_per_spacing, -100, 100,
              "How far a contour moves in its scale for a displacement of one spacing")
      .Text("--scale", "NAME|FILE", options.scales,
            "In place of the lattice's scale; particles take several in turn")
      .Flag("--bend", style.bend, "Tunes each note exactly, with a pitch bend")
      .Example("temblor score lattice -o bells.mid --bend", "A minute of bells, in just intonation")
      .Example("temblor score duo.toml -o duo.mid --notes contours --grid 16 --tempo 90",
               "A melody in sixteenths for each particle")
      .Run([&options] { return WriteScore(options); });
}

const Registration kScore(Registration::Group::kOffline, "score",
                          "Write a lattice's bells or contours as a MIDI file", DefineScore);

}  // namespace
}  // namespace temblor::cli
