#include "engine/model/assets.h"

#include <cmath>

#include <absl/strings/escaping.h>

#include "base/asset_pool.h"
#include "base/file_hash.h"
#include "engine/models/fracwave/recording.h"
#include "tests/support/checks.h"

namespace temblor {
namespace {

Assets OneSound(const std::vector<float>& samples) {
  return {{"a", MakeAsset(EncodeClip(44100, samples))}};
}

TEST(Assets, AFileIsKnownByItsSha256AndIsInMemoryOnceWhileItIsHeld) {
  std::optional<Asset> asset = MakeAsset("abc");
  EXPECT_EQ(absl::BytesToHexString(HashBytes(asset->hash)),
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  EXPECT_EQ(MakeAsset("abc").contents, asset->contents);
  const Asset listed{asset->hash, asset->size};
  EXPECT_EQ(listed, *asset);
  EXPECT_THAT(FindText({{"a", listed}}, "a"), test::FailsWith("did not come with the scene"));
  EXPECT_TRUE(FindInMemory(listed).has_value());
  asset.reset();
  EXPECT_FALSE(FindInMemory(listed).has_value());
}

TEST(Assets, AClipViewsTheSamplesAndKeepsThemAlive) {
  Assets assets = OneSound({0.25, -0.5});
  const Clip clip = test::Must(FindClip(assets, "a"));
  EXPECT_EQ(clip.samples.data(), test::Must(FindClip(assets, "a")).samples.data());
  assets.clear();
  EXPECT_THAT(clip.samples, testing::ElementsAre(0.25, -0.5));
  EXPECT_EQ(clip.peak, 0.5);
  EXPECT_EQ(clip.sample_rate, 44100);
}

TEST(Assets, BytesThatAreNoSoundAreRefusedAsOne) {
  const Assets cut_short = {{"a", MakeAsset(ClipHeader(44100, 2) + "four")}};
  const Assets no_rate = {{"a", MakeAsset(EncodeClip(0, std::vector<float>(1)))}};
  for (const Assets& assets :
       {OneSound({}), OneSound({0, -1.001}), OneSound({NAN, 1}), cut_short, no_rate}) {
    EXPECT_THAT(FindClip(assets, "a"), test::FailsWith("holds no sound"));
  }
}

TEST(Assets, TextHasALowerLimitThanSound) {
  const size_t hour = size_t{3600} * kSampleRate * sizeof(float);
  test::Must(CheckAssetSizes({{"a", {.size = hour}}}));
  EXPECT_THAT(CheckAssetSizes({{"a", {.size = hour}}, {"b", {.size = hour}}}),
              test::FailsWith("93 minutes"));
  test::Must(CheckAssetSizes(OneSound(std::vector<float>(kMaxTextAssetBytes / 2))));
  EXPECT_THAT(CheckAssetSizes({{"a", MakeAsset(std::string(kMaxTextAssetBytes + 1, 'x'))}}),
              test::FailsWith("text files may hold 16 MiB"));
}

TEST(Assets, ARecordingGivesEachSampleDividedByThePeakInSinglePrecision) {
  std::vector<float> samples = {-0.7};
  for (int i = 1; i < 1000; ++i) samples.push_back(static_cast<float>(i) / 1500);
  const auto recording = test::Must(fracwave::Recording::Load(OneSound(samples), "a"));
  for (int i = 0; i < 1000; ++i) ASSERT_EQ(recording.At(i), samples[i] / 0.7F) << i;
}

}  // namespace
}  // namespace temblor
