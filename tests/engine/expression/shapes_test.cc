// Each joined shape, against its operations one at a time.
#include "engine/expression/shapes.h"

#include <bit>
#include <cmath>
#include <map>

#include "engine/expression/compile.h"
#include "engine/expression/machine.h"
#include "engine/math/instruction_sets.h"
#include "engine/math/random.h"
#include "tests/support/checks.h"

namespace temblor::expression {
namespace {

constexpr uint32_t kShapeLanes = kTileLanes + 3;

double AwkwardNumber(Random& random) {
  constexpr std::array kAwkward = {0.0, 1.0, 0.5, 1e-13, 1e-101, 1e-310, 1e300, HUGE_VAL};
  const int pick = random.Below(40);
  const double size = pick < std::ssize(kAwkward) ? kAwkward[pick] : random.Between(0, 4);
  return pick == 39 ? std::nan("") : random.Below(2) == 0 ? size : -size;
}

// A shape as a program. `apart` stores each operation's result, so that none can be joined, and
// gives each number all the lanes.
class ShapeProgram {
 public:
  ShapeProgram(const Shape& shape, bool apart) : shape_(shape), apart_(apart) {
    result_ = graph_.Result(Build(0), stores_);
    program_ = Compile(graph_, std::span(&stores_, 1));
  }

  const std::vector<Instruction>& instructions() const {
    return program_.routines[0].passes.back().instructions;
  }

  // The result's bits, with every NaN alike.
  std::vector<uint64_t> Run(uint64_t seed) const {
    Machine machine(program_);
    Random random(seed);
    for (const auto& [operand, variable] : operands_) {
      const double shared = AwkwardNumber(random);
      for (double& lane : machine[variable])
        lane = operand.second == Op::kBroadcast ? shared : AwkwardNumber(random);
    }
    machine.Run(program_.on_parameters);
    machine.Run(0);
    std::vector<uint64_t> bits;
    for (const double lane : machine[result_])
      bits.push_back(std::isnan(lane) ? 1 : std::bit_cast<uint64_t>(lane));
    return bits;
  }

 private:
  Term Build(int index) {
    const Shape::Part& part = shape_.parts[index];
    if (part.is_operand()) {
      const bool uniform = part.op == Op::kBroadcast && !apart_;
      const auto [entry, added] = operands_.try_emplace({part.operand, part.op});
      if (added) {
        entry->second = uniform ? graph_.AddVariable(Domain::kUniform, Rate::kParameter)
                                : graph_.AddVariable(Domain::kCopies);
      }
      return graph_.Read(entry->second);
    }
    std::vector<Term> operands;
    for (int k = 0; shape_.Child(index, k) >= 0; ++k)
      operands.push_back(Build(shape_.Child(index, k)));
    const Term term = graph_.Apply(part.op, operands);
    if (apart_) graph_.Result(term, stores_);
    return term;
  }

  const Shape& shape_;
  const bool apart_;
  Graph graph_{kShapeLanes};
  std::map<std::pair<int, Op>, Variable> operands_;
  Stores stores_;
  Variable result_;
  Program program_;
};

TEST(ShapesTest, EachIsFoundAndGivesTheBitsOfItsOperationsApart) {
  for (int index = kFirstJoined; index < kShapes; ++index) {
    SCOPED_TRACE(index - kFirstJoined);
    const Shape shape = ShapeAt(index);
    const ShapeProgram joined(shape, false);
    const ShapeProgram apart(shape, true);
    ASSERT_EQ(joined.instructions().size(), 1);
    EXPECT_EQ(joined.instructions()[0].shape, index);
    for (const std::string& set : InstructionSets()) {
      const InstructionSetChoice choice(set);
      for (int seed = 0; seed < 20; ++seed) ASSERT_EQ(joined.Run(seed), apart.Run(seed)) << set;
    }
  }
}

}  // namespace
}  // namespace temblor::expression
