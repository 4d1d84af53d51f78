// The configuration files of the IEM Plug-in Suite. Their azimuths run anticlockwise.
#include <set>

#include <absl/strings/ascii.h>
#include <nlohmann/json.hpp>

#include "engine/core/names.h"
#include "engine/room/files/formats.h"

namespace temblor {
namespace {

using Json = nlohmann::json;

// A pass before the tree is built, which would take any depth, and the last of two equal keys.
class JsonChecker : public Json::json_sax_t {
 public:
  static absl::Status Check(string_view text) {
    JsonChecker checker(text);
    Json::sax_parse(text.begin(), text.end(), &checker);
    return checker.status_;
  }

  bool null() override { return true; }
  bool boolean(bool) override { return true; }
  bool number_integer(number_integer_t) override { return true; }
  bool number_unsigned(number_unsigned_t) override { return true; }
  bool number_float(number_float_t, const string_t&) override { return true; }
  bool string(string_t&) override { return true; }
  bool binary(binary_t&) override { return true; }
  bool start_object(size_t) override { return Open(); }
  bool start_array(size_t) override { return Open(); }
  bool end_object() override { return Close(); }
  bool end_array() override { return Close(); }

  bool key(string_t& name) override {
    if (!keys_.back().insert(name).second)
      status_ = Invalid("the key ", Quoted(name), " is given twice in one object");
    return status_.ok();
  }

  bool parse_error(size_t offset, const std::string&, const Json::exception& error) override {
    constexpr int kNumberOverflow = 406;
    const string_view before = text_.substr(0, offset - 1);
    const string_view line =
        absl::StripLeadingAsciiWhitespace(text_.substr(before.rfind('\n') + 1));
    status_ =
        Invalid("line ", 1 + CountLineEnds(before), ": ",
                error.id == kNumberOverflow ? "a number is too large"
                : offset > text_.size()     ? "the JSON ends early; the file may be cut short"
                                            : "this is not valid JSON: " + Quoted(FirstLine(line)));
    return false;
  }

 private:
  explicit JsonChecker(string_view text) : text_(text) {}

  bool Open() {
    keys_.emplace_back();
    if (keys_.size() > kMaxLayoutDepth)
      status_ = Invalid("the JSON is nested more than ", kMaxLayoutDepth, " deep");
    return status_.ok();
  }

  bool Close() {
    keys_.pop_back();
    return true;
  }

  string_view text_;
  std::vector<std::set<std::string>> keys_;  // Of each open object.
  absl::Status status_;
};

// The suite has a second name for the layout and for its list.
absl::StatusOr<const Json*> IemMember(const Json& object, const char* name, const char* other) {
  if (object.contains(name) && object.contains(other))
    return Invalid("it has both ", name, " and ", other, ", so it is not clear which to read");
  if (object.contains(name)) return &object[name];
  if (object.contains(other)) return &object[other];
  return Invalid("this file holds no layout: it has no ", name,
                 ", which IEM's AllRADecoder writes under \"Export Layout\"");
}

absl::Status AddIemSpeaker(const Json& speaker, const std::string& location,
                           LayoutBuilder& layout) {
  const auto number = [&](const char* key) -> absl::StatusOr<double> {
    if (!speaker.contains(key)) return Invalid(location, " has no ", key);
    if (!speaker[key].is_number()) return Invalid(location, ": its ", key, " is not a number");
    return speaker[key].get<double>();
  };
  SpeakerEntry entry{location};
  ASSIGN_OR_RETURN(entry.output, number("Channel"));
  ASSIGN_OR_RETURN(const double azimuth, number("Azimuth"));
  ASSIGN_OR_RETURN(const double elevation, number("Elevation"));
  ASSIGN_OR_RETURN(const double radius, number("Radius"));
  ASSIGN_OR_RETURN(const double gain, speaker.contains("Gain") ? number("Gain") : 1.0);
  if (gain != 1)
    entry.remarks.emplace_back("Gain is ignored, as IEM's decoder does for a real speaker.");
  RETURN_IF_ERROR(entry.PlaceAt(-azimuth, elevation, radius));
  constexpr string_view kKnown[] = {"Channel", "Azimuth", "Elevation",
                                    "Radius",  "Gain",    "IsImaginary"};
  for (const auto& item : speaker.items()) {
    if (std::ranges::count(kKnown, item.key()) == 0) layout.NoteUnknown(item.key());
  }
  return layout.Add(std::move(entry));
}

}  // namespace

absl::StatusOr<LayoutFile> ReadIemLayout(string_view text) {
  RETURN_IF_ERROR(JsonChecker::Check(text));
  const Json root = Json::parse(text.begin(), text.end(), nullptr, false);
  ASSIGN_OR_RETURN(const Json* section, IemMember(root, "LoudspeakerLayout", "GenericLayout"));
  ASSIGN_OR_RETURN(const Json* speakers, IemMember(*section, "Loudspeakers", "Elements"));
  if (!speakers->is_array()) return Invalid("its Loudspeakers are not a list");
  LayoutBuilder layout("IEM");
  int count = 0;
  int imaginary = 0;
  for (const Json& speaker : *speakers) {
    const std::string location = absl::StrCat("loudspeaker ", ++count, " of the list");
    const auto flag = speaker.find("IsImaginary");
    if (flag != speaker.end() && !flag->is_boolean())
      return Invalid(location, ": its IsImaginary is neither true nor false");
    if (flag != speaker.end() && flag->get<bool>()) {
      ++imaginary;
    } else {
      RETURN_IF_ERROR(AddIemSpeaker(speaker, location, layout));
    }
  }
  if (imaginary > 0) {
    layout.Note(absl::StrCat(Counted(imaginary, "imaginary speaker"),
                             imaginary == 1 ? " is" : " are", " left out."));
  }
  if (const auto decoder = root.find("Decoder"); decoder != root.end()) {
    layout.Note(decoder->contains("SubwooferChannel")
                    ? "The decoder is ignored, and so is its SubwooferChannel."
                    : "The decoder is ignored.");
  }
  return layout.Finish();
}

}  // namespace temblor
