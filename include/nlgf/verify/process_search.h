#pragma once

#include "nlgf/verify/absent_vertices.h"
#include "nlgf/verify/gauges.h"
#include "nlgf/verify/process.h"

namespace nlgf::verify {

/// Finds the processes that put a theory to the test. The couplings must outlive it.
class ProcessSearch {
public:
  explicit ProcessSearch(ExactCouplings& couplings);

  /// Every 2 -> 2 process of physical particles that has a tree diagram, up to crossing.
  std::vector<Process> two_to_two();

  /// A random process in which the vertex occurs with its gauge and Goldstone bosons off shell,
  /// after `emissions` further gauge bosons were radiated from its legs.
  std::optional<Process> around(VertexId vertex, int emissions, std::size_t max_legs,
                                Random& random);
  /// The same for its counterterm, with only fermions as external legs.
  std::optional<Process> around_counterterm(VertexId vertex, int emissions, std::size_t max_legs,
                                            Random& random);
  /// Processes in which a loop of two ghosts joins the vertex to another, the cheapest first.
  std::vector<Process> around_ghosts(VertexId vertex, std::size_t max_legs, Random& random);
  /// The vertex with equal values for equal kinds of index, so that no delta is 0, and with this
  /// gauge boson radiated from a leg that has flavours, or from one that has none.
  std::optional<Process> radiating(VertexId vertex, FlavourId boson, bool from_flavours,
                                   std::size_t max_legs, Random& random);
  /// Processes that would need a vertex which the table lacks; see `AbsentVertices`.
  std::vector<Process> around_absent(std::size_t max_legs, Random& random);
  /// From now on `around` gives up some speed for a wider choice of particles.
  void vary_more() { colour_cost_ = 0; }

private:
  using Pair = FlavourPair;

  void for_each_coupled(VertexId vertex,
                        const std::function<void(const std::vector<FlavourId>&)>& visit);
  std::optional<std::vector<FlavourId>> random_coupled(VertexId vertex, std::size_t order,
                                                       int emissions, Random& random,
                                                       bool equal_indices = false);
  [[nodiscard]] bool indices_match(const std::vector<FlavourId>& legs) const;
  [[nodiscard]] int cost_of(const Pair& pair, const std::vector<FlavourId>& legs) const;
  bool split(std::vector<FlavourId>& legs, std::size_t leg, Random& random,
             const std::function<int(const Pair&)>& cost) const;
  std::optional<Process> dressed(const std::vector<FlavourId>& inner, std::size_t max_legs,
                                 Random& random) const;
  bool split_until(std::vector<FlavourId>& legs, std::size_t max_legs, Random& random,
                   const std::function<bool(const Flavour&)>& wanted) const;

  ExactCouplings* couplings_;
  const Theory* theory_;
  Sources sources_;
  int colour_cost_ = 3;
};

} // namespace nlgf::verify
