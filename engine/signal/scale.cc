#include "engine/signal/scale.h"

#include "engine/math/portable.h"

namespace temblor {
namespace {

std::vector<double> JustRatios(Scale::Kind kind) {
  switch (kind) {
    case Scale::Kind::kPentatonic:
      return {9. / 8, 5. / 4, 3. / 2, 5. / 3, 2};
    case Scale::Kind::kMajor:
      return {9. / 8, 5. / 4, 4. / 3, 3. / 2, 5. / 3, 15. / 8, 2};
    case Scale::Kind::kChromatic:
      return {16. / 15, 9. / 8, 6. / 5, 5. / 4, 4. / 3,  45. / 32,
              3. / 2,   8. / 5, 5. / 3, 7. / 4, 15. / 8, 2};
    case Scale::Kind::kBohlenPierce:
      return {27. / 25, 25. / 21, 9. / 7, 7. / 5,   75. / 49, 5. / 3, 9. / 5,
              49. / 25, 15. / 7,  7. / 3, 63. / 25, 25. / 9,  3};
    case Scale::Kind::kHarmonics:
      break;
  }
  return {};
}

}  // namespace

Scale::Scale(Kind kind) {
  for (const double ratio : JustRatios(kind)) intervals_.push_back(portable::Log(ratio));
}

double Scale::Interval(int degree) const {
  // Below the root, the harmonics are mirrored: 1/2, 1/3 and so on.
  if (intervals_.empty())
    return degree < 0 ? -portable::Log(1 - degree) : portable::Log(1 + degree);
  const auto size = static_cast<int>(intervals_.size());
  const int step = (degree % size + size) % size;
  const int periods = (degree - step) / size;
  return periods * intervals_.back() + (step == 0 ? 0 : intervals_[step - 1]);
}

}  // namespace temblor
