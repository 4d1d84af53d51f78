#include "clients/osc-bridge/outbound.h"

#include <algorithm>
#include <array>

#include <absl/strings/str_split.h>

#include "engine/core/names.h"

namespace temblor::osc {
namespace {

// Every output but a large lattice's or chain's fits. Those would be 36 MB a second unasked.
constexpr int kUsualLongestList = 512;

struct ChonStream {
  std::string name;  // In Selection::chon.
  std::string output;
  std::string address;
};

const std::array<ChonStream, 4>& ChonStreams() {
  static const std::array<ChonStream, 4> streams = {{{"x", "displacement_x", "/dispX/"},
                                                     {"y", "displacement_y", "/dispY/"},
                                                     {"z", "displacement_z", "/dispZ/"},
                                                     {"pan", "pan", "/pan/"}}};
  return streams;
}

std::vector<std::string> LatticeNames(const v1::SceneDescription& scene) {
  std::vector<std::string> names;
  for (const auto& instrument : scene.instruments()) {
    if (instrument.model().name() == "lattice") names.push_back(instrument.name());
  }
  return names;
}

std::string ChonAddress(const Selection& selection, string_view output) {
  for (const ChonStream& stream : ChonStreams()) {
    const auto names_it = [&stream](const std::string& name) {
      return SameName(name, stream.name);
    };
    if (stream.output == output &&
        std::any_of(selection.chon.begin(), selection.chon.end(), names_it)) {
      return stream.address;
    }
  }
  return "";
}

// An instrument and an output, either of which may be "*". "web" is short for "web.*".
std::pair<std::string, std::string> SplitPattern(string_view pattern) {
  std::pair<std::string, std::string> parts = absl::StrSplit(pattern, absl::MaxSplits('.', 1));
  if (parts.second.empty()) parts.second = "*";
  return parts;
}

absl::StatusOr<int> FindOutput(const v1::InstrumentDescription& instrument, string_view name) {
  std::vector<std::string> names;
  for (const auto& output : instrument.model().outputs()) names.push_back(output.name());
  return FindName("output", name, names);
}

bool Selects(const Selection& selection, const v1::InstrumentDescription& instrument, int output) {
  return std::any_of(selection.outputs.begin(), selection.outputs.end(), [&](const auto& pattern) {
    const auto [whose, which] = SplitPattern(pattern);
    return (whose == "*" || SameName(whose, instrument.name())) &&
           (which == "*" || FindOutput(instrument, which).value_or(-1) == output);
  });
}

absl::Status CheckPattern(const v1::SceneDescription& scene, string_view pattern) {
  if (pattern == "*") return absl::OkStatus();
  const auto [whose, which] = SplitPattern(pattern);
  std::vector<std::string> names;
  for (const auto& instrument : scene.instruments()) names.push_back(instrument.name());
  ASSIGN_OR_RETURN(const int index, FindName("instrument", whose, names));
  return which == "*" ? absl::OkStatus() : FindOutput(scene.instruments(index), which).status();
}

}  // namespace

Outbound::Outbound(const v1::SceneDescription& scene, Selection selection)
    : selection_(std::move(selection)) {
  const std::vector<std::string> lattices = LatticeNames(scene);
  const std::string chon = selection_.lattice.value_or(lattices.empty() ? "" : lattices[0]);
  for (const auto& instrument : scene.instruments()) {
    for (int index = 0; index < instrument.model().outputs_size(); ++index) {
      const auto& output = instrument.model().outputs(index);
      Stream stream = {instrument.name(), output, Selects(selection_, instrument, index)};
      if (SameName(instrument.name(), chon))
        stream.chon_address = ChonAddress(selection_, output.name());
      if (!stream.selected && stream.chon_address.empty()) continue;
      indices_[instrument.name()][output.name()] = streams_.size();
      streams_.push_back(std::move(stream));
    }
  }
}

absl::Status Outbound::Check(const v1::SceneDescription& scene, const Selection& selection) {
  for (const std::string& pattern : selection.outputs) {
    RETURN_IF_ERROR(Within("--output", CheckPattern(scene, pattern)));
  }
  for (const std::string& name : selection.chon) {
    RETURN_IF_ERROR(Within("--chon", FindNamed("message", name, ChonStreams()).status()));
  }
  if (!selection.lattice) return absl::OkStatus();
  return Within("--instrument",
                FindName("lattice", *selection.lattice, LatticeNames(scene)).status());
}

std::vector<std::string> Outbound::Wanted() const {
  std::vector<std::string> wanted;
  wanted.reserve(streams_.size());
  for (const Stream& stream : streams_) {
    wanted.push_back(absl::StrCat(stream.instrument, ".", stream.output.name()));
  }
  return wanted;
}

std::vector<Message> Outbound::Translate(const v1::WatchFrame& frame) {
  std::vector<Message> messages;
  for (const auto& output : frame.outputs()) {
    const Stream* stream = Find(output);
    if (stream != nullptr && !stream->chon_address.empty()) AddChon(*stream, output, messages);
  }
  for (const v1::Event& event : frame.events()) {
    messages.push_back(
        {kEventAddress, {event.instrument(), event.kind(), event.combination(), event.source()}});
  }
  for (const auto& output : frame.outputs()) {
    Stream* stream = Find(output);
    if (stream != nullptr && stream->selected) AddOwn(*stream, output, messages);
  }
  return messages;
}

std::optional<std::vector<OutputShape>> Outbound::TakeShapes() {
  if (!std::exchange(reshaped_, false)) return std::nullopt;
  std::vector<OutputShape> shapes;
  for (const Stream& stream : streams_) {
    if (stream.selected)
      shapes.push_back({stream.instrument, stream.output, stream.items, IsSplit(stream)});
  }
  return shapes;
}

Outbound::Stream* Outbound::Find(const v1::WatchFrame::Output& output) {
  const std::map<std::string, size_t>& indices = indices_[output.instrument()];
  const auto found = indices.find(output.name());
  return found == indices.end() ? nullptr : &streams_[found->second];
}

int Outbound::ItemsToSend(const v1::WatchFrame::Output& output, int most) {
  cut_short_ = cut_short_ || output.values_size() > most;
  return std::min(output.values_size(), most);
}

void Outbound::AddChon(const Stream& stream, const v1::WatchFrame::Output& output,
                       std::vector<Message>& to) {
  const int count = ItemsToSend(output, selection_.most_items);
  if (std::exchange(particles_, count) != count) to.push_back({"/Nparticles/", {count}});
  for (int i = 0; i < count; ++i) {
    to.push_back({absl::StrCat(stream.chon_address, i + 1, selection_.trailing_slash ? "/" : ""),
                  {output.values(i)}});
  }
}

void Outbound::AddOwn(Stream& stream, const v1::WatchFrame::Output& output,
                      std::vector<Message>& to) {
  const std::string address = absl::StrCat("/temblor/", stream.instrument, "/", output.name());
  const bool split = IsSplit(stream);
  const bool list = !stream.output.pulse() && !split;
  const int count =
      ItemsToSend(output, std::max(selection_.most_items, list ? kUsualLongestList : 0));
  if (std::exchange(stream.items, count) != count) reshaped_ = true;
  if (list) {
    to.push_back({address, {output.values().begin(), output.values().begin() + count}});
    return;
  }
  for (int i = 0; i < count; ++i) {
    const std::string item_address = split ? absl::StrCat(address, "/", i + 1) : address;
    if (!stream.output.pulse()) {
      to.push_back({item_address, {output.values(i)}});
    } else if (output.values(i) > 0) {
      to.push_back({item_address, {split ? 1 : i + 1}});
    }
  }
}

}  // namespace temblor::osc
