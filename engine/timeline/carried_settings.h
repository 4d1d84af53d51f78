// What becomes of a part's values when its scene is edited. docs/tasks/live-edits.md gives the
// rules.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/scene/part_settings.h"

namespace temblor {

// The row of `before` that has the live parameter in this row of `after`, if any has.
std::optional<int> RowBefore(const PartSpec& before, const PartSpec& after, int row);

// Whether the edit gave that parameter, or one item of it (from 0), another value.
bool KeyWasEdited(const PartSpec& before, const PartSpec& after, int row,
                  std::optional<int> item = std::nullopt);

// `after` as its scene has it, with all that was set in `before` and still holds. `notes` gets a
// sentence for each value that a hand or a cue had set, and that no longer fits.
PartSettings CarrySettings(const PartSettings& before, const PartSpec& after,
                           std::vector<std::string>& notes);
// A sentence for each value that a hand or a cue had set in a part that does not carry on.
void NoteValuesThatGo(const PartSettings& gone, std::vector<std::string>& notes);

}  // namespace temblor
