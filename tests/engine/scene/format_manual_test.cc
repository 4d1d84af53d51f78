// The manual's table of format defaults is the code's.
#include <fstream>

#include <absl/strings/match.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>

#include "engine/scene/format.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

namespace temblor {
namespace {

// Of each row under "Formats": where the key goes, the key, and its value in the latest format.
std::vector<std::string> FormatRowsInManual() {
  std::ifstream page(test::SourcePath("docs/reference/scenes.md"));
  std::string line;
  while (std::getline(page, line) && line != "### Formats") {
  }
  std::vector<std::string> rows;
  while (std::getline(page, line) && !absl::StartsWith(line, "#")) {
    if (!absl::StartsWith(line, "| ") || absl::StartsWith(line, "| Of ")) continue;
    const std::vector<std::string> cells = absl::StrSplit(line, '|');
    rows.push_back(cells.at(1) + cells.at(2) + cells.at(2 + kSceneFormat));
  }
  return rows;
}

TEST(SceneFormat, TheManualListsEveryDefaultThatDiffers) {
  std::vector<std::string> expected;
  for (const FormatDefault& row : FormatDefaults()) {
    const std::string kind = row.kind.empty() ? "" : absl::StrCat(" `", row.kind, "`");
    expected.push_back(absl::StrCat(kind, " ", row.table.empty() ? "scene" : row.table, "  `",
                                    row.key, "`  `", row.value, "` "));
  }
  EXPECT_THAT(FormatRowsInManual(), testing::UnorderedElementsAreArray(expected));
}

}  // namespace
}  // namespace temblor
