#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace temblor {

// Of a K-weighted mean square, summed over the channels.
double LufsOf(double power);

// The loudness of many windows, as a histogram, so that days take no more memory than seconds.
class GatedLevels {
 public:
  static constexpr double kAbsoluteGateLufs = -70;  // Softer windows count as silence.

  void Add(double power);

  // ITU-R BS.1770: the mean of those within 10 LU of the mean. Nothing if all were silent.
  std::optional<double> IntegratedLufs() const;
  // EBU Tech 3342: from the 10th to the 95th percentile of those within 20 LU of the mean.
  std::optional<double> RangeLu() const;

 private:
  struct Bin {
    int64_t count = 0;
    double power = 0;  // Their sum.
  };

  Bin TotalFrom(size_t first) const;
  size_t RelativeGate(double lu_below_mean) const;

  std::vector<Bin> bins_;  // From the absolute gate to the loudest so far.
};

}  // namespace temblor
