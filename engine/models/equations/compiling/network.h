#pragma once

#include <array>
#include <optional>

#include "engine/expression/graph.h"
#include "engine/models/equations/reading/system.h"

namespace temblor::equations {

// How copies reach one another: by their numbers, along the links, or each to all.
class Network {
 public:
  using Term = expression::Term;
  using Domain = expression::Domain;

  static constexpr int kMaxCopiesInPairs = 1000;

  Network(expression::Graph& graph, const System& system);

  Term i() const { return i_; }
  // The number of the copy at the other end, with a lane for each of kLinks or kPairs.
  Term j(Domain domain) { return Of(domain).j; }
  bool IsJ(Term term) const;

  // `value` is uniform or for each copy.
  Term At(Term value, Term number);
  // For each copy, the weighted sum over its own lanes of the domain.
  Term Sum(Term value, Domain domain);

 private:
  struct Lanes {
    Term j;
    Term weight;
    Term first;  // Of each copy's lanes.
    Term last;
  };

  const Lanes& Of(Domain domain);

  expression::Graph& graph_;
  const System& system_;
  Term i_;
  std::array<std::optional<Lanes>, expression::kDomains> lanes_;
};

}  // namespace temblor::equations
