#pragma once

#include "amplitude/currents.h"
#include "amplitude/process.h"

namespace nlgf::amplitudes {

/// An external leg, or a tree that ends in a propagator.
struct Branch {
  /// What it carries away from its legs.
  FlavourId flavour = 0;
  LegSet legs = 0;
  VertexId vertex = 0;
  /// None for an external leg.
  std::vector<std::size_t> branches;
};

/// A vertex with branches on its legs. On a loop, it also absorbs `in` and emits `out`.
struct Junction {
  VertexId vertex = 0;
  LegSet legs = 0;
  std::vector<std::size_t> branches;
  FlavourId in = 0;
  FlavourId out = 0;
};

struct Diagram {
  enum class Kind : std::uint8_t {
    tree,
    /// The junction is a counterterm.
    counterterm,
    /// The junction also absorbs the scalar `in` from a tadpole.
    tadpole,
    loop,
  };
  Kind kind = Kind::tree;
  /// One, or those of the loop in their order.
  std::vector<std::size_t> junctions;
  /// What the value is divided by.
  int symmetry = 1;
  /// Whether it only turns an external particle into one of another mass.
  bool on_leg = false;
};

/// Diagrams of one process, which share their branches and junctions. Colours are summed within.
struct Diagrams {
  std::vector<Branch> branches;
  std::vector<Junction> junctions;
  std::vector<Diagram> all;

  /// Its tree-level vertices, with repeats.
  [[nodiscard]] std::vector<VertexId> vertices(const Diagram& diagram) const;
  /// What its propagators carry.
  [[nodiscard]] std::vector<FlavourId> lines(const Diagram& diagram) const;
};

Diagrams tree_diagrams(const std::vector<FlavourId>& legs, ExactCouplings& couplings);

/// The loops and counterterms, without self-energies of external legs. With one or two legs they
/// are the irreducible ones. `tadpoles` are the scalars whose tadpoles do not cancel.
Diagrams one_loop_diagrams(const std::vector<FlavourId>& legs, ExactCouplings& couplings,
                           const std::vector<FlavourId>& tadpoles = {});

/// The values of branches, and of diagrams without a loop. Its arguments must outlive it.
template <class Number> class BranchValues {
public:
  BranchValues(const Diagrams& diagrams, Couplings<Number>& couplings,
               const Externals<Number>& externals)
      : diagrams_(&diagrams), externals_(&externals), currents_(couplings, externals),
        values_(diagrams.branches.size()) {}

  [[nodiscard]] const Currents<Number>& currents() const { return currents_; }

  /// Visits each choice of one part from each of the branches.
  void for_each_choice(const std::vector<std::size_t>& branches,
                       const std::function<void(const Parts<Number>&)>& visit) {
    if (std::ranges::any_of(branches, [&](std::size_t branch) { return value(branch).empty(); })) {
      return;
    }
    std::vector<std::size_t> choice(branches.size());
    do {
      Parts<Number> parts;
      for (std::size_t k = 0; k < branches.size(); ++k) {
        parts.push_back(&value(branches[k])[choice[k]]);
      }
      visit(parts);
    } while (next_choice(choice, [&](std::size_t k) { return value(branches[k]).size(); }));
  }

  /// i M, with the junction's coefficients taken from `couplings`, and 1 for a tadpole's field.
  Number value(const Diagram& diagram, Couplings<Number>& couplings) {
    const Junction& junction = diagrams_->junctions[diagram.junctions.front()];
    const Part<Number> tadpole{{junction.in}, 0, {Number(1)}};
    Number sum{};
    for_each_choice(junction.branches, [&](Parts<Number> parts) {
      if (diagram.kind == Diagram::Kind::tadpole) {
        parts.push_back(&tadpole);
      }
      sum += currents_.closed(couplings, junction.vertex,
                              diagram.kind == Diagram::Kind::counterterm ? 1 : 0, parts);
    });
    return sum;
  }

private:
  const Current<Number>& value(std::size_t number) {
    const Branch& branch = diagrams_->branches[number];
    if (branch.branches.empty()) {
      return externals_->legs[static_cast<std::size_t>(std::countr_zero(branch.legs))];
    }
    if (!values_[number]) {
      Current<Number> sum;
      for_each_choice(branch.branches, [&](const Parts<Number>& parts) {
        currents_.add_amputated(sum, branch.vertex, parts, branch.flavour);
      });
      currents_.propagate(sum);
      values_[number] = std::move(sum);
    }
    return *values_[number];
  }

  const Diagrams* diagrams_;
  const Externals<Number>* externals_;
  Currents<Number> currents_;
  std::vector<std::optional<Current<Number>>> values_;
};

/// M of each tree diagram.
template <class Number>
std::vector<Number> diagram_values(const Diagrams& diagrams, Couplings<Number>& couplings,
                                   const Externals<Number>& externals) {
  BranchValues<Number> branches(diagrams, couplings, externals);
  std::vector<Number> values;
  for (const Diagram& diagram : diagrams.all) {
    values.push_back(-times_i(branches.value(diagram, couplings)));
  }
  return values;
}

} // namespace nlgf::amplitudes
