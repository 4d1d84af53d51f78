#include "proto/convert.h"

#include "base/asset_pool.h"
#include "base/file_hash.h"

namespace temblor {
namespace {

// The API's kinds are the engine's, after KIND_UNSPECIFIED.
static_assert(v1::Input::SET == 1 + static_cast<int>(Input::Kind::kSet));
static_assert(v1::Input::Kind_MAX == 1 + static_cast<int>(Input::Kind::kCreditRoute));

v1::SceneSource WithoutFiles(const SceneSource& source) {
  v1::SceneSource message;
  message.set_name(source.name);
  message.set_text(source.text);
  message.mutable_overrides()->Add(source.overrides.begin(), source.overrides.end());
  return message;
}

}  // namespace

v1::SceneSource ToProtoWithFiles(const SceneSource& source) {
  v1::SceneSource message = WithoutFiles(source);
  for (const auto& [name, asset] : source.assets) {
    (*message.mutable_assets())[name] = std::string(asset.contents->bytes());
  }
  return message;
}

v1::SceneSource ToProtoListingFiles(const SceneSource& source) {
  v1::SceneSource message = WithoutFiles(source);
  for (const auto& [name, asset] : source.assets) {
    v1::SceneFile& file = *message.add_files();
    file.set_name(name);
    file.set_sha256(std::string(HashBytes(asset.hash)));
    file.set_size(asset.size);
  }
  return message;
}

SceneSource FromProto(const v1::SceneSource& source) {
  SceneSource result{
      source.name(), source.text(), {source.overrides().begin(), source.overrides().end()}};
  // A hash that is garbled matches no file.
  for (const v1::SceneFile& file : source.files()) {
    result.assets[file.name()] = {HashFromBytes(file.sha256()).value_or(FileHash()), file.size()};
  }
  for (const auto& [name, bytes] : source.assets()) result.assets[name] = MakeAsset(bytes);
  return result;
}

v1::Input ToProto(const TimedInput& input) {
  v1::Input message;
  message.set_tick(Count(input.tick));
  message.set_kind(static_cast<v1::Input::Kind>(1 + static_cast<int>(input.input.kind)));
  message.set_target(input.input.target);
  message.set_name(input.input.name);
  if (input.input.index) message.set_index(*input.input.index);
  message.mutable_values()->Add(input.input.values.begin(), input.input.values.end());
  message.set_fade_ms(input.input.fade.length.count());
  if (input.input.fade.curve != Curve::kLinear)
    message.set_curve(std::string(NameOf(input.input.fade.curve)));
  return message;
}

absl::StatusOr<TimedInput> FromProto(const v1::Input& input) {
  if (input.kind() < v1::Input::SET || input.kind() > v1::Input::Kind_MAX) {
    return absl::DataLossError(absl::StrCat("an input of unknown kind ", input.kind()));
  }
  const absl::StatusOr<Curve> curve = CurveNamed(input.curve());
  if (!curve.ok()) return absl::DataLossError(curve.status().message());
  return TimedInput{TickAt(input.tick()),
                    {static_cast<Input::Kind>(input.kind() - 1),
                     input.target(),
                     input.name(),
                     input.has_index() ? std::optional(input.index()) : std::nullopt,
                     {input.values().begin(), input.values().end()},
                     {Ticks(input.fade_ms()), *curve}}};
}

v1::Event ToProto(const Event& event) {
  v1::Event message;
  message.set_tick(Count(event.tick));
  message.set_kind(event.kind);
  message.set_instrument(event.instrument);
  message.set_combination(event.combination);
  message.set_source(event.source);
  return message;
}

Event FromProto(const v1::Event& event) {
  return {TickAt(event.tick()), event.kind(), event.instrument(), event.combination(),
          event.source()};
}

v1::Block ToProto(const Block& block) {
  v1::Block message;
  message.set_begin_tick(Count(block.begin));
  message.set_end_tick(Count(block.end));
  for (const TimedInput& input : block.inputs) *message.add_inputs() = ToProto(input);
  if (block.state) message.set_state(*block.state);
  return message;
}

absl::StatusOr<Block> FromProto(const v1::Block& block) {
  Block result{TickAt(block.begin_tick()), TickAt(block.end_tick())};
  if (result.begin < Tick() || result.end < result.begin)
    return absl::DataLossError("a block runs backwards");
  Tick earliest = result.begin;
  for (const v1::Input& message : block.inputs()) {
    ASSIGN_OR_RETURN(TimedInput input, FromProto(message));
    if (input.tick < earliest || input.tick >= result.end) {
      return absl::DataLossError("a block's inputs are out of order");
    }
    earliest = input.tick;
    result.inputs.push_back(std::move(input));
  }
  if (block.has_state()) result.state = block.state();
  return result;
}

}  // namespace temblor
