// The compiler against a plain walk of the tree, on seeded random systems.
#include <cmath>
#include <functional>
#include <map>

#include <absl/strings/str_join.h>

#include "engine/expression/constant.h"
#include "engine/math/instruction_sets.h"
#include "engine/math/random.h"
#include "tests/engine/models/equations/played_equations.h"

namespace temblor::equations {
namespace {

// Everything that an expression can read.
struct World {
  int n = 1;
  std::string ends;
  std::vector<Link> links;
  double a = 0;
  double t = 0;
  std::map<std::string, std::vector<double>> states;
};

struct Lane {
  int i = 0;
  int j = -1;
};

// An expression, as text and as the walk that gives its value.
struct Tree {
  std::string text;
  std::function<double(const World&, Lane)> value;
};

// The elementary functions have their own test.
double OneCall(const std::string& name, const std::vector<double>& arguments) {
  expression::Expression call{.kind = expression::Expression::Kind::kCall, .name = {name, name}};
  for (const double argument : arguments) call.operands.push_back({.number = argument});
  return Must(expression::ValueOfConstant(call));
}

double SumInEights(const std::vector<double>& values) {
  const size_t whole = values.size() >= 16 ? values.size() / 8 * 8 : 0;
  double total = 0;
  for (size_t lane = 0; lane < 8 && whole > 0; ++lane) {
    double sum = 0;
    for (size_t k = lane; k < whole; k += 8) sum += values[k];
    total += sum;
  }
  for (size_t k = whole; k < values.size(); ++k) total += values[k];
  return total;
}

class Grower {
 public:
  Grower(uint64_t seed, bool with_sums) : random_(seed), with_sums_(with_sums) {}

  void Name(const std::string& name, const Tree& tree) { named_.push_back({name, tree.value}); }

  Tree Grow(int depth, bool with_j = false) {
    if (depth == 0) return Leaf(with_j);
    const int kind = random_.Below(12);
    if (kind < 2) return Call(depth, with_j);
    if (kind == 2) return Indexed(depth, with_j);
    if (kind == 3 && !with_j) return OverCopies(depth);
    const Tree a = Grow(depth - 1, with_j);
    const Tree b = Grow(random_.Below(depth), with_j);
    if (kind == 4) {
      const Tree c = Grow(depth - 1, with_j);
      return {absl::StrCat("if(", a.text, " > 0.5, ", b.text, ", -", c.text, ")"),
              [=](const World& w, Lane l) {
                return a.value(w, l) > 0.5 ? b.value(w, l) : -c.value(w, l);
              }};
    }
    static const std::vector<std::pair<const char*, double (*)(double, double)>> kOperators = {
        {"+", [](double x, double y) { return x + y; }},
        {"-", [](double x, double y) { return x - y; }},
        {"*", [](double x, double y) { return x * y; }},
        {"/", [](double x, double y) { return x / y; }},
        {"<=", [](double x, double y) -> double { return x <= y; }},
        {"!=", [](double x, double y) -> double { return x != y; }},
        {"or", [](double x, double y) -> double { return std::abs(x) > 0 || std::abs(y) > 0; }}};
    const auto chosen = kOperators[random_.Below(kind < 10 ? 4 : 7)];
    return {absl::StrCat("(", a.text, " ", chosen.first, " ", b.text, ")"),
            [=](const World& w, Lane l) { return chosen.second(a.value(w, l), b.value(w, l)); }};
  }

 private:
  Tree Leaf(bool with_j) {
    const double number = random_.Below(9) / 4.0;
    const std::vector<Tree> leaves = {
        {FormatNumber(number), [=](const World&, Lane) { return number; }},
        {"a", [](const World& w, Lane) { return w.a; }},
        {"t", [](const World& w, Lane) { return w.t; }},
        {"i", [](const World&, Lane l) { return l.i + 1.0; }},
        {"n", [](const World& w, Lane) { return 1.0 * w.n; }}};
    if (random_.Below(2) == 0) return leaves[random_.Below(5)];
    const Tree name = named_[random_.Below(static_cast<int>(named_.size()))];
    if (!with_j || random_.Below(2) == 0) return name;
    return {name.text + "[j]", [=](const World& w, Lane l) { return name.value(w, {l.j}); }};
  }

  Tree Call(int depth, bool with_j) {
    const std::string name =
        std::array{"sin", "tanh", "exp", "floor", "abs", "log", "max", "mod"}[random_.Below(8)];
    std::vector<Tree> arguments = {Grow(depth - 1, with_j)};
    if (name == "max" || name == "mod") arguments.push_back(Leaf(with_j));
    const auto text = [](std::string* out, const Tree& tree) { *out += tree.text; };
    return {absl::StrCat(name, "(", absl::StrJoin(arguments, ", ", text), ")"),
            [=](const World& w, Lane l) {
              std::vector<double> values;
              values.reserve(arguments.size());
              for (const Tree& argument : arguments) values.push_back(argument.value(w, l));
              return OneCall(name, values);
            }};
  }

  Tree Indexed(int depth, bool with_j) {
    const Tree name = named_[random_.Below(static_cast<int>(named_.size()))];
    const Tree offset = Grow(depth / 3, with_j);
    return {
        absl::StrCat(name.text, "[round(i + if(abs(", offset.text, ") < 300, ", offset.text,
                     ", 0) - 2)]"),
        [=](const World& w, Lane l) {
          const double shift = offset.value(w, l);
          int copy =
              static_cast<int>(std::round(l.i + 1.0 + (std::abs(shift) < 300 ? shift : 0) - 2)) - 1;
          if (w.ends == "ring") copy = (copy % w.n + w.n) % w.n;
          if (w.ends == "free") copy = std::clamp(copy, 0, w.n - 1);
          return copy >= 0 && copy < w.n ? name.value(w, {copy}) : 0;
        }};
  }

  Tree OverCopies(int depth) {
    const int kind = with_sums_ ? random_.Below(3) : 0;
    const Tree inner = Grow(depth / 2, kind != 1);
    const Tree x = named_.front();
    const char* opening = std::array{"linked(x[j] + ", "mean(x + ", "sum(x[j] + "}[kind];
    return {absl::StrCat(opening, inner.text, ")"), [=](const World& w, Lane l) {
              std::vector<double> terms;
              const auto term = [&](int j) {
                return x.value(w, {j}) + inner.value(w, kind == 1 ? Lane{j} : Lane{l.i, j});
              };
              for (int j = 0; kind != 0 && j < w.n; ++j) terms.push_back(term(j));
              for (const Link& link : kind == 0 ? w.links : std::vector<Link>()) {
                if (link.from == l.i || link.to == l.i)
                  terms.push_back(term(link.from + link.to - l.i) * link.weight);
              }
              return SumInEights(terms) / (kind == 1 ? w.n : 1);
            }};
  }

  Random random_;
  bool with_sums_;
  std::vector<Tree> named_;
};

TEST(CompilerTest, GivesTheBitsOfAPlainWalkOfTheTree) {
  const std::vector<std::string> sets = InstructionSets();
  int moving = 0;
  for (int seed = 0; seed < 300; ++seed) {
    const InstructionSetChoice choice(sets[seed / 5 % sets.size()]);
    World world{.n = std::array{1, 2, 5, 17, 259}[seed % 5],
                .ends = std::array{"ring", "fixed", "free"}[seed % 3],
                .a = 0.75};
    world.links = {{0, world.n - 1, 0.5}, {world.n / 2, 0}, {world.n - 1, world.n / 3, -2}};
    // The walk takes a sum again for each copy, and a sum of sums would take it for ever.
    Grower grower(seed, world.n <= 5 || (world.n == 17 && seed % 4 == 0));
    for (const char* state : {"x", "y", "z"}) {
      for (int i = 1; i <= world.n; ++i) world.states[state].push_back(i / 8.0 - (*state - 'x'));
      grower.Name(state, {"", [=](const World& w, Lane l) { return w.states.at(state)[l.i]; }});
    }
    const Tree helper = grower.Grow(2);
    grower.Name("h", helper);
    // One that is only another state must still get that one's old value.
    std::map<std::string, Tree> rules = {{"x", grower.Grow(4)}, {"y", grower.Grow(3)}};
    std::string text =
        "h = " + helper.text + "\nnext z = x\ntame(v) = if(abs(v) < 1e6 and abs(v) > 1e-6, v, 0)";
    for (const auto& [state, rule] : rules)
      absl::StrAppend(&text, "\nnext ", state, " = tame(", rule.text, ")");
    SCOPED_TRACE(absl::StrCat("seed ", seed, "\n", text));
    Played played(
        text, absl::StrCat("dt = 0.25\nparameters = { a = 0.75 }\ncopies = ", world.n, "\nends = '",
                           world.ends, "'\nlinks = [[1, ", world.n, ", 0.5], [", world.n / 2 + 1,
                           ", 1], [", world.n, ", ", world.n / 3 + 1,
                           ", -2]]\nstart = { x = 'i/8', y = 'i/8 - 1', z = 'i/8 - 2' }"));
    for (int step = 0; step < 3; ++step) {
      if (step == 2) played.Set(absl::StrCat("it.a=", world.a = -1.5));
      World next = world;
      next.t += 0.25;
      next.states["z"] = world.states["x"];
      for (const auto& [state, rule] : rules) {
        for (int i = 0; i < world.n; ++i) {
          const double value = rule.value(world, {i});
          next.states[state][i] = std::abs(value) < 1e6 && std::abs(value) > 1e-6 ? value : 0;
        }
      }
      world = next;
      played.Run(1);
      for (const auto& [state, values] : world.states)
        ASSERT_EQ(played.All(state), values) << state;
    }
    moving += world.states["x"].back() != 0 ? 1 : 0;
  }
  EXPECT_GT(moving, 150) << "zeros would prove nothing";
}

TEST(CompilerTest, NoArrayOfLinksSpoilsTheZeroPastAFixedEnd) {
  for (int copies = 126; copies <= 130; ++copies) {
    std::string links = "links = [[1, 1]";
    for (int link = 1; link <= 64; ++link)
      absl::StrAppend(&links, ", [", link, ", ", link + 1, "]");
    Played played("b = x + 1; next x = x; next y = b[i+1]; a = linked(x + 1000)",
                  absl::StrCat(links, "]\nends = 'fixed'\ncopies = ", copies));
    EXPECT_EQ(played.Run(1)["a"], 2000);
    EXPECT_EQ(played.Run(1).All("y").back(), 0) << copies;
  }
}

}  // namespace
}  // namespace temblor::equations
