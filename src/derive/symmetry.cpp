// Hermiticity and gauge invariance of the terms of a Lagrangian.

#include "derive/symmetry.h"
#include "algebra/zero_test.h"
#include "fields/vertices.h"
#include "table/components.h"

#include <algorithm>

namespace nlgf {
namespace {

/// What is left of a change that should be a total derivative. Most vanish in components already.
std::optional<std::string> left_of(const FieldPolynomial& change, Derivation& derivation) {
  const auto remainder = [&](const FieldPolynomial& polynomial) {
    return remainder_of(polynomial, Vanishing::up_to_total_derivatives,
                        derivation.lagrangian.fields, derivation.simplifier);
  };
  return remainder(change) ? remainder(derivation.lagrangian.without_tadpoles(
                                 derivation.gauge.in_particles(change)))
                           : std::nullopt;
}

/// Whether the terms fail to be hermitian only because the defaults lie beyond a threshold, as in
/// sqrt(M^2 - m^2) for M < m.
bool is_hermitian_off_the_cuts(Derivation& derivation) {
  const Lagrangian& lagrangian = derivation.lagrangian;
  FieldPolynomial change;
  for (const LagrangianTerm& term : derivation.lagrangian.terms) {
    change += term.value - lagrangian.algebra().adjoint(term.value);
  }
  ZeroTest test(lagrangian.parameters);
  bool has_cut = false;
  for (const Vertex& vertex :
       vertices_of(derivation.lagrangian.without_tadpoles(derivation.gauge.in_particles(change)),
                   lagrangian.fields)) {
    const std::size_t legs = vertex.legs.size();
    for (const Expr& coefficient : independent_coefficients(vertex.order(0), legs)) {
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

/// Under all groups. It is quicker than asking for the faults.
bool is_gauge_invariant(Derivation& derivation) {
  return symmetry_faults(derivation.lagrangian.terms, derivation, "",
                         [&](const FieldPolynomial& value) {
                           return derivation.gauge.generating_variation(value);
                         })
      .empty();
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
  const FieldAlgebra algebra = derivation.lagrangian.algebra();
  const auto change_of = [&](const FieldPolynomial& value) {
    return value - algebra.adjoint(value);
  };
  std::vector<SymmetryFault> faults =
      symmetry_faults(derivation.lagrangian.terms, derivation,
                      "is not hermitian: less its conjugate it leaves", change_of);
  for (const GaugeFixing& fixing : derivation.lagrangian.fixings) {
    const Spectrum& fields = derivation.lagrangian.fields;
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

std::vector<SymmetryFault> invariance_faults(Derivation& derivation, const Group& group) {
  const std::string failure = "is not invariant under " + group.name + ": it changes by";
  return symmetry_faults(
      derivation.lagrangian.terms, derivation, failure, [&](const FieldPolynomial& value) {
        FieldPolynomial change = derivation.gauge.variation(value);
        change.erase_if([&](const auto& term) {
          return std::ranges::count(group.parameters, term.first.factors.front().field) == 0;
        });
        return change;
      });
}

void expect_symmetries(Derivation& derivation) {
  const std::string waiver = "--no-symmetry-checks waives this check";
  for (const SymmetryFault& fault : hermiticity_faults(derivation)) {
    if (is_hermitian_off_the_cuts(derivation)) {
      derivation.warn({fault.message, fault.place,
                       "a root or a logarithm in it is complex at the default numbers; the "
                       "rules hold for inputs that make it real"});
      break;
    }
    throw Error(
        fault.message, fault.place,
        "is '+ hc' missing? A hermitian matrix of couplings is (c[i,j] + conj(c[j,i]))/2. " +
            waiver);
  }
  if (is_gauge_invariant(derivation)) {
    return;
  }
  for (const Group& group : derivation.lagrangian.groups) {
    for (const SymmetryFault& fault : invariance_faults(derivation, group)) {
      throw Error(fault.message, fault.place, waiver);
    }
  }
}

} // namespace nlgf
