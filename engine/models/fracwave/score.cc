#include "engine/models/fracwave/score.h"

#include <algorithm>
#include <numeric>

#include "engine/core/names.h"
#include "engine/math/portable.h"

namespace temblor::fracwave {
namespace {

constexpr size_t kMaxDefinitions = 256;  // Of each section.
constexpr int kLongestMs = 3600000;
constexpr int kShortestRampMs = 5;  // A shorter one clicks.
constexpr int kUsualSegmentMs = 750;
constexpr double kTriangle = 0.5;

double ReadGain(TableReader& reader) {
  return portable::FromDecibels(reader.Number("gain_db", 0, -60, 12));
}

std::string ReadNewName(TableReader& reader, std::span<const std::string> taken) {
  reader.Require("name");
  std::string name = reader.Name("name");
  if (std::any_of(taken.begin(), taken.end(), [&](auto& old) { return SameName(old, name); })) {
    reader.Fail("name", absl::StrCat(Quoted(name), " is already taken"));
  }
  return name;
}

// Gives each segment its window, and splices it to the next.
void Splice(std::vector<Segment>& segments, double window, int rest_ms) {
  for (Segment& segment : segments) {
    const auto ramp_ms = static_cast<int>(window * segment.duration_ms.value_or(0));
    segment.ramp_ms = std::max(ramp_ms, kShortestRampMs);
  }
  for (size_t i = 0; i < segments.size(); ++i) {
    const int overlap = std::min(segments[i].ramp_ms, segments[(i + 1) % segments.size()].ramp_ms);
    segments[i].until_next_ms = segments[i].duration_ms.value_or(0) - overlap + rest_ms;
  }
}

// Reads the sections in the order of the paper's structural links. Each may use only what came
// before it, so a score cannot contain itself.
class ScoreReader {
 public:
  explicit ScoreReader(uint64_t seed) : seed_(seed) {}

  absl::StatusOr<Score> Read(const Setting& sections) {
    TableReader reader(sections);
    const std::span<const Setting> cells = reader.List("cell", kMaxDefinitions);
    const std::span<const Setting> streams = reader.List("stream", kMaxDefinitions);
    const std::span<const Setting> palette = reader.List("palette", kMaxDefinitions);
    const std::span<const Setting> layers = reader.List("layer", kMaxLayers);
    RETURN_IF_ERROR(reader.Finish());

    for (const Setting& table : cells) RETURN_IF_ERROR(ReadCell(table));
    if (cells.empty()) score_.cells.emplace_back();
    for (const Setting& table : streams) RETURN_IF_ERROR(ReadStream(table));
    for (const Setting& table : palette) RETURN_IF_ERROR(ReadSound(table));
    for (const Setting& table : layers) RETURN_IF_ERROR(ReadLayer(table));

    if (streams.empty()) {
      Stream& all_cells = score_.streams.emplace_back(score_.cells.size());
      std::iota(all_cells.begin(), all_cells.end(), 0);
    }
    if (layers.empty()) score_.layers.push_back({.segments = UnarrangedSegments()});
    score_.Grow({});
    return std::move(score_);
  }

 private:
  absl::Status ReadCell(const Setting& table) {
    TableReader reader(table);
    std::string name = ReadNewName(reader, stream_names_);
    CellSpec cell;
    for (int row = 0; row <= kFields; ++row) {
      const Parameter& parameter = CellParameters()[row];
      const Value value = reader.Read(parameter);
      if (table.Find(parameter.name) == nullptr) continue;
      if (row < kFields) {
        cell.values[row] = value.number;
      } else {
        cell.weights = FilterWeights(value);
      }
    }
    RETURN_IF_ERROR(reader.Finish());
    AddStream(std::move(name), {AddCell(cell)});
    return absl::OkStatus();
  }

  absl::Status ReadStream(const Setting& table) {
    TableReader reader(table);
    std::string name = ReadNewName(reader, stream_names_);
    const bool mutates = table.Find("mutate") != nullptr || table.Find("percent") != nullptr;
    ASSIGN_OR_RETURN(Stream stream, mutates ? Mutate(table, reader) : Sequence(table, reader));
    grown_ += std::ssize(stream);
    AddStream(std::move(name), std::move(stream));
    return absl::OkStatus();
  }

  absl::StatusOr<Stream> Mutate(const Setting& table, TableReader& reader) {
    const int original = ReadStreamName(reader, "mutate");
    const int count = reader.Integer("cells", 10, 1, kMaxScoreSize);
    const Mutation mutation(reader);
    const int seed = reader.Integer("seed", 0, 0, 1000000000);
    RETURN_IF_ERROR(reader.Finish());
    if (score_.streams[original].size() > 1) {
      return table.Find("mutate")->Error("needs a cell, and this is a stream of several");
    }
    RETURN_IF_ERROR(CheckScoreSize(table, grown_ + count, "cells"));

    // Each stream has its own numbers, which another stream's coming or going leaves alone.
    score_.walks.push_back({.stream = static_cast<int>(score_.streams.size()),
                            .mutation = mutation,
                            .seed = seed_ + seed + HashState(table.Find("name")->text)});
    Stream stream = score_.streams[original];
    while (std::ssize(stream) < count) stream.push_back(AddCell({}));
    return stream;
  }

  absl::StatusOr<Stream> Sequence(const Setting& table, TableReader& reader) const {
    const Arrangement arrangement(reader, "cell or earlier stream", stream_names_);
    RETURN_IF_ERROR(reader.Finish());
    int64_t round = 0;
    for (const int part : arrangement.sequence()) round += std::ssize(score_.streams[part]);
    RETURN_IF_ERROR(CheckScoreSize(table, grown_ + round * arrangement.rounds(), "cells"));

    Stream stream;
    for (const int part : arrangement.Order()) {
      stream.insert(stream.end(), score_.streams[part].begin(), score_.streams[part].end());
    }
    return stream;
  }

  absl::Status ReadSound(const Setting& table) {
    TableReader reader(table);
    sound_names_.push_back(ReadNewName(reader, sound_names_));
    sounds_.push_back({
        .stream = ReadStreamName(reader, "stream"),
        .duration_ms = reader.Integer("duration_ms", kUsualSegmentMs, 20, kLongestMs),
        .semitones = reader.Number("transpose", 0, -48, 48),
        .gain = ReadGain(reader),
    });
    return reader.Finish();
  }

  absl::Status ReadLayer(const Setting& table) {
    TableReader reader(table);
    const Arrangement arrangement(reader, "palette sound", sound_names_);
    std::vector<double> semitones = reader.Numbers("transpose", -48, 48, kMaxDefinitions);
    if (semitones.empty()) semitones = {0};
    const double window = reader.Number("window", kTriangle, 0, kTriangle);
    const int rest_ms = reader.Integer("rest_ms", 0, 0, kLongestMs);
    LayerSpec layer = {.start_ms = reader.Integer("start_ms", 0, 0, kLongestMs),
                       .gain = ReadGain(reader),
                       .position = reader.Read(PositionParameter()).number};
    RETURN_IF_ERROR(reader.Finish());

    // The sounds and the transpositions each go round, until they come out together.
    const int64_t count =
        std::lcm(std::ssize(arrangement.sequence()) * arrangement.rounds(), std::ssize(semitones));
    RETURN_IF_ERROR(CheckScoreSize(table, count, "segments in this layer"));
    const std::vector<int> order = arrangement.Order();
    for (int i = 0; i < count; ++i) {
      layer.segments.push_back(sounds_[order[i % order.size()]]);
      layer.segments.back().semitones += semitones[i % semitones.size()];
    }
    Splice(layer.segments, window, rest_ms);
    score_.layers.push_back(std::move(layer));
    return absl::OkStatus();
  }

  // For a score without layers: the palette in order, or else the last stream for ever.
  std::vector<Segment> UnarrangedSegments() const {
    if (sounds_.empty()) return {{.stream = static_cast<int>(score_.streams.size()) - 1}};
    std::vector<Segment> segments = sounds_;
    Splice(segments, kTriangle, 0);
    return segments;
  }

  int ReadStreamName(TableReader& reader, string_view key) const {
    reader.Require(key);
    const absl::StatusOr<int> index = FindName("cell or stream", reader.Text(key), stream_names_);
    if (!index.ok()) reader.Fail(key, index.status().message());
    return index.value_or(0);
  }

  int AddCell(const CellSpec& cell) {
    score_.cells.push_back(cell);
    return static_cast<int>(score_.cells.size()) - 1;
  }

  // A cell is also a stream of one.
  void AddStream(std::string name, Stream stream) {
    stream_names_.push_back(std::move(name));
    score_.streams.push_back(std::move(stream));
  }

  uint64_t seed_;
  Score score_;
  std::vector<std::string> stream_names_;
  int64_t grown_ = 0;  // Cells in the streams so far.
  std::vector<Segment> sounds_;
  std::vector<std::string> sound_names_;
};

}  // namespace

void Score::Grow(Generation generation) {
  // Scrambled, so that the next generation is not this one of the next seed.
  const uint64_t offset = generation.number == 0 ? 0 : Random(generation.number).Next();
  for (const Walk& walk : walks) {
    Random random(walk.seed + offset);
    const Stream& stream = streams[walk.stream];
    for (size_t i = 1; i < stream.size(); ++i)
      cells[stream[i]] = walk.mutation.After(cells[stream[i - 1]], random, generation.reach);
  }
}

std::vector<std::string> ScoreSections() { return {"cell", "stream", "palette", "layer"}; }

absl::StatusOr<Score> ReadScore(const Setting& sections, uint64_t seed) {
  return ScoreReader(seed).Read(sections);
}

}  // namespace temblor::fracwave
