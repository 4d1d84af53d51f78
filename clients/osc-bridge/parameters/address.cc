#include "clients/osc-bridge/parameters/address.h"

#include <charconv>
#include <span>
#include <vector>

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"

namespace temblor::osc {
namespace {

using Words = std::span<const std::string>;

std::vector<std::string> WordsOf(string_view path) {
  std::vector<std::string> words;
  for (const string_view word : absl::StrSplit(path, '/', absl::SkipEmpty())) {
    words.push_back(Unescape(absl::StripSuffix(word, kItemsSuffix)));
  }
  return words;
}

std::vector<std::string> PartNames(const v1::SceneDescription& scene) {
  std::vector<std::string> names;
  for (const auto& instrument : scene.instruments()) names.push_back(instrument.name());
  for (const auto& room : scene.rooms()) names.push_back(room.name());
  return names;
}

// "web", "mass" and perhaps "3".
absl::StatusOr<Address> ResolveInPart(const v1::SceneDescription& scene, Words words) {
  Address address;
  if (words.size() == 3 && !absl::SimpleAtoi(words[2], &address.index.emplace())) {
    return Invalid(Quoted(words[2]), " is not the number of a particle, gap or voice");
  }
  std::vector<std::string> names = PartNames(scene);
  ASSIGN_OR_RETURN(const int part, FindName("instrument or room", words[0], names));
  address.part = names[part];
  const int room = part - scene.instruments_size();
  const auto& model = room < 0 ? scene.instruments(part).model() : scene.rooms(room).desk();

  names.clear();
  for (const auto& parameter : model.parameters()) names.push_back(parameter.name());
  for (const auto& action : model.actions()) names.push_back(action.name());
  names.emplace_back("next");
  ASSIGN_OR_RETURN(const int row, FindName("parameter or action", words[1], names));
  address.name = names[row];
  if (const int action = row - model.parameters_size(); action < 0) {
    address.parameter = &model.parameters(row);
  } else if (action < model.actions_size()) {
    address.kind = Address::Kind::kAction;
    address.action = &model.actions(action);
  } else {
    address.kind = Address::Kind::kNext;
  }
  return address;
}

absl::StatusOr<Address> ResolveFader(const v1::SceneDescription& scene, Words words) {
  ASSIGN_OR_RETURN(Address address, ResolveInPart(scene, words));
  if (address.parameter == nullptr || !address.parameter->live()) {
    return Invalid(address.Key(), " has no fader: it is not a live parameter");
  }
  address.form = Form::kFader;
  return address;
}

absl::StatusOr<Address> ResolveCommand(string_view word) {
  const std::vector<std::string> commands = {"next", "preset", "save_preset", "cue", "go", "fade"};
  constexpr Address::Kind kKinds[] = {Address::Kind::kNext,       Address::Kind::kRecallPreset,
                                      Address::Kind::kSavePreset, Address::Kind::kCue,
                                      Address::Kind::kGo,         Address::Kind::kFade};
  ASSIGN_OR_RETURN(const int found, FindName("command", word, commands));
  return Address{.kind = kKinds[found]};
}

}  // namespace

std::string Address::Target() const {
  return index ? absl::StrCat(Key(), "[", *index, "]") : Key();
}

std::string Address::Path() const {
  return absl::StrCat(form == Form::kFader ? "/temblor/fader/" : "/temblor/", part, "/", name,
                      index ? absl::StrCat("/", *index) : "");
}

// An instrument may be called "fader", "preset" or "cue", and keeps its addresses.
absl::StatusOr<Address> ResolveAddress(const v1::SceneDescription& scene, string_view path) {
  const std::vector<std::string> all = WordsOf(path);
  const auto malformed = [] {
    return Invalid("an address must look like /temblor/INSTRUMENT/PARAMETER");
  };
  if (all.size() < 2 || !SameName(all[0], "temblor")) return malformed();
  const Words words = Words(all).subspan(1);
  if (words.size() == 1) return ResolveCommand(words[0]);

  if (int index = 0; SameName(words[0], "fader") && (words.size() == 3 || words.size() == 4) &&
                     !absl::SimpleAtoi(words[2], &index)) {
    return ResolveFader(scene, words.subspan(1));
  }
  if (words.size() > 3) return malformed();
  absl::StatusOr<Address> address = ResolveInPart(scene, words);
  if (!address.ok() && words.size() == 2 &&
      (SameName(words[0], "preset") || SameName(words[0], "save_preset") ||
       SameName(words[0], "cue"))) {
    address = ResolveCommand(words[0]);
    address->name = words[1];
  }
  return address;
}

std::string EscapeName(string_view name) {
  std::string escaped;
  for (const char c : name) {
    if (absl::ascii_isalnum(c) || c == '_' || c == '-') {
      escaped += c;
    } else {
      absl::StrAppend(&escaped, "~", absl::Hex(static_cast<unsigned char>(c), absl::kZeroPad2));
    }
  }
  return escaped;
}

std::string Unescape(string_view text, char mark) {
  std::string plain;
  for (size_t i = 0; i < text.size(); ++i) {
    const char* digits = text.data() + i + 1;
    unsigned char byte = 0;
    const bool escape = text[i] == mark && i + 2 < text.size() &&
                        std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2 &&
                        byte != 0;
    plain += escape ? static_cast<char>(byte) : text[i];
    if (escape) i += 2;
  }
  return plain;
}

std::string CanonicalPath(string_view path) { return "/" + absl::StrJoin(WordsOf(path), "/"); }

}  // namespace temblor::osc
