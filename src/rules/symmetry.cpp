// Hermiticity and gauge invariance of the terms of a Lagrangian.

#include "nlgf/algebra/zero_test.h"
#include "nlgf/expand/gauge_action.h"
#include "nlgf/rules/derivation.h"
#include "nlgf/rules/vertices.h"

#include <algorithm>

namespace nlgf {
namespace {

/// What is left of a change that should be a total derivative. Most vanish in components already.
std::optional<std::string> left_of(const FieldPolynomial& change, Derivation& derivation) {
  const auto remainder = [&](const FieldPolynomial& polynomial) {
    return remainder_of(polynomial, Vanishing::up_to_total_derivatives, derivation.theory.fields,
                        derivation.simplifier);
  };
  return remainder(change)
             ? remainder(derivation.at_tree_level(derivation.theory.in_particles(change)))
             : std::nullopt;
}

} // namespace

std::vector<SymmetryFault>
symmetry_faults(const std::vector<LagrangianTerm>& terms, Derivation& derivation,
                const std::string& failure,
                const std::function<FieldPolynomial(const FieldPolynomial&)>& change_of) {
  std::vector<SymmetryFault> faults;
  FieldPolynomial total;
  for (const LagrangianTerm& term : terms) {
    at_place(term.place, [&] {
      const FieldPolynomial change = change_of(term.value);
      if (const auto left = left_of(change, derivation)) {
        faults.push_back({term.place, "the " + term.name + " " + failure + " " + *left});
        total += change;
      }
    });
  }
  return faults.size() > 1 && !left_of(total, derivation) ? std::vector<SymmetryFault>() : faults;
}

std::vector<SymmetryFault> hermiticity_faults(Derivation& derivation) {
  const FieldAlgebra& algebra = derivation.theory.algebra;
  const auto change_of = [&](const FieldPolynomial& value) {
    return value - algebra.adjoint(value);
  };
  std::vector<SymmetryFault> faults = symmetry_faults(
      derivation.terms, derivation, "is not hermitian: less its conjugate it leaves", change_of);
  for (const GaugeFixing& fixing : derivation.fixings) {
    const Spectrum& fields = derivation.theory.fields;
    const auto left = fields[fixing.vector].self_conjugate
                          ? remainder_of(change_of(fixing.function), Vanishing::pointwise, fields,
                                         derivation.simplifier)
                          : std::nullopt;
    if (left) {
      faults.push_back({fixing.place, "the gaugefix " + fields.name(fixing.vector) +
                                          " is not hermitian: less its conjugate it leaves " +
                                          *left});
    }
  }
  return faults;
}

bool is_hermitian_off_the_cuts(Derivation& derivation) {
  Theory& theory = derivation.theory;
  FieldPolynomial change;
  for (const LagrangianTerm& term : derivation.terms) {
    change += term.value - theory.algebra.adjoint(term.value);
  }
  ZeroTest test(theory.parameters);
  bool has_cut = false;
  for (const Vertex& vertex :
       vertices_of(derivation.at_tree_level(theory.in_particles(change)), theory.fields)) {
    const std::size_t legs = vertex.legs.size();
    for (const auto& [structure, coefficient] : without_momentum(vertex.order(0), legs - 1, legs)) {
      if (test.is_zero_near_defaults(coefficient)) {
        continue;
      }
      if (!test.is_zero_off_the_cuts(coefficient)) {
        return false;
      }
      has_cut = true;
    }
  }
  return has_cut;
}

std::vector<SymmetryFault> invariance_faults(Derivation& derivation, const Group& group) {
  const std::string failure = "is not invariant under " + group.name + ": it changes by";
  return symmetry_faults(derivation.terms, derivation, failure, [&](const FieldPolynomial& value) {
    FieldPolynomial change = derivation.theory.gauge().variation(value);
    change.erase_if([&](const auto& term) {
      return std::ranges::count(group.parameters, term.first.factors.front().field) == 0;
    });
    return change;
  });
}

bool is_gauge_invariant(Derivation& derivation) {
  return symmetry_faults(derivation.terms, derivation, "",
                         [&](const FieldPolynomial& value) {
                           return derivation.theory.gauge().generating_variation(value);
                         })
      .empty();
}

} // namespace nlgf
