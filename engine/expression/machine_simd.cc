// Vectors run across the copies. A uniform pass uses the same code with vectors of one lane.
#include <algorithm>

#include "engine/expression/lane_ops.h"
#include "engine/expression/machine.h"
#include "engine/expression/shapes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/expression/machine_simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "engine/math/elementary-inl.h"

HWY_BEFORE_NAMESPACE();
namespace temblor::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using expression::Instruction;
using expression::Op;

// The loads of operands that `kOp` lacks are optimised away.
template <Op kOp, class V>
HWY_INLINE V Compute(V a, [[maybe_unused]] V b, [[maybe_unused]] V c) {
  using namespace elementary;
  [[maybe_unused]] const hn::DFromV<V> d;
  if constexpr (kOp == Op::kCopy) return a;
  if constexpr (kOp == Op::kAdd) return a + b;
  if constexpr (kOp == Op::kSubtract) return a - b;
  if constexpr (kOp == Op::kMultiply) return a * b;
  if constexpr (kOp == Op::kDivide) return a / b;
  if constexpr (kOp == Op::kMultiplyAdd) return a * b + c;
  if constexpr (kOp == Op::kMultiplySubtract) return a * b - c;
  if constexpr (kOp == Op::kNegate) return Opposite(a);
  if constexpr (kOp == Op::kAbs) return Magnitude(a);
  if constexpr (kOp == Op::kMin) return Smaller(a, b);
  if constexpr (kOp == Op::kMax) return Larger(a, b);
  if constexpr (kOp == Op::kLess) return IfThenElseZero(a < b, Set(d, 1));
  if constexpr (kOp == Op::kLessOrEqual) return IfThenElseZero(a <= b, Set(d, 1));
  if constexpr (kOp == Op::kEqual) return IfThenElseZero(hn::Eq(a, b), Set(d, 1));
  if constexpr (kOp == Op::kSelect) return IfThenElse(Zero(d) < Magnitude(a), b, c);
  if constexpr (kOp == Op::kFlush) return IfThenZeroElse(Magnitude(a) < Set(d, 1e-100), a);
  if constexpr (kOp == Op::kExceeds) return IfThenElse(Magnitude(a) <= b, c, Set(d, 1));
  if constexpr (kOp == Op::kSqrt) return Sqrt(a);
  if constexpr (kOp == Op::kFloor) return RoundedDown(a);
  if constexpr (kOp == Op::kRound) return Rounded(a);
  if constexpr (kOp == Op::kMod) return Modulo(a, b);
  if constexpr (kOp == Op::kSin) return SineAhead(a, 0);
  if constexpr (kOp == Op::kCos) return SineAhead(a, 1);
  if constexpr (kOp == Op::kTan) return Tan(a);
  if constexpr (kOp == Op::kAtan2) return Atan2(a, b);
  if constexpr (kOp == Op::kSinh) return Sinh(a);
  if constexpr (kOp == Op::kCosh) return Cosh(a);
  if constexpr (kOp == Op::kTanh) return Tanh(a);
  if constexpr (kOp == Op::kExp) return Exp(a);
  if constexpr (kOp == Op::kLog) return Log(a);
  if constexpr (kOp == Op::kLog2) return Log2(a);
  if constexpr (kOp == Op::kLog10) return Log10(a);
  if constexpr (kOp == Op::kPower) return Power(a, b, c);
}

using Doubles = hn::CappedTag<double, expression::kWidestVector>;

template <int kShape>
constexpr expression::Shape kTree = expression::ShapeAt(kShape);

struct TileOperands {
  std::array<const double*, expression::kMostOperands> arrays;
  std::array<double, expression::kMostOperands> numbers;
};

template <int kShape, int kPart>
HWY_INLINE hn::Vec<Doubles> Evaluate(const TileOperands& operands, size_t lane) {
  constexpr const expression::Shape& kOwn = kTree<kShape>;
  const Doubles d;
  if constexpr (kPart < 0) {
    return Zero(d);
  } else if constexpr (kOwn.parts[kPart].op == Op::kVariable) {
    return Load(d, operands.arrays[kOwn.parts[kPart].operand] + lane);
  } else if constexpr (kOwn.parts[kPart].op == Op::kBroadcast) {
    return Set(d, operands.numbers[kOwn.parts[kPart].operand]);
  } else if constexpr (kOwn.parts[kPart].op == Op::kSelect &&
                       kOwn.parts[kPart + 1].op == Op::kLess) {
    // The comparison need not become a number first.
    return IfThenElse(Evaluate<kShape, kOwn.Child(kPart + 1, 0)>(operands, lane) <
                          Evaluate<kShape, kOwn.Child(kPart + 1, 1)>(operands, lane),
                      Evaluate<kShape, kOwn.Child(kPart, 1)>(operands, lane),
                      Evaluate<kShape, kOwn.Child(kPart, 2)>(operands, lane));
  } else {
    return Compute<kOwn.parts[kPart].op>(Evaluate<kShape, kOwn.Child(kPart, 0)>(operands, lane),
                                         Evaluate<kShape, kOwn.Child(kPart, 1)>(operands, lane),
                                         Evaluate<kShape, kOwn.Child(kPart, 2)>(operands, lane));
  }
}

// One instruction, over the lanes of a tile.
struct TileWork {
  template <int kShape>
  HWY_NOINLINE void Do() const {
    TileOperands operands;
#pragma GCC unroll 8
    for (size_t k = 0; k < expression::kMostOperands; ++k) {
      operands.arrays[k] = At(1 + k);
      operands.numbers[k] = memory[instruction.at[1 + k]];
    }
    double* const out = At(0);
    const size_t end = lanes;
    const Doubles d;
#pragma GCC unroll 2
    for (size_t i = 0; i < end; i += Lanes(d)) Store(Evaluate<kShape, 0>(operands, i), d, out + i);
  }

  HWY_INLINE double* At(size_t slot) const {
    return memory + instruction.at[slot] + (instruction.moving >> slot & 1) * first;
  }

  const Instruction& instruction;
  double* memory;
  size_t first, lanes;
};

// Several instructions with the same op, over one lane.
struct UniformWork {
  template <int kOp>
  HWY_INLINE void Do() const {
    const hn::CappedTag<double, 1> d;
    const Instruction* next = begin;
    do {
      const auto& at = next->at;
      Store(Compute<static_cast<Op>(kOp)>(Load(d, memory + at[1]), Load(d, memory + at[2]),
                                          Load(d, memory + at[3])),
            d, memory + at[0]);
    } while (++next != end);
  }

  const Instruction *begin, *end;
  double* memory;
};

// Finds the op or the shape by halving. A table of jumps would take several times as long, on the
// many virtual machines that do not let indirect jumps be predicted.
template <int kFirst, int kEnd, class Work>
HWY_INLINE void Dispatch(int index, const Work& work) {
  constexpr int kMiddle = (kFirst + kEnd) / 2;
  if constexpr (kMiddle == kFirst) {
    work.template Do<kFirst>();
  } else if (index < kMiddle) {
    Dispatch<kFirst, kMiddle>(index, work);
  } else {
    Dispatch<kMiddle, kEnd>(index, work);
  }
}

HWY_INLINE void RunUniformPass(const expression::Program& program, const expression::Pass& pass,
                               double* memory) {
  const Instruction* const end = pass.instructions.data() + pass.instructions.size();
  for (const Instruction* next = pass.instructions.data(); next != end;) {
    const Instruction& first = *next;
    next += first.run;
    const UniformWork work{&first, next, memory};
    if (first.op == Op::kMultiplyAdd) {
      work.Do<static_cast<int>(Op::kMultiplyAdd)>();
    } else if (IsVectorOp(first.op)) {
      Dispatch<0, expression::kFirstJoined>(static_cast<int>(first.op), work);
    } else {
      const auto& at = first.at;
      RunLaneOp(program, first, 1, memory + at[0], memory + at[1], memory + at[2], memory + at[3]);
    }
  }
}

HWY_NOINLINE void RunTiledPass(const expression::Program& program, const expression::Pass& pass,
                               double* memory) {
  for (uint32_t first = 0; first < pass.lanes; first += expression::kTileLanes) {
    const uint32_t lanes = std::min(pass.lanes - first, expression::kTileLanes);
    for (const Instruction& instruction : pass.instructions) {
      const TileWork work{instruction, memory, first, lanes};
      if (IsVectorOp(instruction.op)) {
        Dispatch<0, expression::kShapes>(instruction.shape, work);
      } else {
        RunLaneOp(program, instruction, lanes, work.At(0), work.At(1), work.At(2), work.At(3));
      }
    }
  }
}

void RunRoutine(const expression::Program& program, const expression::Routine& routine,
                double* memory) {
  for (const expression::Pass& pass : routine.passes) {
    if (pass.lanes == 1) {
      RunUniformPass(program, pass, memory);
    } else {
      RunTiledPass(program, pass, memory);
    }
  }
}

void NarrowLanes(std::span<const double> numbers, std::span<float> to) {
  const Doubles d;
  const hn::Rebind<float, Doubles> narrow;
  const size_t stride = numbers.size() > 1 ? 1 : 0;
  const auto only = Set(d, numbers[0]);
  size_t i = 0;
  for (; i + Lanes(d) <= to.size(); i += Lanes(d))
    StoreU(DemoteTo(narrow, stride == 0 ? only : LoadU(d, &numbers[i])), narrow, &to[i]);
  for (; i < to.size(); ++i) to[i] = static_cast<float>(numbers[i * stride]);
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(RunRoutine);
HWY_EXPORT(NarrowLanes);

void expression::Narrow(std::span<const double> numbers, std::span<float> to) {
  HWY_DYNAMIC_DISPATCH(NarrowLanes)(numbers, to);
}

expression::Machine::Machine(const Program& program)
    : program_(&program), memory_(program.memory / kWidestVector + 1) {
  for (const Program::Data& data : program.data)
    std::copy(data.values.begin(), data.values.end(), numbers() + data.at);
  Run(program.on_creation);
}

void expression::Machine::Run(const Routine& routine) {
  HWY_DYNAMIC_DISPATCH(RunRoutine)(*program_, routine, numbers());
}

}  // namespace temblor
#endif
