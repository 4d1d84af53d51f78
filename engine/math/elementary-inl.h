// Elementary functions on vectors of doubles, for equations. Each lane gets the same bits with
// every instruction set and width, since nothing here is fused, approximate, or left to an
// instruction that treats NaN or −0 in its own way. Unlike those of portable.h, they overflow to
// infinity and give NaN outside their domains, so that a fault can be seen. They are good to a few
// units in the last place. Logged sessions depend on every bit.
//
// Highway includes this once for each instruction set.
#if defined(TEMBLOR_ELEMENTARY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TEMBLOR_ELEMENTARY_INL_H
#undef TEMBLOR_ELEMENTARY_INL_H
#else
#define TEMBLOR_ELEMENTARY_INL_H
#endif

#include <bit>
#include <limits>
#include <numbers>

#include <hwy/highway.h>

#include "engine/math/series.h"

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE::elementary {
namespace hn = hwy::HWY_NAMESPACE;

template <class V>
HWY_INLINE V All(V /*like*/, double number) {
  return hn::Set(hn::DFromV<V>(), number);
}

template <class V>
HWY_INLINE auto BitsOf(V x) {
  return hn::BitCast(hn::RebindToUnsigned<hn::DFromV<V>>(), x);
}

template <class V>
HWY_INLINE auto AllBits(V /*like*/, uint64_t bits) {
  return hn::Set(hn::RebindToUnsigned<hn::DFromV<V>>(), bits);
}

template <class V, class Bits>
HWY_INLINE V FromBits(V /*like*/, Bits bits) {
  return hn::BitCast(hn::DFromV<V>(), bits);
}

template <class V>
HWY_INLINE V Magnitude(V x) {
  return hn::AndNot(All(x, -0.0), x);
}

template <class V>
HWY_INLINE V Opposite(V x) {
  return hn::Xor(All(x, -0.0), x);
}

template <class V>
HWY_INLINE V TimesSignOf(V value, V x) {
  return hn::Xor(value, hn::And(All(x, -0.0), x));
}

// These two give NaN if either number is.
template <class V>
HWY_INLINE V Smaller(V a, V b) {
  return hn::IfThenElse(hn::Eq(b, b), hn::IfThenElse(b < a, b, a), b);
}

template <class V>
HWY_INLINE V Larger(V a, V b) {
  return hn::IfThenElse(hn::Eq(b, b), hn::IfThenElse(a < b, b, a), b);
}

template <class V>
HWY_INLINE bool AllWithin(V x, double bound) {
  return hn::AllTrue(hn::DFromV<V>(), Magnitude(x) <= All(x, bound));
}

template <class V>
HWY_INLINE V Confined(V x, double bound) {
  return hn::IfThenElse(All(x, bound) < Magnitude(x), TimesSignOf(All(x, bound), x), x);
}

// The nearest whole number, for |x| < 2^51.
template <class V>
HWY_INLINE V Nearest(V x) {
  return (x + All(x, portable::kRounder)) - All(x, portable::kRounder);
}

template <class V>
HWY_INLINE V RoundedDown(V x) {
  // Where this is one instruction, it is IEEE's floor, as is what follows.
  if constexpr (HWY_ARCH_X86 ? HWY_TARGET <= HWY_SSE4 : HWY_TARGET == HWY_NEON) return hn::Floor(x);
  const V whole_from = All(x, 0x1p52);
  const V size = Magnitude(x);
  const V nearest =
      hn::IfThenElse(size < whole_from, TimesSignOf((size + whole_from) - whole_from, x), x);
  return nearest - hn::IfThenElseZero(x < nearest, All(x, 1));
}

// Halves go away from zero.
template <class V>
HWY_INLINE V Rounded(V x) {
  const V size = Magnitude(x);
  const V whole = RoundedDown(size);
  return TimesSignOf(whole + hn::IfThenElseZero(All(x, 0.5) <= size - whole, All(x, 1)), x);
}

// From 0 up to the divisor, on the divisor's side of 0.
template <class V>
HWY_INLINE V Modulo(V x, V divisor) {
  V rest = x - divisor * RoundedDown(x / divisor);
  rest = hn::IfThenElse(TimesSignOf(rest, divisor) < All(x, 0), rest + divisor, rest);
  return hn::IfThenZeroElse(Magnitude(divisor) <= Magnitude(rest), rest);
}

// Two chains, of the odd and the even powers, take half as long as one.
template <class V, size_t kTerms>
HWY_INLINE V Polynomial(V x, const std::array<double, kTerms>& highest_first) {
  static_assert(kTerms % 2 == 0);
  const V square = x * x;
  V odd = All(x, highest_first[0]);
  V even = All(x, highest_first[1]);
#pragma GCC unroll 12
  for (size_t i = 2; i < kTerms; i += 2) {
    odd = odd * square + All(x, highest_first[i]);
    even = even * square + All(x, highest_first[i + 1]);
  }
  return odd * x + even;
}

// For whole numbers from −1022 to 1023.
template <class V>
HWY_INLINE V PowerOfTwo(V whole) {
  return FromBits(whole, hn::ShiftLeft<52>(BitsOf(whole + All(whole, 0x1p52 + 1023))));
}

// In two factors, so that the result can overflow or vanish. If it is `moderate`, it does neither,
// and one factor gives the same bits.
template <class V>
HWY_INLINE V TimesPowerOfTwo(V x, V whole, bool moderate) {
  if (moderate) return x * PowerOfTwo(whole);
  const V half = Nearest(whole * All(x, 0.5));
  return x * PowerOfTwo(half) * PowerOfTwo(whole - half);
}

// e^r − 1, for |r| ≤ ln(2)/2.
template <class V>
HWY_INLINE V GrowthNearZero(V r) {
  return r + r * r * Polynomial(r, portable::kExpSeries);
}

template <class V>
HWY_INLINE V LessOctaves(V x, V octaves) {
  return (x - octaves * All(x, portable::kLn2High)) - octaves * All(x, portable::kLn2Low);
}

template <class V>
V Exp(V x) {
  const bool moderate = AllWithin(x, 700);
  if (!moderate) x = Confined(x, 800);
  const V octaves = Nearest(x * All(x, std::numbers::log2e));
  return TimesPowerOfTwo(All(x, 1) + GrowthNearZero(LessOctaves(x, octaves)), octaves, moderate);
}

template <class V>
HWY_INLINE V Exp2(V x) {
  const bool moderate = AllWithin(x, 1000);
  if (!moderate) x = Confined(x, 1200);
  const V octaves = Nearest(x);
  const V growth = GrowthNearZero((x - octaves) * All(x, std::numbers::ln2));
  return TimesPowerOfTwo(All(x, 1) + growth, octaves, moderate);
}

// e^x − 1, for x from 0 to 700.
template <class V>
V Growth(V x) {
  const V octaves = Nearest(x * All(x, std::numbers::log2e));
  const V scale = PowerOfTwo(octaves);
  return scale * GrowthNearZero(LessOctaves(x, octaves)) + (scale - All(x, 1));
}

template <class V>
V Cosh(V x) {
  const V grown = Exp(Magnitude(x));
  return All(x, 0.5) * (grown + All(x, 1) / grown);
}

template <class V>
V Sinh(V x) {
  const V size = Magnitude(x);
  const V growth = Growth(Confined(size, 700));
  const V small = growth + growth / (growth + All(x, 1));
  return TimesSignOf(All(x, 0.5) * hn::IfThenElse(size < All(x, 700), small, Exp(size)), x);
}

template <class V>
V Tanh(V x) {
  const V growth = Growth(All(x, 2) * Confined(Magnitude(x), 20));
  return TimesSignOf(growth / (growth + All(x, 2)), x);
}

// ln(x) is octaves·ln(2) + what this returns, which is also where the special values go.
template <class V>
HWY_INLINE V SplitLog(V x, V& octaves) {
  constexpr auto kLowest = std::bit_cast<uint64_t>(std::numbers::sqrt2 / 2);
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  const auto denormal = x < All(x, 0x1p-1022);
  const auto bits = BitsOf(hn::IfThenElse(denormal, x * All(x, 0x1p54), x)) +
                    AllBits(x, std::bit_cast<uint64_t>(1.0) - kLowest);
  octaves = FromBits(x, hn::Or(hn::ShiftRight<52>(bits), BitsOf(All(x, 0x1p52)))) -
            hn::IfThenElse(denormal, All(x, 0x1p52 + 1077), All(x, 0x1p52 + 1023));
  const V f =
      FromBits(x, hn::And(bits, AllBits(x, (uint64_t{1} << 52) - 1)) + AllBits(x, kLowest)) -
      All(x, 1);
  // ln(1 + f) = 2·artanh(z).
  const V z = f / (f + All(x, 2));
  const V square = z * z;
  const V usual = f - z * (f - (square + square) * Polynomial(square, portable::kArtanhSeries));
  const V special = hn::IfThenElse(hn::Eq(x, All(x, 0)), All(x, -kInfinity),
                                   All(x, std::numeric_limits<double>::quiet_NaN()));
  return hn::IfThenElse(All(x, 0) < x, hn::IfThenElse(x < All(x, kInfinity), usual, x), special);
}

template <class V>
V Log(V x) {
  V octaves = x;
  const V rest = SplitLog(x, octaves);
  return octaves * All(x, portable::kLn2High) + (rest + octaves * All(x, portable::kLn2Low));
}

template <class V>
V Log2(V x) {
  V octaves = x;
  const V rest = SplitLog(x, octaves);
  return octaves + rest * All(x, std::numbers::log2e);
}

// By squaring, so that what can be exact is. For |whole| ≤ kMostSquaredPower.
template <class V>
V WholePower(V base, V whole) {
  V product = All(base, 1);
  V left = Magnitude(whole);
  for (int bit = 1; bit <= portable::kMostSquaredPower; bit *= 2) {
    const V half = Nearest(left * All(base, 0.5) - All(base, 0.25));
    product = hn::IfThenElse(half + half < left, product * base, product);
    base = base * base;
    left = half;
  }
  return hn::IfThenElse(whole < All(base, 0), All(base, 1) / product, product);
}

// `octaves` is Log2(|base|), which is given so that a constant base need not repeat it.
template <class V>
HWY_INLINE V Power(V base, V exponent, V octaves) {
  const hn::DFromV<V> d;
  V power = Exp2(exponent * octaves);
  const auto whole = hn::Eq(RoundedDown(exponent), exponent);
  const auto negative = base < All(base, 0);
  if (!hn::AllFalse(d, negative)) {
    const V half = exponent * All(base, 0.5);
    const V with_sign = hn::IfThenElse(RoundedDown(half) < half, Opposite(power), power);
    const V none = All(base, std::numeric_limits<double>::quiet_NaN());
    power = hn::IfThenElse(negative, hn::IfThenElse(whole, with_sign, none), power);
  }
  const auto small = hn::And(whole, Magnitude(exponent) <= All(base, portable::kMostSquaredPower));
  return hn::AllFalse(d, small) ? power : hn::IfThenElse(small, WholePower(base, exponent), power);
}

// Exact at the powers of ten, so that floor(log10(1000)) is 3.
template <class V>
V Log10(V x) {
  const V decades = Log(x) * All(x, std::numbers::log10e);
  const V whole = Nearest(decades);
  const auto close =
      hn::And(Magnitude(decades - whole) < All(x, 1e-13), Magnitude(whole) <= All(x, 22));
  if (hn::AllFalse(hn::DFromV<V>(), close)) return decades;
  return hn::IfThenElse(hn::And(close, hn::Eq(WholePower(All(x, 10), whole), x)), whole, decades);
}

// An angle as a number of quarter turns, in the low bits of `quarters`, and the sine and the cosine
// of the rest. Past about 1e8 it is only as accurate as the angle's own last bit, and past 2^48,
// where that is a sixteenth of a radian, the angle counts as 0.
template <class V>
HWY_INLINE void SplitAngle(V x, V& quarters, V& sine, V& cosine) {
  // NOLINTNEXTLINE(misc-redundant-expression): x - x is NaN for an infinite x.
  x = hn::IfThenElse(Magnitude(x) < All(x, 0x1p48), x, x - x);
  quarters = x * All(x, 2 * std::numbers::inv_pi) + All(x, portable::kRounder);
  const V count = quarters - All(x, portable::kRounder);
  for (const double part : portable::kPiParts) x = x - count * All(x, part / 2);
  const V square = x * x;
  sine = x + x * square * Polynomial(square, portable::kShortSineSeries);
  cosine = All(x, 1) + square * Polynomial(square, portable::kCosineSeries);
}

template <class V, class Bits>
HWY_INLINE auto IsOdd(V like, Bits bits) {
  return hn::Or(FromBits(like, hn::ShiftLeft<63>(bits)), All(like, 1)) < All(like, 0);
}

template <class V>
V SineAhead(V x, uint64_t quarter_turns) {
  V quarters = x, sine = x, cosine = x;
  SplitAngle(x, quarters, sine, cosine);
  const auto bits = BitsOf(quarters) + AllBits(x, quarter_turns);
  return TimesSignOf(hn::IfThenElse(IsOdd(x, bits), cosine, sine),
                     FromBits(x, hn::ShiftLeft<62>(bits)));
}

template <class V>
V Tan(V x) {
  V quarters = x, sine = x, cosine = x;
  SplitAngle(x, quarters, sine, cosine);
  const auto odd = IsOdd(x, BitsOf(quarters));
  return hn::IfThenElse(odd, Opposite(cosine), sine) / hn::IfThenElse(odd, sine, cosine);
}

// −0 counts as 0, and the angle of (0, 0) is 0.
template <class V>
V Atan2(V y, V x) {
  const V zero = All(x, 0);
  const V one = All(x, 1);
  const V across = Magnitude(x);
  const V up = Magnitude(y);
  const auto steep = across < up;
  const V ratio = hn::IfThenElse(steep, across, up) / hn::IfThenElse(steep, up, across);
  const V slope = hn::IfThenElse(hn::Eq(across, up), hn::IfThenElseZero(zero < up, one), ratio);
  const auto upper = All(x, std::numbers::sqrt2 - 1) < slope;
  const V z = hn::IfThenElse(upper, (slope - one) / (slope + one), slope);
  const V square = z * z;
  V angle = hn::IfThenElseZero(upper, All(x, std::numbers::pi / 4)) +
            (z + z * square * Polynomial(square, portable::kArctanSeries));
  angle = hn::IfThenElse(steep, All(x, std::numbers::pi / 2) - angle, angle);
  angle = hn::IfThenElse(x < zero, All(x, std::numbers::pi) - angle, angle);
  return hn::IfThenElse(y < zero, Opposite(angle), angle);
}

}  // namespace temblor::HWY_NAMESPACE::elementary
HWY_AFTER_NAMESPACE();

#endif
