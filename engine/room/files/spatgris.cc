// The speaker setups of SpatGRIS, in their three generations.
#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include "engine/core/names.h"
#include "engine/room/files/formats.h"

namespace temblor {
namespace {

LayoutBuilder StartSpatGris(string_view version) {
  LayoutBuilder layout(absl::StrCat("SpatGRIS ", version));
  layout.Note("SpatGRIS has no unit of length, so its numbers are taken as metres.");
  return layout;
}

// What every generation says of a speaker, each in its own words.
struct SpatGrisNames {
  const char* gain;
  const char* direct;
  const char* state;
  const char* high_pass;
};

absl::Status AddSpatGrisSpeaker(const XmlElement& speaker, const SpatGrisNames& names,
                                SpeakerEntry entry, LayoutBuilder& layout) {
  ASSIGN_OR_RETURN(entry.gain_db, speaker.Number(names.gain, 0));
  ASSIGN_OR_RETURN(const bool direct, speaker.Switch(names.direct));
  if (direct) {
    entry.role = Speaker::Role::kDirect;
    entry.remarks.emplace_back(
        "direct out only, so silent. Name any that is a subwoofer in the room's "
        "subwoofer_outputs = [...].");
  }
  const string_view state = speaker.Text(names.state);
  if (!state.empty() && state != "normal")
    entry.remarks.push_back(absl::StrCat("the state ", Quoted(state), " is ignored."));
  ASSIGN_OR_RETURN(double high_pass, speaker.Number(names.high_pass, 0));
  ASSIGN_OR_RETURN(const XmlElement* filter, speaker.OptionalChild("HIGHPASS"));
  if (filter != nullptr) {
    ASSIGN_OR_RETURN(high_pass, filter->Number("FREQ"));
  }
  if (high_pass > 0)
    entry.remarks.emplace_back("the high-pass filter is ignored; a room has crossover_hz.");
  return layout.Add(std::move(entry));
}

absl::Status AddLegacySpeakers(const XmlElement& parent, bool cube, LayoutBuilder& layout) {
  for (const XmlElement& child : parent.children) {
    if (child.name == "Ring") {
      RETURN_IF_ERROR(AddLegacySpeakers(child, cube, layout));
    } else if (child.name == "Speaker") {
      // PositionX, Y and Z have other axes, and SpatGRIS itself does not read them.
      SpeakerEntry entry{child.location()};
      ASSIGN_OR_RETURN(entry.output, child.Number("OutputPatch"));
      ASSIGN_OR_RETURN(const double angle, child.Number("Azimuth"));
      ASSIGN_OR_RETURN(const double elevation, child.Number("Zenith"));
      ASSIGN_OR_RETURN(const double distance, child.Number("Radius"));
      RETURN_IF_ERROR(entry.PlaceAt(angle, elevation, distance));
      if (cube) entry.position = Point::At(angle, 0, distance) + Point{0, 0, elevation / 90};
      RETURN_IF_ERROR(
          AddSpatGrisSpeaker(child, {"Gain", "DirectOut", "", "HighPassCutoff"}, entry, layout));
    } else if (child.name != "triplet") {
      layout.NoteUnknown(child.name);
    }
  }
  return absl::OkStatus();
}

absl::Status AddVersion3Speakers(const XmlElement& root, LayoutBuilder& layout) {
  for (const XmlElement& child : root.children) {
    string_view number = child.name;
    if (!absl::ConsumePrefix(&number, "SPEAKER_")) {
      layout.NoteUnknown(child.name);
      continue;
    }
    const std::optional<double> output = ParseDecimal(number);
    if (!output) return child.Error("has no output's number in its name, as <SPEAKER_7> has");
    SpeakerEntry entry{child.location(), *output};
    ASSIGN_OR_RETURN(const XmlElement* position, child.Child("POSITION"));
    ASSIGN_OR_RETURN(entry.position.x, position->Number("X"));
    ASSIGN_OR_RETURN(entry.position.y, position->Number("Y"));
    ASSIGN_OR_RETURN(entry.position.z, position->Number("Z"));
    RETURN_IF_ERROR(
        AddSpatGrisSpeaker(child, {"GAIN", "DIRECT_OUT_ONLY", "STATE", ""}, entry, layout));
  }
  return absl::OkStatus();
}

absl::StatusOr<Point> CartesianPosition(const XmlElement& element) {
  const string_view text = element.Text("CARTESIAN_POSITION");
  if (text.empty()) return element.Error("has no CARTESIAN_POSITION");
  const std::vector<string_view> parts =
      absl::StrSplit(absl::StripSuffix(absl::StripPrefix(text, "("), ")"), absl::MaxSplits(',', 2));
  std::vector<double> numbers;
  for (const string_view part : parts) {
    if (const std::optional<double> number = ParseDecimal(part)) numbers.push_back(*number);
  }
  if (numbers.size() == 3) return Point{numbers[0], numbers[1], numbers[2]};
  return element.Error("has CARTESIAN_POSITION=", Quoted(text), ", which is not three numbers");
}

// SpatGRIS adds the position of a speaker's own group, and not those of the groups around that.
absl::Status AddVersion4Speakers(const XmlElement& group, Point origin, LayoutBuilder& layout) {
  for (const XmlElement& child : group.children) {
    if (child.name == "SPEAKER_GROUP") {
      const std::string name = Quoted(child.Text("SPEAKER_GROUP_NAME"));
      for (const char* turn : {"YAW", "PITCH", "ROLL"}) {
        ASSIGN_OR_RETURN(const double degrees, child.Number(turn, 0));
        if (degrees == 0) continue;
        return child.Error(name, " is rotated (", turn, "=", Quoted(child.Text(turn)),
                           "), which is not read; place its speakers one by one instead");
      }
      if (origin != Point{}) {
        return child.Error(name,
                           " is in a group that has been moved, so it is not clear where it is; "
                           "place its speakers one by one instead");
      }
      ASSIGN_OR_RETURN(const Point position, CartesianPosition(child));
      RETURN_IF_ERROR(AddVersion4Speakers(child, position, layout));
    } else if (child.name == "SPEAKER") {
      SpeakerEntry entry{child.location()};
      ASSIGN_OR_RETURN(entry.output, child.Number("SPEAKER_PATCH_ID"));
      ASSIGN_OR_RETURN(const Point position, CartesianPosition(child));
      entry.position = origin + position;
      RETURN_IF_ERROR(AddSpatGrisSpeaker(
          child, {"GAIN", "DIRECT_OUT_ONLY", "IO_STATE", "HIGHPASS_FREQ"}, entry, layout));
    } else {
      layout.NoteUnknown(child.name);
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<LayoutFile> ReadLegacySpatGris(const XmlElement& root) {
  LayoutBuilder layout = StartSpatGris("legacy");
  const bool cube = root.Text("SpatMode") == "1";
  if (cube)
    layout.Note("In the mode Cube, Radius is along the floor, and the height is Zenith / 90.");
  RETURN_IF_ERROR(AddLegacySpeakers(root, cube, layout));
  return layout.Finish();
}

absl::StatusOr<LayoutFile> ReadSpatGris(const XmlElement& root) {
  const bool has_groups = std::ranges::count(root.children, "SPEAKER_GROUP", &XmlElement::name) > 0;
  const string_view version = root.Text("SPEAKER_SETUP_VERSION");
  const bool fourth = has_groups || !version.empty();
  LayoutBuilder layout = StartSpatGris(fourth ? "4" : "3");
  if (!version.empty() && !absl::StartsWith(version, "4."))
    layout.Note(absl::StrCat("The file's version is ", Quoted(version), ", and it is read as 4."));
  if (root.Text("GENERAL_MUTE") == "1") layout.Note("The general mute is ignored.");
  if (ParseDecimal(root.Text("DIFFUSION")).value_or(0) != 0)
    layout.Note("The diffusion is ignored; an instrument has spread.");
  if (root.Text("SPAT_MODE") == "Cube")
    layout.Note("The mode Cube is ignored; panning = \"dbap\" comes nearest to it.");
  RETURN_IF_ERROR(fourth ? AddVersion4Speakers(root, {}, layout)
                         : AddVersion3Speakers(root, layout));
  return layout.Finish();
}

}  // namespace temblor
