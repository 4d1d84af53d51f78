// Compiled expressions: straight lines of instructions over one array of doubles.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

namespace temblor::expression {

// True is 1 and false is 0. As a condition, any number but 0 is true, and NaN is false.
enum class Op : uint8_t {
  // Each lane from the same lane of the operands a, b and c.
  kCopy,
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kMultiplyAdd,       // a·b + c, rounded twice.
  kMultiplySubtract,  // a·b − c, likewise.
  kNegate,
  kAbs,
  kMin,
  kMax,
  kLess,
  kLessOrEqual,
  kEqual,
  kSelect,   // b if a, and else c.
  kFlush,    // 0 for what is so small that it would soon reach the slow denormal numbers.
  kExceeds,  // 1 unless |a| ≤ b, and else c.
  kSqrt,
  kFloor,
  kRound,
  kMod,
  kSin,
  kCos,
  kTan,
  kAtan2,
  kSinh,
  kCosh,
  kTanh,
  kExp,
  kLog,
  kLog2,
  kLog10,
  kPower,  // a^b, where c is log2|a|.

  // One lane at a time.
  kRandom,     // From 0 up to 1, by a hash of a, b and c.
  kCurve,      // Program::curves[b] of a.
  kLane,       // The lane of the copy a, from 0, in the bits of an integer. Only kGather reads it.
  kGather,     // Lane b of the copies' a, or 0 if there is no such copy.
  kSum,        // Of a's lanes from b up to c.
  kBroadcast,  // One number in every lane of a tile.

  // These have a place in memory, and no instruction.
  kConstant,
  kTable,
  kVariable,
};

constexpr bool IsVectorOp(Op op) { return op < Op::kRandom; }
constexpr bool IsLeaf(Op op) { return op >= Op::kConstant; }
// Whether it reads other lanes of its first operand than its own.
constexpr bool ReadsAcross(Op op) { return op == Op::kGather || op == Op::kSum; }

// Arrays begin and end on a multiple of the widest vector.
inline constexpr uint32_t kWidestVector = 8;
// A pass takes this many lanes through all its instructions before the next, so that what lies
// between them stays in the first-level cache however many copies there are.
inline constexpr uint32_t kTileLanes = 256;

constexpr uint32_t PaddedLanes(uint32_t lanes) {
  return (lanes + kWidestVector - 1) / kWidestVector * kWidestVector;
}

inline constexpr size_t kMostOperands = 8;

struct Instruction {
  Op op = Op::kCopy;
  uint8_t shape = 0;  // In a tiled pass, what a vector op runs: see shapes.h.
  // A bit for each of `at` that has all the lanes, and so moves on from tile to tile.
  uint16_t moving = 0;
  uint16_t run = 1;  // In a uniform pass: how many from here on have this vector op.
  std::array<uint32_t, 1 + kMostOperands> at{};  // The result, and then the operands.
};

// Instructions over one number of lanes, which need no lane of one another's but their own.
struct Pass {
  uint32_t lanes = 1;
  std::vector<Instruction> instructions;
};

struct Routine {
  std::vector<Pass> passes;
  double cost_ns = 0;  // On the core that docs/reference/performance.md describes.
};

// A place that keeps its numbers between routines.
struct Variable {
  uint32_t at = 0;
  uint32_t lanes = 1;  // One, if every copy has the same.
  int node = -1;       // In the Graph that made it.
};

struct Program {
  struct Data {
    uint32_t at = 0;
    std::vector<double> values;
  };

  uint32_t copies = 1;
  size_t memory = 0;  // In doubles.
  std::vector<Data> data;
  std::vector<std::function<double(double)>> curves;
  Routine on_creation;    // What depends on constants alone.
  Routine on_parameters;  // What depends on those and on parameters.
  std::vector<Routine> routines;
};

}  // namespace temblor::expression
