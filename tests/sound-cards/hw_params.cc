#include "tests/sound-cards/hw_params.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

namespace temblor::test {
namespace {

constexpr unsigned kPeriodStep = 32;
constexpr unsigned kLongestPeriod = 4096;
constexpr unsigned kMostPeriods = 16;

// In the kernel's order, from SAMPLE_BITS to BUFFER_BYTES.
using Values = std::array<double, 11>;

Values ValuesOf(const Setup& setup) {
  const auto [format, bits, channels, rate] = setup.mode;
  const double period = setup.period;
  const double buffer = setup.buffer();
  return {1.0 * bits,
          1.0 * bits * channels,
          1.0 * channels,
          1.0 * rate,
          1e6 * period / rate,
          period,
          period * setup.frame_bytes(),
          1.0 * setup.periods,
          1e6 * buffer / rate,
          buffer,
          buffer * setup.frame_bytes()};
}

bool Within(const snd_interval& range, double value) {
  return !range.empty && (range.openmin ? value > range.min : value >= range.min) &&
         (range.openmax ? value < range.max : value <= range.max) &&
         (!range.integer || value == std::floor(value));
}

bool Allows(const snd_pcm_hw_params& params, const Values& values, size_t count) {
  return std::equal(params.intervals, params.intervals + count, values.begin(), Within);
}

bool Has(const snd_mask& mask, unsigned bit) { return (mask.bits[bit / 32] >> bit % 32 & 1) != 0; }

snd_interval Spanning(double least, double most, bool integer) {
  return {.min = static_cast<unsigned>(least),
          .max = static_cast<unsigned>(std::ceil(most)),
          .openmin = least != std::floor(least),
          .openmax = most != std::floor(most),
          .integer = integer || (least == most && least == std::floor(least))};
}

template <typename Field>
void Change(snd_pcm_hw_params& params, int parameter, Field& field, const Field& value) {
  if (std::memcmp(&field, &value, sizeof field) != 0) params.cmask |= 1U << parameter;  // NOLINT
  field = value;
}

}  // namespace

std::optional<Setup> Refine(const Card& card, snd_pcm_hw_params& params) {
  constexpr size_t kValuesOfMode = 4;
  const bool maps = card.value("mmap") != 0;
  const snd_mask accesses{{params.masks[SNDRV_PCM_HW_PARAM_ACCESS].bits[0] &
                           (1U << SNDRV_PCM_ACCESS_RW_INTERLEAVED |
                            unsigned{maps} << SNDRV_PCM_ACCESS_MMAP_INTERLEAVED)}};
  snd_mask formats{};
  std::optional<Setup> first;
  Values least{};
  Values most{};
  for (const Mode& mode : card.modes()) {
    if (!Has(params.masks[SNDRV_PCM_HW_PARAM_FORMAT], mode.format)) continue;
    if (!Allows(params, ValuesOf({mode}), kValuesOfMode)) continue;
    for (Setup setup{mode, kPeriodStep}; setup.period <= kLongestPeriod;
         setup.period += kPeriodStep) {
      for (setup.periods = 2; setup.periods <= kMostPeriods; ++setup.periods) {
        const Values values = ValuesOf(setup);
        if (!Allows(params, values, values.size())) continue;
        if (!first) first = setup, least = most = values;
        formats.bits[mode.format / 32] |= 1U << mode.format % 32;
        for (size_t i = 0; i < values.size(); ++i) {
          least[i] = std::min(least[i], values[i]);
          most[i] = std::max(most[i], values[i]);
        }
      }
    }
  }
  if (!first || accesses.bits[0] == 0) return std::nullopt;

  const auto change_mask = [&](int parameter, const snd_mask& mask) {
    Change(params, parameter, params.masks[parameter], mask);
  };
  change_mask(SNDRV_PCM_HW_PARAM_ACCESS, accesses);
  change_mask(SNDRV_PCM_HW_PARAM_FORMAT, formats);
  change_mask(SNDRV_PCM_HW_PARAM_SUBFORMAT, {{1U << SNDRV_PCM_SUBFORMAT_STD}});
  for (size_t i = 0; i < least.size(); ++i) {
    const int parameter = SNDRV_PCM_HW_PARAM_FIRST_INTERVAL + i;
    const bool is_time =
        parameter == SNDRV_PCM_HW_PARAM_PERIOD_TIME || parameter == SNDRV_PCM_HW_PARAM_BUFFER_TIME;
    Change(params, parameter, params.intervals[i], Spanning(least[i], most[i], !is_time));
  }
  params.rmask = 0;
  params.info = SNDRV_PCM_INFO_INTERLEAVED | (maps ? SNDRV_PCM_INFO_MMAP : 0);
  const snd_interval& rates =
      params.intervals[SNDRV_PCM_HW_PARAM_RATE - SNDRV_PCM_HW_PARAM_FIRST_INTERVAL];
  if (rates.min == rates.max) params.rate_num = rates.min, params.rate_den = 1;
  return first;
}

}  // namespace temblor::test
