// How particles are laid out and numbered: x fastest, then y, then z.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "engine/core/padded_vector.h"
#include "engine/model/parameters.h"

namespace temblor::lattice {

inline constexpr int kMaxParticles = 10000;
inline constexpr int kAxes = 3;
inline constexpr float kMaxHeight = 90;  // In degrees.

// One number for each of x, y and z.
using Triple = std::array<double, kAxes>;

// The parameters that decide a Shape.
struct Sides {
  const Parameters& all;
  const Value& nx = all["nx"];
  const Value& ny = all["ny"];
  const Value& nz = all["nz"];
};

struct Shape {
  std::array<int, kAxes> size = {1, 1, 1};

  // Routes can ask for too many particles; z and then y give way.
  static Shape Of(const Sides& sides) {
    const int nx = sides.nx.integer();
    const int ny = std::min(sides.ny.integer(), kMaxParticles / nx);
    return {{nx, ny, std::min(sides.nz.integer(), kMaxParticles / (nx * ny))}};
  }

  int count() const { return size[0] * size[1] * size[2]; }
  bool HasSprings(int axis) const { return axis == 0 || size[axis] > 1; }
  // Between neighbours and at the walls, along each axis that has springs.
  int gaps() const {
    int gaps = 0;
    for (int axis = 0; axis < kAxes; ++axis) gaps += HasSprings(axis) ? size[axis] + 1 : 0;
    return gaps;
  }

  // How far apart the numbers of neighbours along `axis` are.
  int stride(int axis) const { return axis == 0 ? 1 : axis == 1 ? size[0] : size[0] * size[1]; }
  int Coordinate(int particle, int axis) const { return particle / stride(axis) % size[axis]; }

  // The particle that has the same coordinates in `other`, if there is one.
  std::optional<int> IndexIn(const Shape& other, int particle) const {
    int index = 0;
    for (int axis = 0; axis < kAxes; ++axis) {
      const int coordinate = Coordinate(particle, axis);
      if (coordinate >= other.size[axis]) return std::nullopt;
      index += coordinate * other.stride(axis);
    }
    return index;
  }

  // CHON's pan: the place along x of a displaced particle, where the longest side spans ±0.5.
  double Pan(int column, double displacement) const {
    return std::clamp((column + displacement - 0.5 * (size[0] - 1)) * pan_per_spacing(), -0.5, 0.5);
  }
  double pan_per_spacing() const { return 1.0 / (std::max({size[0], size[1], size[2]}) + 1); }

  // The same at rest, for a lattice that is heard with height. The x side spans ±0.5, and the
  // particles along y share their column's width, so that each layer is spread evenly.
  double StaggeredPan(int particle) const {
    return (Coordinate(particle, 0) + (Coordinate(particle, 1) + 0.5) / size[1]) / size[0] - 0.5;
  }

  bool operator==(const Shape&) const = default;
};

// A number per particle, between margins of zeros that are wide enough for a vector loop to read
// every neighbour without asking whether it exists.
class Field {
 public:
  Field() = default;
  explicit Field(const Shape& shape) : size_(shape.count()) {
    for (int axis = 0; axis < kAxes; ++axis) {
      if (shape.HasSprings(axis)) margin_ = PaddedSize(shape.stride(axis));
    }
    storage_.resize(PaddedSize(size_) + 2 * margin_);
  }

  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  double* data() { return storage_.data() + margin_; }
  const double* data() const { return storage_.data() + margin_; }
  double* begin() { return data(); }
  double* end() { return data() + size_; }
  double& operator[](int particle) { return data()[particle]; }
  double operator[](int particle) const { return data()[particle]; }

 private:
  size_t size_ = 0;
  size_t margin_ = 0;
  PaddedVector<double> storage_;
};

}  // namespace temblor::lattice
