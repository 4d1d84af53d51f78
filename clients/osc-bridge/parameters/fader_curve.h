#pragma once

#include "temblor/v1/description.pb.h"

namespace temblor::osc {

// How a parameter's values lie along a fader from 0 to 1. It is the dashboard's slider, and must
// stay the same as clients/dashboard/src/controls/scale.ts.
class FaderCurve {
 public:
  explicit FaderCurve(const v1::ParameterDescription& parameter);

  // The roundest value within the same one of the slider's steps.
  double ValueAt(double share) const;
  // A value beyond the fader's span lies at its end.
  double ShareOf(double value) const;

 private:
  double Warp(double value) const;
  double Unwarp(double warped) const;

  double min_;
  double max_;
  bool whole_;
  bool logarithmic_ = false;
  double knee_ = 0;  // If above 0, the curve is even up to here, and logarithmic beyond.
};

}  // namespace temblor::osc
