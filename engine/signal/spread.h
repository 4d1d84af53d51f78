#pragma once

#include <algorithm>

#include "engine/model/parameters.h"
#include "engine/signal/glide.h"

namespace temblor {

inline Parameter SigmaParameter() {
  return {.name = "sigma",
          .min = 0.0001,
          .max = 2,
          .initial = 0.002,
          .logarithmic = true,
          .help = "How widely a voice spreads round the ring"};
}

// Glides to the parameter `sigma`.
class Spread {
 public:
  // `parameters` must outlive this.
  explicit Spread(const Parameters& parameters)
      : wanted_(parameters["sigma"]), sigma_(wanted_.number) {}

  // For Sound::sigma.
  float Advance() {
    // The ear follows its logarithm.
    sigma_ = std::clamp(Glide(sigma_, wanted_.number), sigma_ / 1.1, sigma_ * 1.1);
    return static_cast<float>(sigma_);
  }

  void Transfer(StateArchive& archive) {
    const Parameter parameter = SigmaParameter();
    archive.Field(sigma_, parameter.min, parameter.max);
  }

 private:
  const Value& wanted_;
  double sigma_;
};

}  // namespace temblor
