#include "audio-node/network/file_cache.h"

#include <absl/strings/escaping.h>

#include "base/file_hash.h"
#include "base/files.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

namespace temblor::node {
namespace {

using test::FailsWith;
using test::Must;

// Of files that are one letter a hundred times, it has room for three.
class FileCacheTest : public testing::Test {
 protected:
  static std::string Bytes(char letter) { return std::string(100, letter); }
  static Asset Listed(char letter) { return {HashFile(Bytes(letter)), 100}; }

  std::filesystem::path PathOf(char letter) const {
    return folder_ / absl::BytesToHexString(HashBytes(Listed(letter).hash));
  }

  Asset Keep(char letter) const {
    const auto file = Must(cache_.Begin(Listed(letter)));
    Must(file->Append(Bytes(letter)));
    return Must(file->Finish({}));
  }

  std::string Kept() const {
    std::string letters = "abcde";
    std::erase_if(letters, [&](char letter) { return !std::filesystem::exists(PathOf(letter)); });
    return letters;
  }

  test::TemporaryFolder folder_;
  FileCache cache_{folder_.path(), {.most_bytes = 300, .left_free_bytes = 0}};
};

TEST_F(FileCacheTest, AFileGetsItsNameOnlyWhenWholeAndOneNodeAtATimeFetchesIt) {
  auto file = Must(cache_.Begin(Listed('a')));
  Must(file->Append(Bytes('a').substr(0, 30)));
  EXPECT_THAT(cache_.Open(Listed('a'), {}), FailsWith("NOT_FOUND"));
  EXPECT_THAT(cache_.Begin(Listed('a')), FailsWith("ALREADY_EXISTS"));

  file.reset();
  file = Must(cache_.Begin(Listed('a')));
  Must(file->Append(Bytes('a').substr(file->size())));
  Must(file->Finish({}));
  file.reset();
  EXPECT_EQ(Must(cache_.Open(Listed('a'), {})).contents->bytes(), Bytes('a'));
}

TEST_F(FileCacheTest, WrongBytesAreThrownAway) {
  const auto file = Must(cache_.Begin(Listed('a')));
  Must(file->Append(Bytes('b')));
  EXPECT_THAT(file->Finish({}), FailsWith("DATA_LOSS"));
  ASSERT_EQ(file->size(), 0);
  Must(file->Append(Bytes('a')));
  EXPECT_EQ(Must(file->Finish({})).contents->bytes(), Bytes('a'));

  for (const std::string& damaged : {Bytes('x'), Bytes('b').substr(1), std::string()}) {
    Must(WriteFile(PathOf('b'), damaged));
    EXPECT_THAT(cache_.Open(Listed('b'), {}), FailsWith("DATA_LOSS"));
    EXPECT_EQ(Kept(), "a");
  }
}

TEST_F(FileCacheTest, TheFileUsedLongestAgoGoesFirst) {
  Must(WriteFile(folder_ / "notes.txt", Bytes('n')));
  auto time = std::filesystem::file_time_type::clock::now() - std::chrono::hours(9);
  std::filesystem::last_write_time(folder_ / "notes.txt", time);
  for (const char letter : {'a', 'b', 'c'}) {
    Keep(letter);
    std::filesystem::last_write_time(PathOf(letter), time += std::chrono::hours(1));
  }
  Must(cache_.Open(Listed('a'), {}));
  Keep('d');
  EXPECT_EQ(Kept(), "acd");
  EXPECT_TRUE(std::filesystem::exists(folder_ / "notes.txt"));
}

TEST_F(FileCacheTest, AFileThatIsPlayingStays) {
  std::vector<Asset> playing = {Keep('a'), Keep('b'), Keep('c')};
  EXPECT_THAT(cache_.Begin(Listed('d')), FailsWith("no room"));
  playing.pop_back();
  Keep('d');
  EXPECT_EQ(Kept(), "abd");
}

TEST_F(FileCacheTest, ItDoesNotFillTheDisk) {
  const FileCache cache(folder_.path(), {.left_free_bytes = size_t{1} << 60});
  EXPECT_THAT(cache.Begin(Listed('a')), FailsWith("no room"));
  EXPECT_TRUE(std::filesystem::is_empty(folder_.path()));
}

}  // namespace
}  // namespace temblor::node
