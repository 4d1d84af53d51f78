// The reproduction setups of the SoundScape Renderer. Its x is our front and its y our left, and
// its angles run anticlockwise. Outputs follow the order of the file.
#include "engine/core/names.h"
#include "engine/room/files/formats.h"

namespace temblor {
namespace {

class SsrReader {
 public:
  absl::StatusOr<LayoutFile> Read(const XmlElement& setup) {
    for (const XmlElement& element : setup.children) {
      if (element.name == "loudspeaker") {
        RETURN_IF_ERROR(AddLoudspeaker(element));
      } else if (element.name == "linear_array") {
        RETURN_IF_ERROR(AddLinearArray(element));
      } else if (element.name == "circular_array") {
        RETURN_IF_ERROR(AddCircularArray(element));
      } else if (element.name == "skip") {
        ASSIGN_OR_RETURN(const int count, Count(element, 1, 1));
        last_output_ += count;
      } else {
        // To pass over a misspelt speaker would move all later ones to other outputs.
        return element.Error("is none of loudspeaker, linear_array, circular_array and skip");
      }
    }
    return layout_.Finish();
  }

 private:
  static absl::StatusOr<int> Count(const XmlElement& element, int least,
                                   std::optional<double> fallback = {}) {
    ASSIGN_OR_RETURN(const double count, element.Number("number", fallback));
    if (count >= least && count <= kMaxSpeakers && count == std::floor(count))
      return static_cast<int>(count);
    return element.Error("needs a whole number from ", least, " to ", kMaxSpeakers, ", not ",
                         FormatNumber(count));
  }

  void NoteOthers(const XmlElement& element, std::initializer_list<string_view> known) {
    const auto note = [&](string_view name) {
      if (std::ranges::count(known, name) == 0) layout_.NoteUnknown(name);
    };
    for (const auto& attribute : element.attributes) note(attribute.first);
    for (const XmlElement& child : element.children) note(child.name);
  }

  absl::StatusOr<Point> PositionIn(const XmlElement& element) {
    ASSIGN_OR_RETURN(const XmlElement* position, element.Child("position"));
    NoteOthers(*position, {"x", "y", "z", "fixed"});
    ASSIGN_OR_RETURN(const double front, position->Number("x"));
    ASSIGN_OR_RETURN(const double left, position->Number("y"));
    ASSIGN_OR_RETURN(const double up, position->Number("z", 0));
    if (up != 0) layout_.Note("Heights (z) are read, though SSR itself ignores them.");
    return Point{-left, front, up};
  }

  // An array's <second> or <last>, or null, and how many steps that is from its first speaker.
  struct ArrayEnd {
    const XmlElement* element;
    int steps;
  };

  static absl::StatusOr<ArrayEnd> EndOf(const XmlElement& array, int count) {
    ASSIGN_OR_RETURN(const XmlElement* second, array.OptionalChild("second"));
    ASSIGN_OR_RETURN(const XmlElement* last, array.OptionalChild("last"));
    if (second != nullptr && last != nullptr) return array.Error("has both <second> and <last>");
    return second != nullptr ? ArrayEnd{second, 1} : ArrayEnd{last, count - 1};
  }

  SpeakerEntry Next(const XmlElement& element, Point position) {
    return {element.location(), static_cast<double>(++last_output_), position};
  }

  absl::Status AddLoudspeaker(const XmlElement& speaker) {
    NoteOthers(speaker, {"position", "orientation", "model", "weight", "delay", "name", "id"});
    ASSIGN_OR_RETURN(const Point position, PositionIn(speaker));
    SpeakerEntry entry = Next(speaker, position);
    const string_view model = speaker.Text("model");
    if (model == "subwoofer") {
      entry.role = Speaker::Role::kSubwoofer;
    } else if (!model.empty() && model != "normal") {
      return speaker.Error("has model=", Quoted(model), ", which is neither normal nor subwoofer");
    }
    ASSIGN_OR_RETURN(entry.gain_factor, speaker.Number("weight", 1));
    ASSIGN_OR_RETURN(const double seconds, speaker.Number("delay", 0));
    entry.delay_ms = 1000 * seconds;
    return layout_.Add(std::move(entry));
  }

  absl::Status AddLinearArray(const XmlElement& array) {
    NoteOthers(array, {"first", "second", "last", "number", "name", "id"});
    ASSIGN_OR_RETURN(const int count, Count(array, 2));
    ASSIGN_OR_RETURN(const XmlElement* first, array.Child("first"));
    ASSIGN_OR_RETURN(const ArrayEnd end, EndOf(array, count));
    if (end.element == nullptr) return array.Error("has neither <second> nor <last>");
    ASSIGN_OR_RETURN(const Point from, PositionIn(*first));
    ASSIGN_OR_RETURN(const Point to, PositionIn(*end.element));
    for (int i = 0; i < count; ++i) {
      const double part = static_cast<double>(i) / end.steps;
      RETURN_IF_ERROR(layout_.Add(Next(array, from + part * (to - from))));
    }
    return absl::OkStatus();
  }

  absl::Status AddCircularArray(const XmlElement& array) {
    NoteOthers(array, {"center", "first", "second", "last", "number", "name", "id"});
    ASSIGN_OR_RETURN(const int count, Count(array, 2));
    ASSIGN_OR_RETURN(const XmlElement* first, array.Child("first"));
    ASSIGN_OR_RETURN(const Point from, PositionIn(*first));
    ASSIGN_OR_RETURN(const XmlElement* middle, array.OptionalChild("center"));
    ASSIGN_OR_RETURN(const Point centre, middle != nullptr ? PositionIn(*middle) : Point{});
    ASSIGN_OR_RETURN(const ArrayEnd end, EndOf(array, count));
    double arc = 360;  // The turn from the first speaker, which takes `steps` steps.
    int steps = count;
    if (end.element != nullptr) {
      ASSIGN_OR_RETURN(const XmlElement* angle, end.element->Child("angle"));
      ASSIGN_OR_RETURN(arc, angle->Number("azimuth"));
      if (std::abs(arc) > 1e6) return angle->Error("has an azimuth of over a million degrees");
      steps = end.steps;
    }
    const Point arm = from - centre;
    for (int i = 0; i < count; ++i) {
      const double half_turns = arc * i / (180 * steps);
      const double cos = portable::CosPi(half_turns);
      const double sin = portable::SinPi(half_turns);
      const Point turned{arm.x * cos - arm.y * sin, arm.x * sin + arm.y * cos, arm.z};
      RETURN_IF_ERROR(layout_.Add(Next(array, centre + turned)));
    }
    return absl::OkStatus();
  }

  LayoutBuilder layout_{"SSR"};
  int last_output_ = 0;
};

}  // namespace

absl::StatusOr<LayoutFile> ReadSsrSetup(const XmlElement& root) {
  ASSIGN_OR_RETURN(const XmlElement* setup, root.OptionalChild("reproduction_setup"));
  if (setup == nullptr) return root.Error("holds no layout: it has no <reproduction_setup>");
  return SsrReader().Read(*setup);
}

}  // namespace temblor
