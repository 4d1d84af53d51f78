#include "audio-node/sound/file_output.h"

#include <fcntl.h>
#include <sndfile.h>
#include <unistd.h>

#include "base/clip_file.h"
#include "tests/audio-node/simulation.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/playing.h"

namespace temblor::node {
namespace {

using namespace std::chrono_literals;

class FileOutputTest : public testing::Test {
 protected:
  void Run(std::chrono::milliseconds span) {
    const LocalTime end = clock_.Now() + span;
    for (; clock_.Now() < end && !output_.finished(); clock_.Advance(5ms)) {
      server_.HandleEvents();
      for (Message& message : server_.TakeArrivals()) streams_.Take(std::move(message));
      test::Must(output_.Step(streams_));
    }
  }

  void ExpectTheOfflineRender(const std::vector<TimedInput>& inputs, Ticks at_least) {
    const Clip clip = test::Must(ReadClip(folder_ / "take.wav")).contents->clip();
    const std::vector<float> recorded(clip.samples.begin(), clip.samples.end());
    const auto length = std::chrono::floor<Ticks>(Frames(recorded.size()));
    EXPECT_GE(length, at_least);
    EXPECT_TRUE(recorded == test::Record(scene_, length, inputs).front());
  }

  test::TemporaryFolder folder_;
  test::FakeClock clock_;
  std::shared_ptr<const Scene> scene_ = ToneScene({});
  SimulatedServer server_{scene_, {}, clock_};
  StreamQueue streams_;
  FileOutput output_{folder_ / "take.wav", clock_};
};

TEST_F(FileOutputTest, WritesTheOfflineRenderUntilTheSessionEnds) {
  Run(500ms);
  const Input input = test::SetAt(*scene_, 0, "tone.k=0.1").input;
  const Tick tick = server_.Submit(input);
  Run(500ms);
  server_.EndSession();
  Run(500ms);
  EXPECT_TRUE(output_.finished());
  ExpectTheOfflineRender({{tick, input}}, 900ms);
}

TEST_F(FileOutputTest, CoastsThroughAnOutageAndUntilItIsStopped) {
  Run(1s);
  server_.CutLink();
  Run(10s);
  server_.RestoreLink();
  Run(1s);
  server_.CutLink();
  Run(5s);
  output_.Stop();
  Run(1s);
  EXPECT_TRUE(output_.finished());
  ExpectTheOfflineRender({}, 16800ms);
}

TEST_F(FileOutputTest, CoastsAsSoonAsItSaysThatItIsLive) {
  Report report;
  for (int tries = 0; report.state != Report::State::kLive; ++tries) {
    ASSERT_LT(tries, 1000);
    Run(5ms);
    output_.Describe(streams_.current(), report);
  }
  server_.CutLink();
  Run(6s);
  ExpectTheOfflineRender({}, 2s);
}

TEST_F(FileOutputTest, LeavesAFileThatOpensIfItIsKilled) {
  Run(2500ms);
  ExpectTheOfflineRender({}, 2s);
}

TEST(Recording, BecomesRf64PastFourGibibytes) {
  constexpr int kChannels = 64;
  constexpr int64_t kPieceFrames = 4096;
  constexpr int64_t kPieceBytes = kPieceFrames * kChannels * sizeof(float);
  constexpr int64_t kPieces = 4100;
  const test::TemporaryFolder folder;
  const std::filesystem::path path = folder / "long.wav";
  SoundFileWriter writer = test::Must(SoundFileWriter::Open(path, {.channels = kChannels}));
  const int file = open(path.c_str(), O_WRONLY);
  const std::vector<float> piece(kPieceFrames * kChannels, 0.25F);
  for (int64_t i = 0; i < kPieces; ++i) {
    // So that the test needs no room on the disk.
    fallocate(file, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE,
              std::max<int64_t>(i - 1, 1) * kPieceBytes, kPieceBytes);
    test::Must(writer.Write(piece));
  }
  close(file);
  test::Must(writer.Close());

  SF_INFO info{};
  const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> sound(sf_open(path.c_str(), SFM_READ, &info),
                                                          sf_close);
  ASSERT_EQ(info.format & SF_FORMAT_TYPEMASK, SF_FORMAT_RF64);
  EXPECT_EQ(info.frames, kPieces * kPieceFrames);
  std::vector<float> last(kChannels);
  sf_seek(sound.get(), -1, SEEK_END);
  sf_readf_float(sound.get(), last.data(), 1);
  EXPECT_THAT(last, testing::Each(0.25F));
}

}  // namespace
}  // namespace temblor::node
