// Numbers for what one would hear. Levels are in decibels relative to full scale.
#pragma once

#include <span>
#include <vector>

namespace temblor::test {

double Decibels(double amplitude);
double PeakDb(std::span<const float> samples);
double RmsDb(std::span<const float> samples);
double DifferenceDb(std::span<const float> a, std::span<const float> b);  // Its peak.

// Of an even number of samples, through a window whose side lobes are below -140 dB.
class Spectrum {
 public:
  explicit Spectrum(std::span<const float> samples, double sample_rate = 48000);

  // The strongest component in a band.
  double PeakHz(double low_hz = 0, double high_hz = 1e9) const;
  double PeakDb(double low_hz = 0, double high_hz = 1e9) const;
  // The power in a band, as the level of one sine that has as much.
  double BandDb(double low_hz, double high_hz) const;
  // The strongest component other than the peak, relative to the peak.
  double SpurDbc() const;
  double CentroidHz() const;

 private:
  struct Peak {
    double hz;
    double db;
  };

  Peak FindPeak(double low_hz, double high_hz) const;
  size_t Bin(double hz) const;
  size_t PeakBin(double low_hz, double high_hz) const;

  double bin_hz_;
  double noise_bins_ = 1;
  std::vector<double> amplitude_;
};

}  // namespace temblor::test
