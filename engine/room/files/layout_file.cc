#include "engine/room/files/layout_file.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/strip.h>

#include "engine/room/files/formats.h"
#include "engine/text/encoding.h"

namespace temblor {
namespace {

absl::StatusOr<LayoutFile> ReadXmlLayout(string_view text) {
  ASSIGN_OR_RETURN(const XmlElement root, ParseXml(text));
  if (root.name == "SpeakerSetup") return ReadLegacySpatGris(root);
  if (root.name == "SPEAKER_SETUP") return ReadSpatGris(root);
  if (root.name == "asdf") return ReadSsrSetup(root);
  return root.Error(
      "holds no layout; a speaker setup from SpatGRIS starts with <SPEAKER_SETUP> or "
      "<SpeakerSetup>, and one from SSR with <asdf>");
}

absl::StatusOr<LayoutFile> ReadAnyLayout(string_view text, std::optional<Azimuth> azimuth) {
  if (text.size() > kMaxLayoutBytes)
    return Invalid("a layout file may have ", kMaxLayoutBytes >> 20, " MiB at most");
  if (absl::StrContains(text, '\0') || !IsUtf8(text))
    return Invalid("this is not text; save a spreadsheet as CSV");
  while (absl::ConsumePrefix(&text, "\ufeff")) {
  }
  const string_view start = absl::StripLeadingAsciiWhitespace(text);
  if (start.empty()) return Invalid("the file is empty, so it has no speakers");
  if (!absl::StrContains("<{[", start[0])) return ReadCsvLayout(text, azimuth);
  ASSIGN_OR_RETURN(LayoutFile file, start[0] == '<' ? ReadXmlLayout(text) : ReadIemLayout(text));
  if (azimuth)
    file.notes.emplace_back("The azimuth setting is not used: this format has its own direction.");
  return file;
}

absl::Status CheckPositions(Point listener, LayoutFile& file) {
  for (Speaker& speaker : file.speakers) {
    RETURN_IF_ERROR(Within(file.locations[speaker.output], MeasureFrom(listener, speaker)));
    RETURN_IF_ERROR(Within(file.locations[speaker.output], CheckPosition(speaker)));
  }
  return SortAndCheck(file.speakers);
}

}  // namespace

std::optional<double> ParseDecimal(string_view text) {
  double number = 0;
  const bool read = absl::SimpleAtod(text, &number) && std::isfinite(number);
  return read ? std::optional(number) : std::nullopt;
}

absl::StatusOr<LayoutFile> ReadLayoutFile(string_view name, string_view text,
                                          std::optional<Azimuth> azimuth, Point listener) {
  absl::StatusOr<LayoutFile> file = ReadAnyLayout(text, azimuth);
  RETURN_IF_ERROR(Within(name, file.status()));
  RETURN_IF_ERROR(Within(name, CheckPositions(listener, *file)));
  return file;
}

}  // namespace temblor
