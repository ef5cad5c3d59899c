#include "derive/gauge_fixing.h"

namespace nlgf {

FieldPolynomial gauge_fixing_lagrangian(const std::vector<GaugeFixing>& fixings,
                                        const Lagrangian& lagrangian) {
  FieldPolynomial result;
  for (const GaugeFixing& fixing : fixings) {
    const bool real = lagrangian.fields[fixing.vector].self_conjugate;
    const FieldPolynomial partner =
        real ? fixing.function : lagrangian.algebra().adjoint(fixing.function);
    result += at_place(fixing.place, [&] {
      return summed_over(lagrangian.algebra().product(
                             (fixing.xi * (real ? -2 : -1)).inverse() * partner, fixing.function),
                         fixing_indices(fixing.vector, lagrangian.fields));
    });
  }
  return result;
}

FieldPolynomial ghost_lagrangian(const std::vector<GaugeFixing>& fixings, FieldMap& variation,
                                 const Lagrangian& lagrangian) {
  FieldPolynomial result;
  for (const GaugeFixing& fixing : lagrangian.with_conjugates(fixings)) {
    const Indices indices = fixing_indices(fixing.vector, lagrangian.fields);
    const Field antighost{ghost_of(fixing.vector, lagrangian.fields).particle, true};
    result += at_place(fixing.place, [&] {
      return summed_over(
          lagrangian.algebra().product(-lagrangian.algebra().field(antighost, indices, 0),
                                       variation.derive(fixing.function)),
          indices);
    });
  }
  return result;
}

std::set<std::string> parameters_of_gauge_fixing(const Lagrangian& lagrangian) {
  std::set<std::string> names;
  for (const GaugeFixing& fixing : lagrangian.fixings) {
    names.merge(lagrangian.parameters_in(fixing.function));
    names.merge(lagrangian.parameters.dependencies(fixing.xi));
  }
  return names;
}

std::set<std::string> parameters_of_transformations(const Lagrangian& lagrangian) {
  std::set<std::string> names;
  for (const Group& group : lagrangian.groups) {
    names.merge(lagrangian.parameters.dependencies(group.coupling));
  }
  for (const Component& component : lagrangian.components) {
    names.merge(lagrangian.parameters_in(component.definition));
  }
  return names;
}

void mark_gauge_parameters(Lagrangian& lagrangian) {
  std::set<std::string> physical = parameters_of_transformations(lagrangian);
  for (const LagrangianTerm& term : lagrangian.terms) {
    physical.merge(lagrangian.parameters_in(term.value));
  }
  for (const Particle& particle : lagrangian.fields.particles) {
    physical.merge(lagrangian.parameters.dependencies(particle.mass));
  }
  for (const std::string& name : parameters_of_gauge_fixing(lagrangian)) {
    Parameter* parameter = lagrangian.parameters.find(name);
    if (parameter != nullptr && parameter->role == ParameterRole::input) {
      parameter->gauge = !physical.contains(name);
    }
  }
}

} // namespace nlgf
