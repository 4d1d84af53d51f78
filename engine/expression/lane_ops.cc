#include "engine/expression/lane_ops.h"

#include <algorithm>
#include <bit>

#include "engine/math/random.h"

namespace temblor::expression {
namespace {

double RandomAt(double copy, double step, double site) {
  const uint64_t stream = Random(std::bit_cast<uint64_t>(copy) ^ static_cast<int64_t>(site)).Next();
  return Random(Random(stream + std::bit_cast<uint64_t>(step)).Next()).Unit();
}

// Eight running sums are quicker than one, and are the same eight on every CPU.
double SumOf(const double* values, size_t count) {
  double total = 0;
  size_t i = 0;
  if (count >= 16) {
    double sums[8] = {};
    for (; i + 8 <= count; i += 8) {
#pragma GCC unroll 8
      for (size_t k = 0; k < 8; ++k) sums[k] += values[i + k];
    }
    for (const double sum : sums) total += sum;
  }
  for (; i < count; ++i) total += values[i];
  return total;
}

}  // namespace

void RunLaneOp(const Program& program, const Instruction& instruction, size_t lanes, double* out,
               const double* a, const double* b, const double* c) {
  const double copies = program.copies;
  switch (instruction.op) {
    case Op::kRandom:
      for (size_t i = 0; i < lanes; ++i) out[i] = RandomAt(a[i], b[i], c[i]);
      break;
    case Op::kCurve:
      std::transform(a, a + lanes, out, std::cref(program.curves[instruction.at[2]]));
      break;
    case Op::kLane:
      // Nothing writes the gap after an array, so that is 0.
      for (size_t i = 0; i < lanes; ++i) {
        const bool exists = a[i] >= 0 && a[i] < copies;
        out[i] = std::bit_cast<double>(exists ? static_cast<int64_t>(a[i])
                                              : int64_t{PaddedLanes(program.copies)});
      }
      break;
    case Op::kGather:
#pragma GCC unroll 4
      for (size_t i = 0; i < lanes; ++i) out[i] = a[std::bit_cast<int64_t>(b[i])];
      break;
    case Op::kSum:
      for (size_t i = 0; i < lanes; ++i)
        out[i] = SumOf(a + static_cast<int32_t>(b[i]), static_cast<int32_t>(c[i] - b[i]));
      break;
    default:
      std::fill_n(out, kTileLanes, *a);
      break;
  }
}

}  // namespace temblor::expression
