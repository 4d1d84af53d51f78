#pragma once

#include <span>
#include <vector>

#include "base/sensor_config.h"

namespace temblor::gateway {

// Follows the level of an audio sensor's channel, or of its band. A sine at full scale reads 1.
class BandMeter {
 public:
  BandMeter(const SensorConfig& sensor, double rate);

  // Whole frames of `channels`, which include the sensor's.
  void Add(std::span<const float> samples, int channels);
  double level() const;

 private:
  // A second-order section, in transposed direct form II.
  struct Section {
    double b0, b1, a1, a2;  // b2 equals b0.
    double z1 = 0, z2 = 0;
  };
  enum class Pass { kLow, kHigh };

  void AddEdge(Pass pass, double cycles_per_sample);

  int channel_;
  double smoothing_;
  std::vector<Section> sections_;
  double power_ = 0;
};

}  // namespace temblor::gateway
