// The trees of operations that one instruction can run over a tile. What lies between their
// operations stays in registers, and each of those rounds just as it does alone.
#pragma once

#include <algorithm>
#include <array>

#include "engine/expression/program.h"

namespace temblor::expression {

struct Shape {
  // An operation, which its operands' subtrees follow, or one of the instruction's operands.
  struct Part {
    Op op = Op::kVariable;  // kVariable has all the lanes, and kBroadcast one number for them.
    uint8_t operand = 0;    // Of those two.
    uint8_t size = 1;       // Of its subtree.

    constexpr bool is_operand() const { return !IsVectorOp(op); }
  };

  constexpr int size() const { return parts[0].size; }
  // Where a part's nth operand is, or −1.
  constexpr int Child(int part, int nth) const {
    int child = part + 1;
    for (; child < part + parts[part].size; child += parts[child].size) {
      if (nth-- == 0) return child;
    }
    return -1;
  }

  std::array<Part, 64> parts;
};

namespace shapes {

constexpr Shape Lanes(uint8_t operand) { return {{{{Op::kVariable, operand}}}}; }
constexpr Shape Number(uint8_t operand) { return {{{{Op::kBroadcast, operand}}}}; }

template <class... Shapes>
constexpr Shape Of(Op op, const Shapes&... operands) {
  Shape shape{{{{op}}}};
  for (const Shape& operand : {operands...}) {
    std::copy_n(operand.parts.begin(), operand.size(), shape.parts.begin() + shape.size());
    shape.parts[0].size += operand.size();
  }
  return shape;
}

constexpr Shape operator+(const Shape& a, const Shape& b) { return Of(Op::kAdd, a, b); }
constexpr Shape operator-(const Shape& a, const Shape& b) { return Of(Op::kSubtract, a, b); }
constexpr Shape operator*(const Shape& a, const Shape& b) { return Of(Op::kMultiply, a, b); }
constexpr Shape operator/(const Shape& a, const Shape& b) { return Of(Op::kDivide, a, b); }
constexpr Shape MulAdd(const Shape& a, const Shape& b, const Shape& c) {
  return Of(Op::kMultiplyAdd, a, b, c);
}
constexpr Shape If(const Shape& a, const Shape& b, const Shape& c) {
  return Of(Op::kSelect, a, b, c);
}
constexpr Shape Clamp(const Shape& a, const Shape& low, const Shape& high) {
  return Of(Op::kMin, Of(Op::kMax, a, low), high);
}
constexpr Shape Fraction(const Shape& a) { return a - Of(Op::kFloor, a); }

// Arrays, and numbers that every lane shares. No shape has both `e` and `s`, which are one operand.
inline constexpr Shape a = Lanes(0), b = Lanes(1), c = Lanes(2), d = Lanes(3), e = Lanes(4);
inline constexpr Shape p = Number(7), q = Number(6), r = Number(5), s = Number(4);

// A voice's value `a` glides to a target, stands still if `c`, and jumps unless `d`.
constexpr Shape Glide(const Shape& to) {
  const Shape arrived = Of(Op::kLess, Of(Op::kAbs, to - a), s);
  return If(c, a, If(d, If(arrived, to, MulAdd(to - a, r, a)), to));
}
constexpr Shape GlideRound(const Shape& to) {
  return If(c, a, If(d, Fraction(a + Clamp((Fraction(to - a + s) - s) * r, p, q)), to));
}

// Where two overlap in a graph, the earlier is taken.
// clang-format off
inline constexpr std::array kJoined = {
    // Voices.
    Glide(Clamp(b, p, q)),
    GlideRound(b),
    (a / p) * (a / p) * MulAdd(a / p, q, r) * b,
    b * Clamp((p - Of(Op::kAbs, a)) * q, r, s),
    Clamp(a + If(b, p, q), r, s),
    If(Of(Op::kExceeds, a, p, q), r, b),
    // The last sums of the integrators, and the check of the limit.
    Of(Op::kFlush, MulAdd(p, MulAdd(q, a + b, c) + d, e)),
    Of(Op::kFlush, MulAdd(p, MulAdd(r, d, MulAdd(q, MulAdd(r, a, b), c)), e)),
    Of(Op::kFlush, MulAdd(p, a + b, c)),
    Of(Op::kFlush, MulAdd(p, a, b)),
    Of(Op::kExceeds, a, p, Of(Op::kExceeds, b, p, c)),
    // Arithmetic.
    If(Of(Op::kLess, a, p), b, c),
    If(Of(Op::kLess, p, a), b, c),
    Fraction(a / p),
    Fraction(a),
    Clamp(a, p, q),
    Of(Op::kMax, a - p, q),
    Of(Op::kPower, p, a / q, r) * s,
    MulAdd(p, a, MulAdd(q, b, c)),
    MulAdd(p, a, q * b),
    MulAdd(p, a, b * c),
    MulAdd(a, b, c * d),
    MulAdd(p, a - b, c),
    MulAdd(p, a + b, c),
    MulAdd(p, a * b, c),
    MulAdd(a, p - b, c),
    Of(Op::kMultiplySubtract, a, p - b, c),
    MulAdd(p, a, b) + c,
    p * (a - b),
    a * (p - b),
    a * (b - c),
    p * a * b,
    a * b * c,
    a + b + c,
    a + b - c,
    a / p + q,
    // One operation with numbers.
    a + p,
    a - p,
    p - a,
    a * p,
    a / p,
    MulAdd(p, a, q),
    MulAdd(p, a, b),
    MulAdd(a, b, p),
    Of(Op::kMultiplySubtract, p, a, b),
    Of(Op::kMin, a, p),
    Of(Op::kMax, a, p),
    Of(Op::kLess, a, p),
    Of(Op::kLess, p, a),
    If(a, p, q),
    If(a, p, b),
    Of(Op::kExceeds, a, p, b),
    Of(Op::kPower, p, a, q),
};
// clang-format on

}  // namespace shapes

// An Instruction::shape below this is that Op alone, on arrays. The rest are shapes::kJoined.
inline constexpr int kFirstJoined = static_cast<int>(Op::kRandom);
inline constexpr int kShapes = kFirstJoined + shapes::kJoined.size();

constexpr Shape ShapeAt(int index) {
  if (index >= kFirstJoined) return shapes::kJoined[index - kFirstJoined];
  return shapes::Of(static_cast<Op>(index), shapes::a, shapes::b, shapes::c);
}

}  // namespace temblor::expression
