#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/room/files/layout_file.h"

namespace temblor {

// A speaker as its file has it, before any check.
struct SpeakerEntry {
  std::string location;  // "line 7".
  double output = 0;
  Point position;
  Speaker::Role role = Speaker::Role::kPanned;
  double gain_db = 0;
  double gain_factor = 1;  // For a format that has no decibels.
  double delay_ms = 0;
  bool measured = true;
  // Each completes "Output 4: ...". Speakers with the same remark share one note.
  std::vector<std::string> remarks;

  // Point::At, for numbers from a file.
  absl::Status PlaceAt(double angle, double elevation, double distance);
};

// Gathers a file's speakers and notes, and refuses a wrong speaker while its line is still known.
class LayoutBuilder {
 public:
  explicit LayoutBuilder(std::string format) : file_{std::move(format)} {}

  absl::Status Add(SpeakerEntry entry);
  void Note(std::string sentence);
  // Notes an element, an attribute or a key that the format is not known to have.
  void NoteUnknown(string_view name);

  // The positions are still to be checked.
  LayoutFile Finish();

 private:
  LayoutFile file_;
  std::map<std::string, std::vector<int>> remarks_;  // The outputs that each is about.
};

}  // namespace temblor
