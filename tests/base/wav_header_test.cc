#include "base/wav_header.h"

#include <cstring>

#include <gmock/gmock.h>

namespace temblor {
namespace {

template <typename Number>
Number NumberAfter(const std::string& header, const char* chunk, size_t offset) {
  Number number = 0;
  std::memcpy(&number, header.data() + header.find(chunk) + 8 + offset, sizeof number);
  return number;
}

TEST(WavHeader, BecomesRf64InPlaceAndWithNoChannelMask) {
  const SoundFileFormat format{.channels = 8};
  const Frames most(kMaxRiffDataBytes / 32);
  const std::string riff = WavHeader(format, most);
  const std::string rf64 = WavHeader(format, most + Frames(1));
  EXPECT_THAT(riff, testing::StartsWith("RIFF"));
  EXPECT_THAT(rf64, testing::StartsWith("RF64\xff\xff\xff\xffWAVEds64"));
  EXPECT_EQ(riff.size(), rf64.size());
  const int64_t data_bytes = 32 * (most.count() + 1);
  EXPECT_EQ(NumberAfter<int64_t>(rf64, "ds64", 0), rf64.size() - 8 + data_bytes);
  EXPECT_EQ(NumberAfter<int64_t>(rf64, "ds64", 8), data_bytes);
  EXPECT_EQ(NumberAfter<uint16_t>(rf64, "fmt ", 0), 3) << "plain float, not the extensible format";
}

}  // namespace
}  // namespace temblor
