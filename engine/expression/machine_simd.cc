// Vectors run across the copies. A uniform pass uses the same code with vectors of one lane.
#include <algorithm>

#include "engine/expression/lane_ops.h"
#include "engine/expression/machine.h"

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

// Loads only the operands that `op` has.
template <class D>
HWY_INLINE hn::Vec<D> Compute(D d, Op op, const double* first, const double* b, const double* c) {
  using namespace elementary;
  const hn::Vec<D> a = Load(d, first);
  switch (op) {
    case Op::kCopy:
      return a;
    case Op::kAdd:
      return a + Load(d, b);
    case Op::kSubtract:
      return a - Load(d, b);
    case Op::kMultiply:
      return a * Load(d, b);
    case Op::kDivide:
      return a / Load(d, b);
    case Op::kMultiplyAdd:
      return a * Load(d, b) + Load(d, c);
    case Op::kMultiplySubtract:
      return a * Load(d, b) - Load(d, c);
    case Op::kNegate:
      return Opposite(a);
    case Op::kAbs:
      return Magnitude(a);
    case Op::kMin:
      return Smaller(a, Load(d, b));
    case Op::kMax:
      return Larger(a, Load(d, b));
    case Op::kLess:
      return IfThenElseZero(a < Load(d, b), Set(d, 1));
    case Op::kLessOrEqual:
      return IfThenElseZero(a <= Load(d, b), Set(d, 1));
    case Op::kEqual:
      return IfThenElseZero(hn::Eq(a, Load(d, b)), Set(d, 1));
    case Op::kSelect:
      return IfThenElse(Zero(d) < Magnitude(a), Load(d, b), Load(d, c));
    case Op::kFlush:
      return IfThenZeroElse(Magnitude(a) < Set(d, 1e-100), a);
    case Op::kExceeds:
      return IfThenElse(Magnitude(a) <= Load(d, b), Load(d, c), Set(d, 1));
    case Op::kSqrt:
      return Sqrt(a);
    case Op::kFloor:
      return RoundedDown(a);
    case Op::kRound:
      return Rounded(a);
    case Op::kMod:
      return Modulo(a, Load(d, b));
    case Op::kSin:
      return SineAhead(a, 0);
    case Op::kCos:
      return SineAhead(a, 1);
    case Op::kTan:
      return Tan(a);
    case Op::kAtan2:
      return Atan2(a, Load(d, b));
    case Op::kSinh:
      return Sinh(a);
    case Op::kCosh:
      return Cosh(a);
    case Op::kTanh:
      return Tanh(a);
    case Op::kExp:
      return Exp(a);
    case Op::kLog:
      return Log(a);
    case Op::kLog2:
      return Log2(a);
    case Op::kLog10:
      return Log10(a);
    case Op::kPower:
      return Power(a, Load(d, b), Load(d, c));
    default:
      __builtin_unreachable();
  }
}

// One instruction, over the lanes of a tile.
struct TileWork {
  template <Op kOp>
  HWY_INLINE void Do() const {
    const hn::CappedTag<double, expression::kWidestVector> d;
#pragma GCC unroll 2
    for (size_t i = 0; i < lanes; i += Lanes(d))
      Store(Compute(d, kOp, a + i, b + i, c + i), d, out + i);
  }

  size_t lanes;
  double* out;
  const double *a, *b, *c;
};

// Several instructions with the same op, over one lane.
struct UniformWork {
  template <Op kOp>
  HWY_INLINE void Do() const {
    const hn::CappedTag<double, 1> d;
    const Instruction* next = begin;
    do {
      const auto& [out, a, b, c] = next->at;
      Store(Compute(d, kOp, memory + a, memory + b, memory + c), d, memory + out);
    } while (++next != end);
  }

  const Instruction *begin, *end;
  double* memory;
};

// Finds the op by halving. A table of jumps would take several times as long, on the many virtual
// machines that do not let indirect jumps be predicted.
template <int kFirst = 0, int kEnd = static_cast<int>(Op::kRandom), class Work>
HWY_INLINE void RunVectorOp(Op op, const Work& work) {
  constexpr int kMiddle = (kFirst + kEnd) / 2;
  if constexpr (kMiddle == kFirst) {
    work.template Do<static_cast<Op>(kFirst)>();
  } else if (static_cast<int>(op) < kMiddle) {
    RunVectorOp<kFirst, kMiddle>(op, work);
  } else {
    RunVectorOp<kMiddle, kEnd>(op, work);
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
      work.Do<Op::kMultiplyAdd>();
    } else if (IsVectorOp(first.op)) {
      RunVectorOp(first.op, work);
    } else {
      const auto& [out, a, b, c] = first.at;
      RunLaneOp(program, first, 1, memory + out, memory + a, memory + b, memory + c);
    }
  }
}

HWY_NOINLINE void RunTiledPass(const expression::Program& program, const expression::Pass& pass,
                               double* memory) {
  for (uint32_t first = 0; first < pass.lanes; first += expression::kTileLanes) {
    const uint32_t lanes = std::min(pass.lanes - first, expression::kTileLanes);
    for (const Instruction& instruction : pass.instructions) {
      double* at[4];
#pragma GCC unroll 4
      for (size_t slot = 0; slot < 4; ++slot)
        at[slot] = memory + instruction.at[slot] + (instruction.moving >> slot & 1) * first;
      if (IsVectorOp(instruction.op)) {
        RunVectorOp(instruction.op, TileWork{lanes, at[0], at[1], at[2], at[3]});
      } else {
        RunLaneOp(program, instruction, lanes, at[0], at[1], at[2], at[3]);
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

void NarrowLanes(std::span<const double> numbers, float* to) {
  const hn::CappedTag<double, expression::kWidestVector> d;
  const hn::Rebind<float, decltype(d)> narrow;
  size_t i = 0;
  for (; i + Lanes(d) <= numbers.size(); i += Lanes(d))
    StoreU(DemoteTo(narrow, LoadU(d, &numbers[i])), narrow, to + i);
  for (; i < numbers.size(); ++i) to[i] = static_cast<float>(numbers[i]);
}

}  // namespace temblor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace temblor {

HWY_EXPORT(RunRoutine);
HWY_EXPORT(NarrowLanes);

void expression::Narrow(std::span<const double> numbers, float* to) {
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
