#include "engine/expression/compile.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/expression/shape_match.h"

namespace temblor::expression {
namespace {

// In additions.
double WeightOf(Op op) {
  if (op == Op::kCurve) return 200;
  if (op == Op::kSum || op == Op::kGather) return 5;
  if (op == Op::kRandom) return 20;
  if (op >= Op::kSin && op <= Op::kPower) return 20;
  return op == Op::kDivide || (op >= Op::kSqrt && op <= Op::kMod) ? 3 : 1;
}

constexpr double kNsPerInstruction = 1.2;
constexpr double kNsPerLane = 0.15;
constexpr double kNsPerBroadcast = 18;
// Of an addition's time, the share that goes to storing its result and loading it again.
constexpr double kMemoryShare = 0.6;

double CostOf(Op op, uint32_t lanes) {
  if (op == Op::kBroadcast) return kNsPerBroadcast;
  if (lanes == 1) return kNsPerInstruction * std::min(WeightOf(op), 30.0);
  return 2 * kNsPerInstruction + kNsPerLane * PaddedLanes(lanes) * WeightOf(op);
}

double CostWithinShape(Op op, uint32_t lanes) {
  return kNsPerLane * PaddedLanes(lanes) * (WeightOf(op) - kMemoryShare);
}

struct Place {
  uint32_t at = 0;
  uint32_t lanes = 0;
  bool tile = false;  // It holds only the lanes that the pass is at.
};

// The program's memory as it is given out.
class Memory {
 public:
  Memory(const Graph& graph, Program& program) : graph_(graph), program_(program) {}

  uint32_t LanesOf(const Node& node) const {
    return node.op == Op::kBroadcast ? kTileLanes : graph_.lanes(node.domain);
  }

  // Earlier instructions of a pass write their tiles again for every later tile, so a tile's place
  // never becomes an array's. Nor does a longer array's, whose gap would be elsewhere.
  Place Take(uint32_t lanes, bool tile) {
    std::vector<uint32_t>& free = free_[{lanes, tile}];
    if (free.empty()) return {Reserve(lanes, program_), lanes, tile};
    const uint32_t at = free.back();
    free.pop_back();
    return {at, lanes, tile};
  }
  void Give(const Place& place) { free_[{place.lanes, place.tile}].push_back(place.at); }

  // The lasting place of a leaf, or of a node that a slower routine must now compute.
  uint32_t Home(int id) {
    const Node& node = graph_.nodes()[id];
    if (IsLeaf(node.op)) return node.at;
    const auto [home, added] = homes_.try_emplace(id);
    if (added) home->second = Reserve(LanesOf(node), program_);
    return home->second;
  }
  const std::map<int, uint32_t>& homes() const { return homes_; }

 private:
  const Graph& graph_;
  Program& program_;
  std::map<std::pair<uint32_t, bool>, std::vector<uint32_t>> free_;
  std::map<int, uint32_t> homes_;
};

// Compiles the nodes of one rate that some stores, or the faster routines, need.
class RoutineCompiler {
 public:
  RoutineCompiler(const Graph& graph, Rate rate, Memory& memory)
      : graph_(graph), nodes_(graph.nodes()), rate_(rate), memory_(memory), uses_(nodes_.size()) {}

  Routine Compile(const Stores& stores) {
    for (const Store& store : stores) {
      AddReader(store.node);
      uses_[store.variable.node].next_value = store.node;
    }
    for (const auto& [id, at] : memory_.homes()) {
      AddReader(id);
      if (IsOwn(id)) uses_[id].place = Place{at, memory_.LanesOf(nodes_[id])};
    }
    Schedule();
    JoinShapes();
    FindUses();
    Stores late;
    for (const Store& store : stores) {
      if (!StoreDirectly(store)) late.push_back(store);
    }
    for (const Store& store : late) uses_[store.node].last_pass = kAfterAll;
    for (size_t position = 0; position < order_.size(); ++position)
      Emit(static_cast<int>(position));
    EmitCopies(late);
    for (const auto& [key, place] : held_) memory_.Give(place);
    return std::move(routine_);
  }

 private:
  static constexpr int kAfterAll = 1 << 30;

  struct Use {
    int readers = 0;  // Of a node that this routine computes.
    int stage = 0;
    int depth = 0;  // The longest chain of instructions that it waits for.
    int pass = -1;
    int position = -1;
    int last_position = -1;  // Of the instructions that read it.
    int last_pass = -1;
    int last_pass_across = -1;
    std::optional<Place> place;
    int next_value = -1;  // Of a variable that this routine stores.
    int shape = 0;        // If it has one of the joined shapes.
    ShapeMatch match;
    bool covered = false;  // By its own shape or a later node's.
  };

  bool IsOwn(int id) const { return id >= 0 && !IsLeaf(nodes_[id].op) && nodes_[id].rate == rate_; }
  bool IsNeeded(int id) const { return uses_[id].readers > 0; }
  void AddReader(int id, int count = 1) {
    if (IsOwn(id)) uses_[id].readers += count;
  }
  std::span<const int> OperandsOf(int id) const {
    if (uses_[id].shape != 0) return uses_[id].match.operands;
    return nodes_[id].operands;
  }

  // A stage has a pass for each domain, the uniform one first. A node waits for the next stage if
  // it needs the whole of an array from this one. A uniform pass goes breadth first, which gives
  // the processor other work while one result is on its way through memory.
  void Schedule() {
    for (int id = static_cast<int>(nodes_.size()) - 1; id >= 0; --id) {
      if (!IsNeeded(id)) continue;
      order_.push_back(id);
      for (const int operand : nodes_[id].operands) AddReader(operand);
    }
    std::reverse(order_.begin(), order_.end());
    for (const int id : order_) {
      const Node& node = nodes_[id];
      for (size_t i = 0; i < node.operands.size(); ++i) {
        if (!IsOwn(node.operands[i])) continue;
        const int wait = i == 0 && ReadsAcross(node.op) ? 1 : 0;
        uses_[id].stage = std::max(uses_[id].stage, uses_[node.operands[i]].stage + wait);
        if (node.domain == Domain::kUniform)
          uses_[id].depth = std::max(uses_[id].depth, uses_[node.operands[i]].depth + 1);
      }
    }
    std::stable_sort(order_.begin(), order_.end(), [&](int a, int b) {
      return std::pair(PassKey(a), uses_[a].depth) < std::pair(PassKey(b), uses_[b].depth);
    });
  }

  std::pair<int, Domain> PassKey(int id) const { return {uses_[id].stage, nodes_[id].domain}; }

  void JoinShapes() {
    for (int shape = kFirstJoined; shape < kShapes; ++shape) {
      const Shape& tree = shapes::kJoined[shape - kFirstJoined];
      for (auto id = order_.rbegin(); id != order_.rend(); ++id) {
        if (nodes_[*id].domain == Domain::kUniform || uses_[*id].covered) continue;
        std::optional<ShapeMatch> match = MatchShape(tree, nodes_, *id);
        if (match && CanJoin(*match) && !ForcesCopy(*match)) Join(shape, *std::move(match));
      }
    }
    // So go the broadcasts of numbers that only shapes read.
    std::erase_if(order_, [&](int id) { return !IsNeeded(id); });
  }

  // Whether they are all in one pass, and only the last is read by anything else.
  bool CanJoin(const ShapeMatch& match) const {
    const int root = match.covered.back();
    return std::ranges::all_of(match.covered, [&](int id) {
      int64_t readers = 0;
      for (const int other : match.covered)
        readers += std::ranges::count(nodes_[other].operands, id);
      const bool hidden =
          readers == uses_[id].readers && std::ranges::count(match.operands, id) == 0;
      return IsOwn(id) && !uses_[id].covered && PassKey(id) == PassKey(root) &&
             (id == root || hidden);
    });
  }

  // Whether it would put off reading a variable until after that one's new value is computed.
  bool ForcesCopy(const ShapeMatch& match) const {
    return std::ranges::any_of(match.operands, [&](int operand) {
      const int value = operand >= 0 ? uses_[operand].next_value : -1;
      return value > match.covered.front() && value < match.covered.back();
    });
  }

  void Join(int shape, ShapeMatch match) {
    const int root = match.covered.back();
    for (const int id : match.covered) {
      uses_[id].covered = true;
      for (const int operand : nodes_[id].operands) AddReader(operand, -1);
      if (id != root)
        routine_.cost_ns += CostWithinShape(nodes_[id].op, graph_.lanes(nodes_[id].domain));
    }
    for (const int operand : match.operands) AddReader(operand);
    uses_[root].shape = shape;
    uses_[root].match = std::move(match);
  }

  void FindUses() {
    for (int position = 0; position < std::ssize(order_); ++position) {
      const int id = order_[position];
      if (position == 0 || PassKey(id) != PassKey(order_[position - 1]))
        routine_.passes.push_back({.lanes = graph_.lanes(nodes_[id].domain)});
      const int pass = static_cast<int>(routine_.passes.size()) - 1;
      uses_[id].pass = pass;
      uses_[id].position = position;
      for (const int operand : OperandsOf(id)) {
        if (operand < 0) continue;
        uses_[operand].last_position = position;
        uses_[operand].last_pass = pass;
      }
      if (ReadsAcross(nodes_[id].op)) uses_[nodes_[id].operands[0]].last_pass_across = pass;
    }
  }

  // Has the value computed right into its variable, if nothing will want the old one by then.
  bool StoreDirectly(const Store& store) {
    Use& value = uses_[store.node];
    const Use& old = uses_[store.variable.node];
    if (!IsNeeded(store.node) || value.place || old.last_position > value.position ||
        old.last_pass_across >= value.pass)
      return false;
    value.place = Place{store.variable.at, store.variable.lanes};
    return true;
  }

  Place PlaceOf(int id) {
    if (IsNeeded(id)) return *uses_[id].place;
    return {memory_.Home(id), memory_.LanesOf(nodes_[id])};
  }

  void Point(Instruction& instruction, size_t slot, int id) {
    const Place place = PlaceOf(id);
    instruction.at[slot] = place.at;
    const bool whole = slot == 1 && ReadsAcross(instruction.op);
    if (nodes_[id].domain != Domain::kUniform && !place.tile && !whole)
      instruction.moving |= 1 << slot;
  }

  void Emit(int position) {
    const int id = order_[position];
    const Node& node = nodes_[id];
    Use& use = uses_[id];
    for (; !held_.empty() && held_.begin()->first.first < use.pass; held_.erase(held_.begin()))
      memory_.Give(held_.begin()->second);

    const int shape = use.shape != 0 ? use.shape : static_cast<int>(node.op);
    Instruction instruction{.op = node.op, .shape = static_cast<uint8_t>(shape)};
    if (node.op == Op::kCurve) instruction.at[2] = node.at;
    std::set<int> spent;
    for (size_t i = 0; i < OperandsOf(id).size(); ++i) {
      const int operand = OperandsOf(id)[i];
      if (operand < 0) continue;
      Point(instruction, 1 + i, operand);
      if (uses_[operand].last_position == position) spent.insert(operand);
    }
    for (const int operand : spent) Release(operand, id);
    if (!use.place) {
      const bool tile = node.domain != Domain::kUniform && use.last_pass == use.pass;
      use.place = memory_.Take(tile ? kTileLanes : memory_.LanesOf(node), tile);
      if (!tile) held_[{use.last_pass, id}] = *use.place;
    }
    Point(instruction, 0, id);
    routine_.passes[use.pass].instructions.push_back(instruction);
    routine_.cost_ns += CostOf(node.op, graph_.lanes(node.domain));
    if (node.op == Op::kSum)
      routine_.cost_ns += CostOf(Op::kMultiply, memory_.LanesOf(nodes_[node.operands[0]]));
  }

  // An array that the pass reads only lane by lane is free for the rest of that pass too, which
  // keeps many copies within the cache.
  void Release(int operand, int last_reader) {
    const int pass = uses_[last_reader].pass;
    const Domain domain = nodes_[operand].domain;
    const bool by_lane = domain != Domain::kUniform && domain == nodes_[last_reader].domain &&
                         uses_[operand].last_pass_across < pass;
    if (PlaceOf(operand).tile || (by_lane && held_.erase({pass, operand}) > 0))
      memory_.Give(PlaceOf(operand));
  }

  void EmitCopies(const Stores& stores) {
    for (const Domain domain : {Domain::kUniform, Domain::kCopies}) {
      Pass pass{.lanes = graph_.lanes(domain)};
      for (const Store& store : stores) {
        if (nodes_[store.node].domain != domain) continue;
        Instruction& copy = pass.instructions.emplace_back();
        Point(copy, 0, store.variable.node);
        Point(copy, 1, store.node);
        routine_.cost_ns += CostOf(Op::kCopy, pass.lanes);
      }
      if (!pass.instructions.empty()) routine_.passes.push_back(std::move(pass));
    }
  }

  const Graph& graph_;
  const std::vector<Node>& nodes_;
  const Rate rate_;
  Memory& memory_;
  std::vector<Use> uses_;  // Of every node.
  std::vector<int> order_;
  std::map<std::pair<int, int>, Place> held_;  // By the last pass that reads each, and its node.
  Routine routine_;
};

// With one lane, choosing what to do takes longer than doing it. So the commonest ops all become
// a·b + c, which with 1, −1 and −0 gives the same bits.
void UseOneOp(Routine& routine, uint32_t constants) {
  const uint32_t one = constants, minus_one = constants + 1, minus_zero = constants + 2;
  for (Pass& pass : routine.passes) {
    if (pass.lanes > 1) continue;
    for (Instruction& instruction : pass.instructions) {
      const uint32_t a = instruction.at[1], b = instruction.at[2];
      const auto become = [&](uint32_t x, uint32_t y, uint32_t z) {
        instruction = {.op = Op::kMultiplyAdd, .at = {instruction.at[0], x, y, z}};
      };
      if (instruction.op == Op::kAdd) become(a, one, b);
      if (instruction.op == Op::kSubtract) become(b, minus_one, a);
      if (instruction.op == Op::kMultiply) become(a, b, minus_zero);
      if (instruction.op == Op::kNegate) become(a, minus_one, minus_zero);
      if (instruction.op == Op::kCopy) become(a, one, minus_zero);
    }
  }
}

void CountRuns(Routine& routine) {
  for (Pass& pass : routine.passes) {
    std::vector<Instruction>& all = pass.instructions;
    for (size_t k = all.size() - 1; k > 0; --k) {
      if (IsVectorOp(all[k].op) && all[k - 1].op == all[k].op && all[k].run < UINT16_MAX)
        all[k - 1].run = all[k].run + 1;
    }
  }
}

}  // namespace

Program Compile(const Graph& graph, std::span<const Stores> routines) {
  Program program = graph.leaves();
  Memory memory(graph, program);
  for (const Stores& stores : routines)
    program.routines.push_back(RoutineCompiler(graph, Rate::kVarying, memory).Compile(stores));
  program.on_parameters =
      RoutineCompiler(graph, Rate::kParameter, memory).Compile(graph.fixed_stores());
  program.on_creation = RoutineCompiler(graph, Rate::kConstant, memory).Compile({});
  const uint32_t constants = Reserve(3, program);
  program.data.push_back({constants, {1, -1, -0.0}});
  for (Routine& routine : program.routines) {
    UseOneOp(routine, constants);
    CountRuns(routine);
  }
  return program;
}

}  // namespace temblor::expression
