#include "engine/models/equations/compiling/network.h"

#include <algorithm>
#include <numeric>

namespace temblor::equations {
namespace {

// Both ways round, in the order of the copies that they belong to.
std::vector<Link> DirectedLinks(const System& system, expression::Domain domain) {
  std::vector<Link> links;
  if (domain == expression::Domain::kPairs) {
    for (int pair = 0; pair < system.copies * system.copies; ++pair)
      links.push_back({pair / system.copies, pair % system.copies});
    return links;
  }
  for (const Link& link : *system.links) {
    links.push_back(link);
    if (link.from != link.to) links.push_back({link.to, link.from, link.weight});
  }
  std::stable_sort(links.begin(), links.end(),
                   [](const Link& a, const Link& b) { return a.from < b.from; });
  return links;
}

}  // namespace

Network::Network(expression::Graph& graph, const System& system) : graph_(graph), system_(system) {
  std::vector<double> numbers(system.copies);
  std::iota(numbers.begin(), numbers.end(), 1);
  i_ = graph.Table(graph.each_copy(), std::move(numbers));
}

const Network::Lanes& Network::Of(Domain domain) {
  std::optional<Lanes>& lanes = lanes_[static_cast<size_t>(domain)];
  if (lanes) return *lanes;
  std::vector<double> owners, others, weights;
  std::vector<double> bounds(system_.copies + 1);
  for (const Link& link : DirectedLinks(system_, domain)) {
    owners.push_back(link.from);
    others.push_back(link.to + 1);
    weights.push_back(link.weight);
    ++bounds[link.from + 1];
  }
  std::partial_sum(bounds.begin(), bounds.end(), bounds.begin());
  graph_.SetOwners(domain, std::move(owners));
  const bool plain = std::all_of(weights.begin(), weights.end(), [](double w) { return w == 1; });
  lanes = {graph_.Table(domain, std::move(others)),
           plain ? graph_.Constant(1) : graph_.Table(domain, std::move(weights)),
           graph_.Table(graph_.each_copy(), {bounds.begin(), bounds.end() - 1}),
           graph_.Table(graph_.each_copy(), {bounds.begin() + 1, bounds.end()})};
  return *lanes;
}

bool Network::IsJ(Term term) const {
  return std::any_of(lanes_.begin(), lanes_.end(),
                     [&](const std::optional<Lanes>& lanes) { return lanes && lanes->j == term; });
}

Network::Term Network::At(Term value, Term number) {
  using expression::Op;
  const bool uniform = value.node().domain == Domain::kUniform;
  if (number == i_ || (uniform && (IsJ(number) || system_.ends != Ends::kFixed))) return value;
  if (IsJ(number)) return Gather(value, number - 1);
  const double copies = system_.copies;
  Term lane = Apply(Op::kRound, {number}) - 1;
  if (system_.ends == Ends::kRing) lane = Apply(Op::kMod, {lane, copies});
  if (system_.ends == Ends::kFree) lane = Clamp(lane, 0, copies - 1);
  if (uniform) return Select(Less(-1, lane) * Less(lane, copies), value, 0);
  return Gather(value, lane);
}

Network::Term Network::Sum(Term value, Domain domain) {
  const Lanes& lanes = Of(domain);
  Term weighted = value * lanes.weight;
  if (weighted.node().domain != domain) weighted = Select(lanes.j, weighted, 0);
  return Apply(expression::Op::kSum, {weighted, lanes.first, lanes.last});
}

}  // namespace temblor::equations
