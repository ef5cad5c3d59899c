#include "nlgf/verify/lagrangian_checks.h"

#include "nlgf/algebra/formula.h"
#include "nlgf/algebra/point.h"
#include "nlgf/rules/derivation.h"
#include "nlgf/rules/vertices.h"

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
  const Spectrum& fields = derivation.theory.fields;
  const auto charge_of = [&](Field field) {
    return field.anti ? -fields[field].charge : fields[field].charge;
  };
  std::vector<SymmetryFault> faults;
  for (const GaugeFixing& fixing : derivation.fixings) {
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
LagrangianCheck check_relations(Theory& theory) {
  std::vector<Relation> relations = theory.relations;
  for (const Parameter& matrix : theory.parameters.all()) {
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
                         theory.file.find(matrix.name)->head().place});
  }
  LagrangianCheck check{"declared relations"};
  NumericPoint point(theory.parameters);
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

std::set<std::string> parameters_of(const FieldPolynomial& polynomial, const Theory& theory) {
  Terms terms;
  for (const auto& [monomial, coefficient] : polynomial) {
    for (const Term& term : coefficient.terms()) {
      terms.push_back({term.monomial, 1});
    }
  }
  return theory.parameters.dependencies(Expr::from_terms(std::move(terms)));
}

std::map<std::string, std::string> shared_parameters(Derivation& derivation) {
  Theory& theory = derivation.theory;
  std::set<std::string> fixing;
  for (const GaugeFixing& one : derivation.fixings) {
    fixing.merge(parameters_of(one.function, theory));
    fixing.merge(theory.parameters.dependencies(one.xi));
  }
  // The gauge transformations, which a gauge-fixing function is made to fit.
  std::set<std::string> physical;
  for (const Group* group : theory.groups()) {
    physical.merge(theory.parameters.dependencies(group->coupling));
  }
  for (std::size_t k = 0; k < theory.fields.particles.size(); ++k) {
    const Field field{static_cast<std::uint16_t>(k)};
    if (const Component* component = theory.component(field)) {
      physical.merge(parameters_of(component->definition, theory));
    } else if (theory.fields[field].kind == ParticleKind::vector) {
      physical.merge(theory.parameters.dependencies(theory.fields[field].mass));
    }
  }
  std::erase_if(fixing, [&](const std::string& name) {
    const Parameter* parameter = theory.parameters.find(name);
    return physical.contains(name) || parameter == nullptr ||
           parameter->role != ParameterRole::input;
  });
  std::map<std::string, std::string> shared;
  for (const LagrangianTerm& term : derivation.terms) {
    for (const std::string& name : parameters_of(term.value, theory)) {
      if (fixing.contains(name)) {
        shared.emplace(name, "the gauge fixing uses it, and so does " + term.name + " at " +
                                 term.place.to_string());
      }
    }
  }
  return shared;
}

} // namespace

LagrangianReport report_on_lagrangian(const std::shared_ptr<const Source>& source,
                                      const CompileOptions& options) {
  return at_place({source}, [&] {
    Derivation derivation(source, options);
    Theory& theory = derivation.theory;
    std::vector<LagrangianCheck> checks = {
        check_from("hermiticity", hermiticity_faults(derivation))};
    for (const Group* group : theory.groups()) {
      if (!group->potentials.empty()) {
        checks.push_back(
            check_from("invariance under " + group->name, invariance_faults(derivation, *group)));
      }
    }
    try {
      check_quadratic_terms(derivation.invariant_lagrangian(false, options.max_legs), derivation,
                            {});
    } catch (const Error&) {
      // Only the masses are wanted here. Deriving the rules reports the quadratic terms.
    }
    derivation.derive_charges({});
    checks.push_back(
        check_from("charge conservation by the gauge-fixing terms", charge_faults(derivation)));
    checks.push_back(check_from("nilpotency of the BRST variation", nilpotency_faults(derivation)));
    checks.push_back(check_from("BRST invariance", brst_faults(derivation)));
    checks.push_back(check_from("cancellation of gauge anomalies", anomaly_faults(derivation)));
    checks.push_back(check_relations(theory));
    return LagrangianReport{std::move(checks), shared_parameters(derivation)};
  });
}

} // namespace nlgf
