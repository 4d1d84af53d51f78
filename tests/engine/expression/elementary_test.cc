// The functions of equations, against the system's library.
#include <bit>
#include <cmath>

#include "engine/expression/compile.h"
#include "engine/expression/functions.h"
#include "engine/expression/machine.h"
#include "engine/math/instruction_sets.h"
#include "engine/math/random.h"
#include "tests/support/checks.h"

namespace temblor::expression {
namespace {

using Numbers = std::vector<double>;

constexpr double kInf = std::numeric_limits<double>::infinity();
constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

Numbers OverLanes(const std::string& name, const std::vector<Numbers>& arguments) {
  Graph graph(arguments[0].size());
  std::vector<Term> terms;
  terms.reserve(arguments.size());
  for (const Numbers& lanes : arguments) terms.push_back(graph.Table(Domain::kCopies, lanes));
  const Variable result = graph.FixedResult(FindFunction(name)->build(terms));
  const Program program = Compile(graph, {});
  Machine machine(program);
  machine.Run(program.on_parameters);
  return {machine[result].begin(), machine[result].end()};
}

// With both signs, and magnitudes spread evenly over the decades.
Numbers Spread(double smallest, double largest, uint64_t seed = 1) {
  Random random(seed);
  Numbers numbers(4000);
  for (double& number : numbers)
    number =
        (random.Below(2) * 2 - 1) * std::exp(random.Between(std::log(smallest), std::log(largest)));
  return numbers;
}

double Ulps(double ours, double theirs) {
  if (ours == theirs || (std::isnan(ours) && std::isnan(theirs))) return 0;
  const double ulps = std::abs(ours - theirs) / std::max(std::abs(theirs) * 0x1p-52, 0x1p-1074);
  return std::isnan(ulps) ? kInf : ulps;
}

TEST(ElementaryTest, EachIsWithinAFewUnitsOfTheLastPlace) {
  struct Case {
    const char* name;
    double (*reference)(double);
    double largest;
    double ulps;
  };
  for (const auto& [name, reference, largest, ulps] :
       std::initializer_list<Case>{{"sin", std::sin, 1e6, 2},
                                   {"cos", std::cos, 1e6, 2},
                                   {"tan", std::tan, 1e6, 3},
                                   {"asin", std::asin, 2, 4},
                                   {"acos", std::acos, 2, 4},
                                   {"atan", std::atan, 1e300, 3},
                                   {"sinh", std::sinh, 700, 3},
                                   {"cosh", std::cosh, 700, 2},
                                   {"tanh", std::tanh, 1e300, 3},
                                   {"exp", std::exp, 1e4, 2},
                                   {"log", std::log, 1e308, 2},
                                   {"log2", std::log2, 1e308, 2},
                                   {"log10", std::log10, 1e308, 3},
                                   {"sqrt", std::sqrt, 1e308, 0},
                                   {"floor", std::floor, 1e20, 0},
                                   {"round", std::round, 1e20, 0}}) {
    for (Numbers x : {Spread(1e-320, largest), Spread(0.01, std::min(largest, 30.0))}) {
      x.insert(x.end(), {0, -0.0, 0.5, -0.5, 1, -1, 2.5, 0.49999999999999994, kInf, -kInf, kNan});
      const Numbers ours = OverLanes(name, {x});
      for (size_t i = 0; i < x.size(); ++i)
        ASSERT_LE(Ulps(ours[i], reference(x[i])), ulps) << name << "(" << x[i] << ") = " << ours[i];
    }
  }
}

TEST(ElementaryTest, SoAreThoseOfTwoArguments) {
  Numbers x = Spread(1e-3, 1e3, 2);
  Numbers y = Spread(1e-2, 10, 3);
  for (size_t i = 0; i < y.size(); i += 3) y[i] = std::round(y[i]) + 0.0;
  const Numbers powers = OverLanes("^", {x, y});
  const Numbers angles = OverLanes("atan2", {y, x});
  const Numbers rests = OverLanes("mod", {x, y});
  for (size_t i = 0; i < x.size(); ++i) {
    ASSERT_LE(Ulps(powers[i], std::pow(x[i], y[i])),
              3 + std::abs(y[i] * std::log2(std::abs(x[i]))));
    ASSERT_LE(Ulps(angles[i], std::atan2(y[i], x[i])), 3);
    if (y[i] == 0) continue;
    const double rest = std::fmod(x[i], y[i]);
    ASSERT_NEAR(rests[i], rest * y[i] < 0 ? rest + y[i] : rest, 1e-12);
  }
}

TEST(ElementaryTest, WhatShouldBeExactIs) {
  using testing::ElementsAre;
  EXPECT_THAT(
      OverLanes("^", {{2, 10, -1, -2, 0, 0, 9, 2, -2}, {9, 15, 101, -2, 0, 2.5, 0.5, 100, 65}}),
      ElementsAre(512, 1e15, -1, 0.25, 1, 0, testing::DoubleEq(3), 0x1p100, -0x1p65));
  EXPECT_THAT(OverLanes("log10", {{1000, 1e15, 0.001, 1}}), ElementsAre(3, 15, -3, 0));
  EXPECT_THAT(OverLanes("log2", {{8, 0x1p-1074}}), ElementsAre(3, -1074));
  EXPECT_THAT(OverLanes("cos", {{0, std::numbers::pi}}), ElementsAre(1, -1));
  EXPECT_THAT(OverLanes("midi", {{69, 81}}), ElementsAre(440, 880));
  EXPECT_THAT(OverLanes("db", {{0, -20}}), ElementsAre(1, 0.1));
  EXPECT_THAT(OverLanes("mod", {{-1, 1, -1e-20, 6}, {3, -3, 3, 3}}), ElementsAre(2, -2, 0, 0));
  EXPECT_THAT(OverLanes("min", {{kNan, 1}, {1, kNan}}), testing::Each(testing::IsNan()));
}

// A NaN in a vector sends all its lanes the long way, and the last instruction set has no floor.
TEST(ElementaryTest, ShortCutsChangeNoBit) {
  Numbers x = Spread(0.01, 1100);
  x.insert(x.end(), {0, -0.0, 700, -700, 1000, -1000, -1e-320, 0x1p52 - 0.5, -0x1p52 + 0.5});
  Numbers among_nans;
  for (const double number : x) among_nans.insert(among_nans.end(), {number, kNan});
  const auto bits = [](const std::string& name, const Numbers& lanes, size_t stride) {
    const Numbers all =
        name == "^" ? OverLanes(name, {Numbers(lanes.size(), 2), lanes}) : OverLanes(name, {lanes});
    std::vector<uint64_t> picked;
    for (size_t i = 0; i < all.size(); i += stride)
      picked.push_back(std::bit_cast<uint64_t>(all[i]));
    return picked;
  };
  for (const char* name : {"exp", "^", "floor"}) {
    const std::vector<uint64_t> long_way = bits(name, among_nans, 2);
    for (const std::string& set : InstructionSets()) {
      const InstructionSetChoice choice(set);
      EXPECT_EQ(bits(name, x, 1), long_way) << name << " with " << set;
    }
  }
}

}  // namespace
}  // namespace temblor::expression
