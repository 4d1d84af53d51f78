// Manzolli's FracWave: maps of the plane write into a wavetable while it is being read.
#include <algorithm>
#include <memory>
#include <vector>

#include "engine/model/model.h"
#include "engine/models/fracwave/in_force.h"
#include "engine/models/fracwave/layer.h"
#include "engine/signal/outlet.h"
#include "engine/signal/random_start.h"
#include "engine/signal/spread.h"

namespace temblor::fracwave {
namespace {

// As loud as the other instruments.
constexpr double kFullLevel = 0.25;
constexpr int kPointsShown = 64;
constexpr int kEntriesShown = 128;
// How far a seed moves x0 and y0: to another orbit, but not out of the attractor's basin.
constexpr double kStartReach = 0.05;
constexpr double kMaxReach = 10;  // Of `regrow`.

enum OutputId {
  // Of each layer.
  kCell,
  kCells,
  kSegment,
  kSegments,
  kProgress,
  kLoudness,
  // Of the first.
  kNewCell,
  kX,
  kY,
  kReadHead,
  kWriteHead,
  kOrbitX,
  kOrbitY,
  kTable,
};

Point ScaledPointAfter(const Grain& grain, int steps) {
  Attractor ahead = grain.attractor();
  for (int step = 0; step < steps; ++step) ahead.Step(grain.cell());
  return ahead.scaled();
}

double ReadLayerOutput(const Layer& layer, int output) {
  const Player& player = layer.player();
  switch (output) {
    case kCell:
      return player.playing() ? player.cell() + 1 : 0;
    case kCells:
      return player.cells();
    case kSegment:
      return player.segment() + 1;
    case kSegments:
      return layer.segments();
    default:
      return layer.Progress();
  }
}

double ReadPlayerOutput(const Player& player, int output, int index) {
  if (!player.playing()) return 0;
  const Grain& grain = player.grain();
  switch (output) {
    case kNewCell:
      return player.cell_is_new() ? 1 : 0;
    case kX:
    case kOrbitX:
      return ScaledPointAfter(grain, index).x;
    case kY:
    case kOrbitY:
      return ScaledPointAfter(grain, index).y;
    case kReadHead:
      return grain.read_head();
    case kWriteHead:
      return grain.write_head();
    default:
      return grain.table()[index * grain.table().size() / kEntriesShown];
  }
}

class FracWave final : public Model {
 public:
  FracWave(const ModelSetup& setup, std::shared_ptr<const Score> score,
           std::optional<Recording> recording)
      : parameters_(setup.parameters),
        transpose_(parameters_["transpose"]),
        position_(parameters_["position"]),
        regrown_(parameters_.Switch("regrowth") ? std::make_shared<Score>(*score) : nullptr),
        score_(regrown_ ? regrown_ : std::move(score)),
        material_{parameters_.Integer("table_size"), std::move(recording)},
        spread_(parameters_),
        traced_(*score_, score_->layers.front(), material_) {
    material_.antialias = material_.recording && parameters_.Switch("antialias");
    if (std::optional<Random> random = RandomStart(setup)) {
      material_.start_offset = {random->Between(-kStartReach, kStartReach),
                                random->Between(-kStartReach, kStartReach)};
    }
    Changed();
    for (const LayerSpec& spec : score_->layers) layers_.emplace_back(*score_, spec, material_);
    outlets_.resize(layers_.size());
    traced_.Start(0);
  }

  void Advance(Host& /*host*/, Sound& sound) override {
    sound.signals.resize(layers_.size());
    for (size_t i = 0; i < layers_.size(); ++i) layers_[i].Advance(sound.signals.voice(i));
    Outlet::RemoveOffsets(outlets_, sound.signals);
    for (size_t i = 0; i < layers_.size(); ++i) {
      const LayerSpec& spec = score_->layers[i];
      outlets_[i].Place(kFullLevel * spec.gain, position_.number + spec.position, sound.signals, i);
    }
    sound.sigma = spread_.Advance();
    MovePlayhead(kFramesPerTick);
  }

  void Changed() override {
    material_.cell = CellSpec::OfInstrument(parameters_);
    material_.semitones = transpose_.number;
    for (Layer& layer : layers_) layer.Changed();
    traced_.Changed();
  }

  // The cells that are sounding turn into their new selves, as they do when a control moves.
  void Act(int /*action*/, int /*index*/, std::span<const double> arguments) override {
    generation_ = {.number = generation_.number + 1, .reach = arguments[0]};
    regrown_->Grow(generation_);
    Changed();
  }

  // By the first layer that is sounding.
  std::optional<Override> OverrideOf(string_view parameter) const override {
    const auto sounding =
        std::ranges::find_if(layers_, [](const Layer& layer) { return layer.player().playing(); });
    const Layer& layer = sounding != layers_.end() ? *sounding : layers_.front();
    return OverrideBy(layer.player().cell_spec(), material_.cell, parameter);
  }

  int OutputSize(int output) const override {
    if (output <= kLoudness) return static_cast<int>(layers_.size());
    if (output == kTable) return kEntriesShown;
    return output >= kOrbitX ? kPointsShown : 1;
  }

  double ReadOutput(int output, int index) const override {
    if (output == kLoudness) return outlets_[index].loudness();
    return output < kLoudness ? ReadLayerOutput(layers_[index], output)
                              : ReadPlayerOutput(layers_.front().player(), output, index);
  }

  void Transfer(StateArchive& archive) override {
    if (material_.recording) archive.Field(material_.playhead, 0, material_.recording->length());
    for (size_t i = 0; i < layers_.size(); ++i) {
      layers_[i].Transfer(archive);
      outlets_[i].Transfer(archive);
    }
    spread_.Transfer(archive);
    if (material_.antialias) {
      archive.Addition("low_passed", true, [&](StateArchive& addition) {
        for (Layer& layer : layers_) layer.TransferLowPassed(addition);
      });
    }
    // An engine before revision 6 would let the cells win. This has it refuse the state instead.
    bool overrules = false;
    for (int row = 0; row <= kFields; ++row)
      overrules |= parameters_.at(row).held() && parameters_.table()[row].scored;
    archive.Addition("overruled", overrules,
                     [&](StateArchive& addition) { addition.Field(overrules); });
    if (regrown_) {
      archive.Addition("generation", true, [&](StateArchive& addition) {
        addition.Field(generation_.number);
        addition.Field(generation_.reach, 0, kMaxReach);
      });
      if (archive.loading()) regrown_->Grow(generation_);
    }
  }

  std::vector<std::string> TraceColumns() const override { return {"x", "y", "out"}; }

  std::vector<double> TraceRow(const Host& /*host*/) const override {
    const Point point = traced_.grain().attractor().point();
    return {point.x, point.y, traced_frame_};
  }

  // A step is one of the map's, in the stream of the first segment.
  void TraceStep(Host& /*host*/) override {
    const Attractor& attractor = traced_.grain().attractor();
    const int64_t before = attractor.steps();
    for (int frame = 0; frame < kSampleRate && attractor.steps() == before; ++frame) {
      traced_frame_ = traced_.TraceFrame();
      MovePlayhead(1);
    }
  }

 private:
  void MovePlayhead(int frames) {
    if (!material_.recording) return;
    material_.playhead = material_.recording->After(material_.playhead, frames);
  }

  const Parameters& parameters_;
  const Value& transpose_;
  const Value& position_;
  // With `regrowth` the score is this model's own copy, and both point to it.
  const std::shared_ptr<Score> regrown_;
  const std::shared_ptr<const Score> score_;
  Generation generation_;
  Material material_;
  std::vector<Layer> layers_;
  std::vector<Outlet> outlets_;  // One for each layer.
  Spread spread_;

  Player traced_;
  float traced_frame_ = 0;
};

// In an average tick of one layer that plays the score's costliest cell.
double LowPassUs(const Score& score, const Recording& recording, const Parameters& parameters) {
  const double entries = parameters.Number("table_size");
  const CellSpec instrument = CellSpec::OfInstrument(parameters);
  double most = 0;
  for (const CellSpec& spec : score.cells) {
    const Cell cell(spec, instrument, parameters.Number("transpose"));
    const double frames = std::max(kSampleRate / std::max(cell[kFOsc], 1.0) / entries, cell.speed);
    const double fill_us = entries * recording.LowPassCostUs(frames);
    const double write_us =
        cell[kRecordingMix] > 0 ? kFramesPerTick * recording.LowPassCostUs(cell.speed) : 0;
    most = std::max(most, write_us + cell[kRefill] * fill_us / cell[kDurationMs]);
  }
  return most;
}

// A layer has two players where segments overlap, and a player two grains where cells do.
Cost CostOf(const Score& score, const std::optional<Recording>& recording,
            const Parameters& parameters) {
  const auto layers = static_cast<double>(score.layers.size());
  const double entries = parameters.Number("table_size");
  const bool low_passes = recording && parameters.Switch("antialias");
  const double each_us = 1.5 + (low_passes ? LowPassUs(score, *recording, parameters) : 0);
  return {.tick_us = each_us * layers, .state_bytes = 4 * layers * (500 + 4 * entries)};
}

absl::Status Prepare(const ModelSource& source, ModelInfo& own) {
  ASSIGN_OR_RETURN(Score read, ReadScore(source.sections, source.seed));
  const auto score = std::make_shared<const Score>(std::move(read));
  std::optional<Recording> recording;
  if (const std::string& file = source.parameters["recording"].file; !file.empty()) {
    absl::StatusOr<Recording> loaded = Recording::Load(source.assets, file);
    RETURN_IF_ERROR(Within("recording", loaded.status()));
    recording = *std::move(loaded);
  }
  if (!recording) AdoptIdleDefault("antialias", source, own);
  PrepareRandomStart(source, own);
  MarkScored(*score, own.parameters);
  // An engine ignores an action that it does not know. The switch raises the scene's revision, so
  // that no such engine plays a scene in which the action can be done.
  if (!source.parameters.Switch("regrowth")) {
    own.actions.clear();
  } else if (score->walks.empty()) {
    return Invalid("regrowth: needs a stream that has `mutate`");
  }
  own.estimate = [score, recording](const Parameters& parameters) {
    return CostOf(*score, recording, parameters);
  };
  own.create = [score, recording](const ModelSetup& setup) {
    return std::make_unique<FracWave>(setup, score, recording);
  };
  return absl::OkStatus();
}

std::vector<Parameter> ParameterTable() {
  std::vector<Parameter> table = CellParameters();
  table.insert(table.end(),
               {
                   {.name = "table_size",
                    .type = Parameter::Type::kInteger,
                    .min = 16,
                    .max = 4096,
                    .initial = 256,
                    .live = false,
                    .help = "Entries in the wavetable"},
                   {.name = "recording",
                    .type = Parameter::Type::kSoundFile,
                    .live = false,
                    .help = "A sound file that fills the wavetable in place of the map"},
                   {.name = "transpose",
                    .unit = "semitones",
                    .min = -48,
                    .max = 48,
                    .help = "Moves the pitch of the whole score"},
                   PositionParameter(),
                   SigmaParameter(),
                   GainParameter(),
                   {.name = "antialias",
                    .type = Parameter::Type::kSwitch,
                    .live = false,
                    .help = "Whether the recording is low-passed to what the wavetable can hold",
                    .revision = 3},
                   RandomStartParameter("Whether a seed other than 0 moves every cell's x0 and y0"),
                   {.name = "regrowth",
                    .type = Parameter::Type::kSwitch,
                    .live = false,
                    .help = "Whether the instrument has the action regrow",
                    .revision = 6},
               });
  return table;
}

Action Regrow() {
  return {.name = "regrow",
          .arguments = {{.name = "reach",
                         .max = kMaxReach,
                         .initial = 1,
                         .help = "Multiplies every percentage of mutation"}},
          .help = "Grows every mutated stream anew from its first cell. Needs regrowth = true"};
}

std::vector<Output> Outputs() {
  const auto of_layer = [](const char* name, double high, const char* help) {
    return Output{.name = name, .indexed = true, .low = 0, .high = high, .help = help};
  };
  return {
      of_layer("cell", 16, "The number of a layer's cell in its stream, or 0 in a rest"),
      of_layer("cells", 16, "How many cells that stream has"),
      of_layer("segment", 16, "The number of a layer's segment"),
      of_layer("segments", 16, "How many segments a layer has"),
      of_layer("progress", 1, "How far a layer is through its round"),
      of_layer("loudness", 0.5, "A layer's RMS, before its gain"),
      {.name = "new_cell", .pulse = true, .low = 0, .help = "The first layer began a cell"},
      {.name = "x", .help = "The first layer's x, scaled"},
      {.name = "y", .help = "The first layer's y, scaled"},
      {.name = "read_head", .low = 0, .help = "Where its wavetable is being read"},
      {.name = "write_head", .low = 0, .help = "Where its wavetable is being written"},
      {.name = "orbit_x", .indexed = true, .help = "Its next 64 values of x, scaled"},
      {.name = "orbit_y", .indexed = true, .help = "Its next 64 values of y, scaled"},
      {.name = "table", .indexed = true, .help = "128 entries from across its wavetable"},
  };
}

}  // namespace

const ModelInfo& Info() {
  static const ModelInfo info = {
      .name = "fracwave",
      .summary = "Maps of the plane that write into a wavetable as it plays (Manzolli)",
      .parameters = ParameterTable(),
      .groups =
          {
              {"Main", {"transpose", "map", "f_osc", "alpha", "duration_ms"}},
              {"Map", {"a", "b", "c", "x0", "y0", "oversampling"}},
              {"Wavetable", {"f_ref", "filter", "refill", "recording_mix"}},
          },
      .actions = {Regrow()},
      .outputs = Outputs(),
      .sections = ScoreSections(),
      .prepare = Prepare,
  };
  return info;
}

}  // namespace temblor::fracwave
