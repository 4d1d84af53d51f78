#include "engine/room/files/layout_builder.h"

#include <algorithm>

#include <absl/strings/str_join.h>

#include "engine/core/names.h"

namespace temblor {
namespace {

constexpr double kLeastFileGainDb = -80;
constexpr double kMostFileGainDb = 12;
constexpr double kMostFileDelayMs = 300;
constexpr size_t kMaxLayoutNotes = 20;

// "Output 4" or "Outputs 1 to 8, 12".
std::string NameOutputs(std::vector<int> outputs) {
  std::ranges::sort(outputs);
  std::vector<std::string> runs;
  for (size_t first = 0; first < outputs.size();) {
    size_t last = first;
    while (last + 1 < outputs.size() && outputs[last + 1] == outputs[last] + 1) ++last;
    if (last == first + 1) last = first;
    runs.push_back(absl::StrCat(outputs[first]));
    if (last > first) absl::StrAppend(&runs.back(), " to ", outputs[last]);
    first = last + 1;
  }
  return absl::StrCat(outputs.size() == 1 ? "Output " : "Outputs ", absl::StrJoin(runs, ", "));
}

absl::StatusOr<Speaker> CheckedSpeaker(SpeakerEntry& entry) {
  if (!(entry.output >= 1 && entry.output <= kMaxSpeakers) ||
      entry.output != std::floor(entry.output)) {
    return Invalid("output ", FormatNumber(entry.output), " is not a whole number from 1 to ",
                   kMaxSpeakers);
  }
  if (entry.gain_factor < 0) {
    return Invalid("a gain of ", FormatNumber(entry.gain_factor),
                   " would invert the speaker; this format's gains are factors, not decibels");
  }
  double gain_db = entry.gain_db;
  if (entry.gain_factor != 1)
    gain_db += portable::Log(std::max(entry.gain_factor, 1e-9)) * (20 / std::numbers::ln10);
  if (gain_db > kMostFileGainDb)
    return Invalid("a gain of ", gain_db, " dB is more than ", kMostFileGainDb, " dB");
  if (gain_db < kLeastFileGainDb) {
    gain_db = kLeastFileGainDb;
    entry.remarks.push_back(absl::StrCat("the gain is taken as the lowest, ", gain_db, " dB."));
  }
  if (!(entry.delay_ms >= 0 && entry.delay_ms <= kMostFileDelayMs))
    return Invalid("a delay of ", entry.delay_ms, " ms is not from 0 to ", kMostFileDelayMs, " ms");
  // Adding zero turns -0 into 0, so that one position has one spelling.
  return Speaker{static_cast<int>(entry.output),
                 entry.position + Point{},
                 entry.role,
                 gain_db + 0.0,
                 entry.delay_ms + 0.0,
                 entry.measured};
}

}  // namespace

absl::Status SpeakerEntry::PlaceAt(double angle, double elevation, double distance) {
  if (std::abs(angle) > 720)
    return Invalid(location, ": an angle of ", std::abs(angle), " degrees is more than two turns");
  if (std::abs(elevation) > 90)
    return Invalid(location, ": an elevation of ", elevation, " degrees is not from -90 to 90");
  if (distance < 0) return Invalid(location, ": a distance of ", distance, " is negative");
  position = Point::At(angle, elevation, distance);
  return absl::OkStatus();
}

absl::Status LayoutBuilder::Add(SpeakerEntry entry) {
  const absl::StatusOr<Speaker> speaker = CheckedSpeaker(entry);
  RETURN_IF_ERROR(Within(entry.location, speaker.status()));
  const auto [earlier, is_new] = file_.locations.emplace(speaker->output, entry.location);
  if (!is_new) {
    return Invalid(entry.location, ": two speakers are on output ", speaker->output,
                   "; the other is at ", earlier->second);
  }
  for (const std::string& remark : entry.remarks) remarks_[remark].push_back(speaker->output);
  file_.speakers.push_back(*speaker);
  return absl::OkStatus();
}

void LayoutBuilder::Note(std::string sentence) {
  std::vector<std::string>& notes = file_.notes;
  if (notes.size() > kMaxLayoutNotes || std::ranges::count(notes, sentence) > 0) return;
  notes.push_back(notes.size() < kMaxLayoutNotes ? std::move(sentence)
                                                 : "Further notes of this kind are left out.");
}

void LayoutBuilder::NoteUnknown(string_view name) {
  Note(absl::StrCat(Quoted(name), " is not known, and is ignored."));
}

LayoutFile LayoutBuilder::Finish() {
  for (const auto& [remark, outputs] : remarks_)
    file_.notes.push_back(absl::StrCat(NameOutputs(outputs), ": ", remark));
  return std::move(file_);
}

}  // namespace temblor
