#include "base/file_watcher.h"

#include <fstream>
#include <map>

#include <gtest/gtest.h>

#include "tests/support/files.h"

namespace temblor {
namespace {

using namespace std::chrono_literals;

// Does each step of a save to a real file at its time, and counts the saves that are noticed.
class SavedFile : public testing::Test, public Clock {
 protected:
  using Steps = std::map<std::chrono::milliseconds, std::function<void()>>;

  SavedFile() { std::ofstream(file_) << "first"; }

  int CountSaves(Steps steps, const std::filesystem::path& watched) {
    steps_ = std::move(steps);
    int saves = 0;
    FileWatcher(watched).Run(*this, {}, [&] {
      ++saves;
      noticed_ = elapsed_;
    });
    return saves;
  }
  int CountSaves(Steps steps) { return CountSaves(std::move(steps), file_); }

  LocalTime Now() const override { return LocalTime(elapsed_); }
  absl::Time WallTime() const override { return {}; }
  bool SleepUntil(LocalTime time, std::stop_token /*stop*/) override {
    elapsed_ = time.time_since_epoch();
    for (; !steps_.empty() && steps_.begin()->first <= elapsed_; steps_.erase(steps_.begin()))
      steps_.begin()->second();
    return elapsed_ < 10s;
  }

  test::TemporaryFolder folder_;
  const std::filesystem::path file_ = folder_ / "scene.toml";
  std::chrono::nanoseconds noticed_{};

 private:
  Steps steps_;
  std::chrono::nanoseconds elapsed_{};
};

TEST_F(SavedFile, OneThatIsLeftAloneIsNeverSaved) {
  EXPECT_EQ(CountSaves({{100ms, [&] { std::ofstream(folder_ / "other") << "text"; }}}), 0);
}

TEST_F(SavedFile, TwoWritesAreOneSave) {
  EXPECT_EQ(CountSaves({{100ms, [&] { std::ofstream(file_) << "one half"; }},
                        {200ms, [&] { std::ofstream(file_, std::ios::app) << " and more"; }}}),
            1);
  EXPECT_LT(noticed_, 200ms + 200ms);
}

TEST_F(SavedFile, SoAreTwoThatAreFarApartWhileItIsOpen) {
  std::ofstream open;
  EXPECT_EQ(CountSaves({{100ms, [&] { (open = std::ofstream(file_)) << "one half" << std::flush; }},
                        {1500ms, [&] { (open << " and more").flush(); }},
                        {2000ms, [&] { open.close(); }}}),
            1);
  EXPECT_LT(noticed_, 2100ms);
}

TEST_F(SavedFile, RenamingTheOldOneAwayAndANewOneInIsOneSave) {
  EXPECT_EQ(CountSaves({{100ms, [&] { rename(file_, folder_ / "scene.toml~"); }},
                        {200ms, [&] { std::ofstream(folder_ / "new") << "again"; }},
                        {900ms, [&] { rename(folder_ / "new", file_); }}}),
            1);
}

TEST_F(SavedFile, EachOfTwoSavesIsSeenThroughALink) {
  create_symlink(file_, folder_ / "link");
  EXPECT_EQ(CountSaves({{100ms, [&] { std::ofstream(file_) << "second"; }},
                        {900ms, [&] { std::ofstream(file_) << "and a third"; }}},
                       folder_ / "link"),
            2);
}

}  // namespace
}  // namespace temblor
