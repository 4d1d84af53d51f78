#include "engine/models/equations/reading/voice_spec.h"

#include <algorithm>

#include "engine/core/names.h"
#include "engine/model/table_reader.h"
#include "engine/models/equations/reading/readers.h"
#include "engine/voices/bells.h"
#include "engine/voices/sampler.h"

namespace temblor::equations {
namespace {

constexpr size_t kMaxVoices = 16;
constexpr int kMaxPolyphony = 64;
constexpr size_t kMaxSines = 65536;
constexpr size_t kMaxWaves = 256;
constexpr size_t kMaxScaleRatios = 1000;

// A sample is one or the other.
enum Form { kForSine = 1, kForBell = 2, kForClip = 4, kForLoop = 8, kForWave = 16, kForAll = 31 };

struct KeyInfo {
  const char* name;
  int forms;
  std::optional<double> fallback;
  // For a plain number. What an expression gives is held within what the voice can play.
  double min = -kLargestNumber;
  double max = kLargestNumber;
};

constexpr std::array<KeyInfo, kVoiceKeys> kKeys = {{
    {"strike", kForBell | kForClip, {}},
    {"signal", kForWave, {}},
    {"hz", kForSine | kForBell, 440, 0, 1e6},
    {"root_hz", kForSine | kForBell, 220, 0.001, 1e6},
    {"level", kForAll, 0.1, 0, 1},
    {"decay_s", kForBell, 1, 0.001, 600},
    {"attack_s", kForBell, 0.004, 0, 60},
    {"offset_s", kForClip | kForLoop, 0, 0, 1e6},
    {"length_s", kForClip | kForLoop, 0, 0, 1e6},
    {"speed", kForClip | kForLoop, 1, -8, 8},
    {"fade_s", kForClip, 0.005, 0, 600},
    {"glide_s", kForSine | kForLoop | kForWave, 0.005, 0, 600},
    {"angle", kForAll, 0},
    {"elevation", kForAll, 0, -90, 90},
    {"spread", kForAll, 0, 0, 360},
    {"distance", kForAll, 1, 0, 1e6},
}};

Form FormOf(VoiceKind kind, const Setting& table) {
  constexpr std::array kForms = {kForSine, kForBell, kForClip, kForWave};
  const bool looped = kind == VoiceKind::kSample && table.Find("strike") == nullptr;
  return looped ? kForLoop : kForms[static_cast<size_t>(kind)];
}

class VoiceReader {
 public:
  VoiceReader(const Setting& table, const ModelSource& source, const std::set<std::string>& names)
      : table_(table), source_(source), names_(names), reader_(table) {}

  absl::StatusOr<VoiceSpec> Read() {
    const std::vector<std::string> kinds = {"sine", "bell", "sample", "wave"};
    voice_.kind = static_cast<VoiceKind>(reader_.Choice("kind", 0, kinds));
    if (table_.type != Setting::Type::kTable) return reader_.Finish();
    // The other keys depend on it.
    if (const Setting* kind = table_.Find("kind"); kind == nullptr || reader_.failed()) {
      return (kind != nullptr ? *kind : table_)
          .Error(kind == nullptr ? "needs the key \"kind\": one of sine, bell, sample, wave"
                                 : FindName("kind of voice", kind->text, kinds).status().message());
    }
    const Form form = FormOf(voice_.kind, table_);
    for (size_t key = 0; key < kKeys.size(); ++key) {
      if ((kKeys[key].forms & form) != 0) voice_.keys[key] = ReadKey(kKeys[key]);
    }
    if (voice_.struck()) voice_.polyphony = reader_.Integer("polyphony", 8, 1, kMaxPolyphony);
    const auto given = [&](VoiceKey key) { return table_.Find(NameOf(key)) != nullptr; };
    voice_.has_distance = given(kDistance);
    voice_.in_3d = given(kElevation) || given(kSpread) || given(kDistance);
    if (voice_.keys[kHz]) ReadPartials();
    if (voice_.keys[kHz]) ReadScale();
    if (voice_.kind == VoiceKind::kSample) reader_.Require("file");
    if (voice_.kind == VoiceKind::kSample && !reader_.failed()) reader_.Fail(ReadClip());
    RETURN_IF_ERROR(reader_.Finish());
    return std::move(voice_);
  }

 private:
  Expression Constant(double number) const {
    return {.name = {.setting = &table_}, .number = number};
  }

  Expression Parse(const Setting& setting) {
    absl::StatusOr<Expression> parsed = expression::ParseExpression(setting, names_);
    reader_.Fail(parsed.status());
    return std::move(parsed).value_or(Constant(0));
  }

  Expression ReadKey(const KeyInfo& key) {
    if (!key.fallback) reader_.Require(key.name);
    const Setting* given = reader_.Take(key.name);
    if (given == nullptr) return Constant(key.fallback.value_or(0));
    Expression parsed = Parse(*given);
    // It may be in quotes.
    const bool negated = parsed.name.key == "-()";
    const Expression& plain = negated ? parsed.operands[0] : parsed;
    if (plain.kind != Expression::Kind::kNumber) return parsed;
    const Setting number{.type = Setting::Type::kNumber,
                         .key = given->key,
                         .location = given->location,
                         .number = negated ? -plain.number : plain.number};
    const bool level = &key == &kKeys[kLevel];
    if (level && number.number < 0) {
      reader_.Fail(number.Error(absl::StrCat("is an amplitude; for decibels, write \"db(",
                                             FormatNumber(number.number), ")\"")));
    }
    const double max = level && voice_.kind == VoiceKind::kWave ? kLargestNumber : key.max;
    reader_.Fail(ReadNumber({.min = key.min, .max = max}, number).status());
    return parsed;
  }

  void AddPartial(const Setting& item) {
    const bool decays = voice_.kind == VoiceKind::kBell;
    std::vector<const Setting*> parts;
    if (item.type == Setting::Type::kTable) {
      TableReader reader(item);
      for (const char* key : {"ratio", "level"}) reader.Require(key);
      parts = {reader.Take("ratio"), reader.Take("level")};
      if (decays && reader.Take("decay") != nullptr) parts.push_back(reader.Take("decay"));
      if (const absl::Status read = reader.Finish(); !read.ok()) return reader_.Fail(read);
    } else {
      for (const Setting& part : item.items) parts.push_back(&part);
    }
    if (parts.size() != 2 && !(decays && parts.size() == 3))
      return reader_.Fail(item.Error("each is a ratio and a level, as in [[2, 0.5], [3, 0.25]]"));
    VoiceSpec::Partial partial{Parse(*parts[0]), Parse(*parts[1])};
    if (parts.size() == 3) partial.decay = Parse(*parts[2]);
    const bool fundamental =
        partial.ratio.kind == Expression::Kind::kNumber && partial.ratio.number == 1;
    (fundamental ? voice_.partials.front() : voice_.partials.emplace_back()) = std::move(partial);
  }

  void ReadPartials() {
    voice_.partials = {{Constant(1), Constant(1)}};
    for (const Setting& item : reader_.List("partials", Bells::kMaxPartials - 1)) AddPartial(item);
  }

  absl::StatusOr<Scale> ReadScaleFile(const Setting& name) const {
    RETURN_IF_ERROR(AddFile(name, Parameter::Type::kTextFile, source_));
    const absl::StatusOr<string_view> text = FindText(source_.assets, name.text);
    absl::StatusOr<Scale> scale = text.ok() ? Scale::FromScala(*text) : text.status();
    return scale.ok() ? scale : name.Error(Within(Quoted(name.text), scale.status()).message());
  }

  void ReadScale() {
    const Setting* scale = reader_.Take("scale");
    const Setting* file = reader_.Take("scale_file");
    if (file != nullptr && scale != nullptr)
      return reader_.Fail("scale", "give this or scale_file");
    if (file != nullptr) {
      absl::StatusOr<Scale> read = ReadScaleFile(*file);
      if (!read.ok()) return reader_.Fail(read.status());
      voice_.scale = *std::move(read);
    } else if (scale != nullptr && scale->type == Setting::Type::kList) {
      voice_.scale = Scale::FromRatios(reader_.Numbers("scale", 1, 1000, kMaxScaleRatios));
    } else if (scale != nullptr) {
      voice_.scale = Scale(static_cast<Scale::Kind>(reader_.Choice("scale", 0, Scale::AllNames())));
    } else if (table_.Find("root_hz") != nullptr) {
      reader_.Fail("root_hz", "has no effect without scale or scale_file");
    }
    if (voice_.scale && !voice_.scale->rises())
      reader_.Fail(file != nullptr ? "scale_file" : "scale",
                   "its last pitch, at which it repeats, must be above the root");
  }

  absl::Status ReadClip() {
    const Setting& file = *reader_.Take("file");
    RETURN_IF_ERROR(AddFile(file, Parameter::Type::kSoundFile, source_));
    absl::StatusOr<Clip> clip = FindClip(source_.assets, file.text);
    if (!clip.ok()) return file.Error(clip.status().message());
    voice_.clip = *std::move(clip);
    const double seconds =
        static_cast<double>(voice_.clip.samples.size()) / voice_.clip.sample_rate;
    const Expression& offset = *voice_.keys[kOffset];
    if (offset.kind != Expression::Kind::kNumber || offset.number < seconds)
      return absl::OkStatus();
    return offset.name.Error(
        absl::StrCat("is past the end of ", Quoted(file.text), ", at ", seconds, " s"));
  }

  const Setting& table_;
  const ModelSource& source_;
  const std::set<std::string>& names_;
  TableReader reader_;
  VoiceSpec voice_;
};

}  // namespace

string_view NameOf(VoiceKey key) { return kKeys[key].name; }

absl::Status ReadVoices(std::span<const Setting> tables, const ModelSource& source,
                        System& system) {
  if (tables.size() > kMaxVoices)
    return tables[kMaxVoices].Error(absl::StrCat("an instrument may have ", kMaxVoices, " voices"));
  const std::set<std::string> names = system.Keys();
  size_t sines = 0, waves = 0, loops = 0;
  for (const Setting& table : tables) {
    ASSIGN_OR_RETURN(VoiceSpec voice, VoiceReader(table, source, names).Read());
    const Form form = FormOf(voice.kind, table);
    sines += form == kForSine ? voice.partials.size() * system.copies : 0;
    waves += form == kForWave ? system.copies : 0;
    loops += form == kForLoop ? system.copies : 0;
    for (const auto& [count, most, what] :
         {std::tuple(sines, kMaxSines, " sines and partials"),
          std::tuple(waves, kMaxWaves, " waves"),
          std::tuple(loops, size_t{Sampler::kMaxLoops}, " loops")}) {
      if (count <= most) continue;
      return table.Error(absl::StrCat("with one for each copy, this makes ", count, what,
                                      ", and an instrument may have ", most));
    }
    system.voices.push_back(std::move(voice));
  }
  return absl::OkStatus();
}

}  // namespace temblor::equations
