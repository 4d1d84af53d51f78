#include "base/scale_files.h"

#include <absl/strings/str_cat.h>

#include "base/files.h"
#include "base/scene_file.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

namespace temblor {
namespace {

// As a scale, the first reads as two pitches, and the others do not read at all.
constexpr const char* kKeyboardMaps[] = {
    "! Size:\n2\n2\n108\n60\n69\n432.0\n2\n! Mapping\n0\n1\n",
    "3 ! Size\r\n0\r\n127\r\n60\r\n60\r\n261.6\r\n5\r\n0\r\nx\r\n3\r\n",
    "! Linear\n\n0\n21\n108\n60\n69\n440\n0\n"};

constexpr const char* kUsersOfScaleFiles[] = {
    "[[instrument]]\nmodel = 'lattice'\n",
    "[[instrument]]\nmodel = 'equations'\n[[instrument.voice]]\nkind = 'sine'\nhz = 300\n"};

class ScaleFiles : public testing::Test {
 protected:
  absl::StatusOr<std::shared_ptr<const Scene>> Load(int format, string_view user,
                                                    const std::string& name, string_view text) {
    test::Must(WriteFile(folder_ / name, text));
    test::Must(WriteFile(folder_ / "s.toml", absl::StrCat("format = ", format, "\n", user,
                                                          "scale_file = '", name, "'")));
    return LoadScene(folder_ / "s.toml", {});
  }

  test::TemporaryFolder folder_;
};

TEST_F(ScaleFiles, AKeyboardMapIsRefusedAsSuchUnderAnyName) {
  for (const char* user : kUsersOfScaleFiles) {
    for (const char* map : kKeyboardMaps) {
      for (const char* name : {"keys.kbm", "keys.scl"})
        EXPECT_THAT(Load(2, user, name, map), test::FailsWith("keyboard map")) << user << map;
    }
    EXPECT_THAT(Load(2, user, "KEYS.KBM", "1\n1\n127\n60"), test::FailsWith("keyboard map"));
  }
}

TEST_F(ScaleFiles, OneThatUsedToPlayStillDoesInFormat1WithAWarning) {
  for (const char* user : kUsersOfScaleFiles) {
    testing::internal::CaptureStderr();
    const auto scene = Load(1, user, "keys.kbm", kKeyboardMaps[0]);
    EXPECT_THAT(testing::internal::GetCapturedStderr(), testing::HasSubstr("keyboard map"));
    EXPECT_TRUE(scene.ok()) << scene.status();
  }
}

TEST_F(ScaleFiles, AScaleOfWholeNumbersIsNoKeyboardMap) {
  for (const char* description : {"", "7", "7 harmonics", "Harmonics"}) {
    const std::string text = absl::StrCat("! h\n", description, "\n7\n9\n10\n11\n12\n13\n14\n16\n");
    const auto scene = Load(2, kUsersOfScaleFiles[0], "h.scl", text);
    EXPECT_TRUE(scene.ok()) << scene.status();
  }
}

}  // namespace
}  // namespace temblor
