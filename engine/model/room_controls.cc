#include "engine/model/room_controls.h"

#include <algorithm>
#include <cmath>

#include "engine/math/portable.h"

namespace temblor {
namespace {

// The piece ducks by 20 dB while speakers are identified, so that the burst is easy to place.
constexpr double kDuckedGain = 0.1;

enum RoomAction { kIdentify, kIdentifySpeaker, kSkipFade };

class RoomControls final : public Model {
 public:
  RoomControls(const Parameters& parameters, std::vector<int> outputs)
      : controls_{parameters},
        outputs_(std::move(outputs)),
        speakers_(parameters.Integer("speakers")),
        opening_(parameters.Number("open")) {
    RoomControls::Changed();
  }

  void Changed() override {
    const double volume =
        controls_.mute.on() ? 0 : portable::FromDecibels(controls_.volume_db.number);
    volume_ = static_cast<float>(volume);
    for (size_t i = 0; i < speakers_.size(); ++i) {
      speakers_[i] = {
          static_cast<float>(volume * portable::FromDecibels(controls_.gain_db.item(i))),
          static_cast<int>(std::lround(controls_.delay_ms.item(i) * kFramesPerTick))};
    }
    opening_per_tick_ =
        (controls_.open.on() ? 1 : -1) / std::max(1.0, controls_.fade_s.number * kTickRate);
  }

  void Advance(Host& host, Sound& /*sound*/) override { TraceStep(host); }

  void Act(int action, int index, std::span<const double> /*arguments*/) override {
    if (action == kSkipFade) {
      opening_ = controls_.open.number;
      return;
    }
    const auto count = static_cast<int>(outputs_.size());
    const auto first =
        action == kIdentify
            ? 0
            : static_cast<int>(std::ranges::find(outputs_, index + 1) - outputs_.begin());
    if (first == count) return;
    const int each = static_cast<int>(kIdentifyEach.count());
    identify_at_ = first * each;
    identify_end_ = (action == kIdentify ? count : first + 1) * each;
  }

  double ReadOutput(int /*output*/, int /*index*/) const override {
    const std::optional<RoomSound::Burst> now = burst();
    return now ? now->speaker + 1 : 0;
  }

  void Transfer(StateArchive& archive) override {
    const auto last = static_cast<int>(outputs_.size() * kIdentifyEach.count());
    archive.Field(opening_, 0, 1);
    archive.Field(identify_at_, 0, last);
    archive.Field(identify_end_, 0, last);
  }

  std::vector<std::string> TraceColumns() const override { return {"opening"}; }
  std::vector<double> TraceRow(const Host& /*host*/) const override { return {opening_}; }
  void TraceStep(Host& /*host*/) override {
    opening_ = std::clamp(opening_ + opening_per_tick_, 0.0, 1.0);
    if (identify_at_ < identify_end_) ++identify_at_;
  }

  void Describe(RoomSound& sound) const {
    sound.burst = burst();
    sound.speakers = speakers_;
    // Squared, the fade sounds even from end to end.
    const auto gain = static_cast<float>(opening_ * opening_ * (sound.burst ? kDuckedGain : 1));
    for (RoomSound::Speaker& speaker : sound.speakers) speaker.gain *= gain;
    sound.gain = volume_ * gain;
  }

 private:
  std::optional<RoomSound::Burst> burst() const {
    if (identify_at_ >= identify_end_) return std::nullopt;
    const Ticks at(identify_at_);
    return RoomSound::Burst{outputs_[at / kIdentifyEach] - 1, at % kIdentifyEach};
  }

  const struct {
    const Parameters& all;
    const Value& volume_db = all["volume_db"];
    const Value& mute = all["mute"];
    const Value& gain_db = all["speaker_gain_db"];
    const Value& delay_ms = all["speaker_delay_ms"];
    const Value& open = all["open"];
    const Value& fade_s = all["fade_s"];
  } controls_;
  const std::vector<int> outputs_;
  std::vector<RoomSound::Speaker> speakers_;
  float volume_ = 0;
  double opening_per_tick_ = 0;

  double opening_;
  int identify_at_ = 0;  // Ticks into a round of all speakers.
  int identify_end_ = 0;
};

std::optional<Conflict> CheckSpeakers(const Parameters& parameters, const char* name) {
  const int speakers = parameters.Integer("speakers");
  if (std::ssize(parameters[name].items) <= speakers) return std::nullopt;
  return Conflict{name, absl::StrCat("the room has speakers 1 to ", speakers)};
}

}  // namespace

const ModelInfo& RoomControlsInfo() {
  using Type = Parameter::Type;
  static const ModelInfo info{
      .name = "room",
      .summary = "A room's volume, and the trim of each of its speakers",
      .parameters =
          {
              {.name = "volume_db",
               .unit = "dB",
               .min = -80,
               .max = 12,
               .help = "The level of the whole room"},
              {.name = "mute", .type = Type::kSwitch, .help = "Silences the room at once"},
              {.name = "speaker_gain_db",
               .unit = "dB",
               .min = -80,
               .max = 12,
               .max_items = kMaxSpeakers,
               .help = "The level of each speaker"},
              {.name = "speaker_delay_ms",
               .unit = "ms",
               .max = kMaxSpeakerDelayMs,
               .max_items = kMaxSpeakers,
               .help = "The delay of each speaker: 2.9 ms makes up for a metre"},
              {.name = "open",
               .type = Type::kSwitch,
               .initial = 1,
               .help = "Whether the room sounds; it fades in and out"},
              {.name = "fade_s",
               .unit = "s",
               .max = 3600,
               .initial = 10,
               .help = "How long opening and closing take"},
              {.name = "speakers",
               .type = Type::kInteger,
               .min = 1,
               .max = kMaxSpeakers,
               .initial = 2,
               .live = false,
               .help = "The highest output, which follows from the room's speakers"},
          },
      .actions =
          {
              {.name = "identify", .help = "Sounds each speaker in turn, for a second"},
              {.name = "identify_speaker", .max_index = kMaxSpeakers, .help = "Sounds one speaker"},
              {.name = "skip_fade", .help = "Finishes opening or closing at once"},
          },
      .outputs = {{.name = "identifying",
                   .low = 0,
                   .high = kMaxSpeakers,
                   .help = "The speaker being identified, or 0"}},
      .constraints =
          {
              {{"speakers", "speaker_gain_db"},
               [](const Parameters& p) { return CheckSpeakers(p, "speaker_gain_db"); }},
              {{"speakers", "speaker_delay_ms"},
               [](const Parameters& p) { return CheckSpeakers(p, "speaker_delay_ms"); }},
          },
      .items =
          [](const Parameters& p, string_view) {
            return Items{p.Integer("speakers"), "speaker"};
          },
      .estimate = [](const Parameters&) { return Cost{.tick_us = 0.1, .state_bytes = 16}; },
  };
  return info;
}

void FitRoomControls(const std::vector<int>& outputs, ModelInfo& info, Parameters& parameters) {
  parameters.at(parameters.RowOf("speakers")).number = outputs.back();
  for (int output = 1; output < outputs.back(); ++output) {
    if (!std::ranges::binary_search(outputs, output)) info.missing_items.push_back(output);
  }
  info.create = [outputs](const ModelSetup& setup) {
    return std::make_unique<RoomControls>(setup.parameters, outputs);
  };
}

void DescribeRoom(const Model& controls, RoomSound& sound) {
  static_cast<const RoomControls&>(controls).Describe(sound);
}

}  // namespace temblor
