// What the addresses under /temblor mean. docs/reference/osc.md lists them.
#pragma once

#include <optional>
#include <string>

#include "engine/core/status.h"
#include "temblor/v1/description.pb.h"

namespace temblor::osc {

inline constexpr char kErrorAddress[] = "/temblor/error";
inline constexpr char kEventAddress[] = "/temblor/event";

// Some programs make a control only of an address that has no others below it. For them
// "mass.items/3" is "mass/3". No name holds a dot.
inline constexpr char kItemsSuffix[] = ".items";

// How a parameter's value is written: in its own unit, or from 0 to 1 along its slider.
enum class Form { kPlain, kFader };

// "/temblor/web/mass/3", taken apart. It points into the scene that it was resolved against.
struct Address {
  enum class Kind { kParameter, kAction, kNext, kRecallPreset, kSavePreset, kCue, kGo, kFade };

  Kind kind = Kind::kParameter;
  std::string part;  // Empty for the whole scene.
  std::string name;  // Of the parameter, action, preset or cue. Empty if an argument names that.
  std::optional<int> index;
  Form form = Form::kPlain;
  const v1::ParameterDescription* parameter = nullptr;
  const v1::ActionDescription* action = nullptr;

  // "web.mass".
  std::string Key() const { return absl::StrCat(part, ".", name); }
  // "web.mass[3]", as the server takes it.
  std::string Target() const;
  // A parameter's OSC address, in the scene's own spelling.
  std::string Path() const;
};

absl::StatusOr<Address> ResolveAddress(const v1::SceneDescription& scene, string_view path);

// A name as every OSC program can hold it. Any byte but a letter, a digit, - and _ becomes ~ and
// two hexadecimal digits: x' is x~27.
std::string EscapeName(string_view name);
// Undoes that wherever `mark` leads two hexadecimal digits. With '%' it decodes a URL.
std::string Unescape(string_view text, char mark = '~');

// The one spelling of a path: with no escapes, no kItemsSuffix and no spare slashes.
std::string CanonicalPath(string_view path);

}  // namespace temblor::osc
