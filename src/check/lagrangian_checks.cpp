#include "check/lagrangian_checks.h"

#include "algebra/formula.h"
#include "algebra/point.h"
#include "check/anomalies.h"
#include "check/brst.h"
#include "derive/charges.h"
#include "derive/gauge_fixing.h"
#include "derive/quadratic.h"
#include "fields/vertices.h"

#include <algorithm>

namespace nlgf {
namespace {

std::string located(const Place& place, const std::string& message) {
  return place.to_string() + ": " + message;
}

LagrangianCheck check_from(std::string name, const std::vector<SymmetryFault>& faults) {
  LagrangianCheck check{std::move(name)};
  for (const SymmetryFault& fault : faults) {
    check.failures.push_back(located(fault.place, fault.message));
  }
  return check;
}

std::vector<SymmetryFault> charge_faults(Derivation& derivation) {
  const Spectrum& fields = derivation.lagrangian.fields;
  const auto charge_of = [&](Field field) {
    return field.anti ? -fields[field].charge : fields[field].charge;
  };
  std::vector<SymmetryFault> faults;
  for (const GaugeFixing& fixing : derivation.lagrangian.fixings) {
    FieldPolynomial wrong = fixing.function;
    wrong.erase_if([&](const FieldTerm& term) {
      Rational charge;
      for (const FieldFactor& factor : term.first.factors) {
        charge += charge_of(factor.field);
      }
      return charge == charge_of(fixing.vector);
    });
    if (const auto left =
            remainder_of(wrong, Vanishing::pointwise, fields, derivation.simplifier)) {
      faults.push_back({fixing.place, "the gaugefix " + fields.name(fixing.vector) +
                                          " has a term of another charge: " + *left});
    }
  }
  return faults;
}

/// The `relation` statements, and the unitarity of the matrices whose entries are given.
LagrangianCheck check_relations(const Lagrangian& lagrangian) {
  std::vector<Relation> relations = lagrangian.parameters.relations;
  for (const Parameter& matrix : lagrangian.parameters.all()) {
    if (matrix.matrix == MatrixKind::general || matrix.definitions.empty()) {
      continue;
    }
    Indices first;
    for (const int range : matrix.ranges) {
      first.push_back(Index::leg(0, first.size(), range));
    }
    Indices second = first;
    const std::size_t row = first.size() - 2;
    second[row] = Index::leg(1, 0, first[row].range);
    const Expr product = symbol(matrix.name, first) * symbol(matrix.name, second, matrix.complex);
    relations.push_back({sum_over(product, first.back()) - delta(first[row], second[row]),
                         lagrangian.place_of(matrix.name)});
  }
  LagrangianCheck check{"declared relations"};
  NumericPoint point(lagrangian.parameters);
  for (const Relation& relation : relations) {
    try {
      if (!cancels_numerically(relation.difference, point)) {
        check.failures.push_back(located(
            relation.place, "with the inputs, " + to_string(relation.difference) + " is not 0"));
      }
    } catch (const Error& error) {
      check.unchecked.push_back(located(relation.place, error.what()));
    }
  }
  return check;
}

std::map<std::string, std::string> shared_parameters(const Lagrangian& lagrangian) {
  std::set<std::string> fixing = parameters_of_gauge_fixing(lagrangian);
  // A gauge-fixing function is made to fit the transformations and the masses of the vector fields.
  std::set<std::string> physical = parameters_of_transformations(lagrangian);
  for (const Field field : lagrangian.particles()) {
    if (lagrangian.fields[field].kind == ParticleKind::vector) {
      physical.merge(lagrangian.parameters.dependencies(lagrangian.fields[field].mass));
    }
  }
  std::erase_if(fixing, [&](const std::string& name) {
    const Parameter* parameter = lagrangian.parameters.find(name);
    return physical.contains(name) || parameter == nullptr ||
           parameter->role != ParameterRole::input;
  });
  std::map<std::string, std::string> shared;
  for (const LagrangianTerm& term : lagrangian.terms) {
    for (const std::string& name : lagrangian.parameters_in(term.value)) {
      if (fixing.contains(name)) {
        shared.emplace(name, "the gauge fixing uses it, and so does " + term.name + " at " +
                                 term.place.to_string());
      }
    }
  }
  return shared;
}

} // namespace

LagrangianReport check_lagrangian(Derivation& derivation, std::size_t max_legs) {
  const Lagrangian& lagrangian = derivation.lagrangian;
  std::vector<LagrangianCheck> checks = {check_from("hermiticity", hermiticity_faults(derivation))};
  for (const Group& group : lagrangian.groups) {
    if (!group.potentials.empty()) {
      checks.push_back(
          check_from("invariance under " + group.name, invariance_faults(derivation, group)));
    }
  }
  try {
    const FieldPolynomial sum = derivation.sum_in_particles(lagrangian.terms, false, max_legs);
    derive_masses(vertices_of(sum, lagrangian.fields, 2), derivation);
  } catch (const Error&) {
    // Only the masses are wanted here. Deriving the rules reports the quadratic terms.
  }
  derive_charges(derivation);
  checks.push_back(
      check_from("charge conservation by the gauge-fixing terms", charge_faults(derivation)));
  checks.push_back(check_from("nilpotency of the BRST variation", nilpotency_faults(derivation)));
  checks.push_back(check_from("BRST invariance", brst_faults(derivation)));
  checks.push_back(check_from("cancellation of gauge anomalies", anomaly_faults(derivation)));
  checks.push_back(check_relations(lagrangian));
  return {std::move(checks), shared_parameters(lagrangian)};
}

} // namespace nlgf
