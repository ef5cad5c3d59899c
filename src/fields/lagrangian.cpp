#include "fields/lagrangian.h"

#include <algorithm>

namespace nlgf {

Indices fixing_indices(Field vector, const Spectrum& spectrum) {
  constexpr int own_set = 5;
  return formal_indices(vector, spectrum, own_set);
}

const Component* Lagrangian::component(Field field) const {
  return field.particle < particle_count ? nullptr : &components[field.particle - particle_count];
}

const Multiplet& Lagrangian::multiplet_of(Field component) const {
  ensure(component.particle >= particle_count, "only a component is part of a multiplet");
  return multiplets[components[component.particle - particle_count].multiplet];
}

std::vector<Field> Lagrangian::particles() const {
  std::vector<Field> all;
  for (Field field; field.particle < particle_count; ++field.particle) {
    all.push_back(field);
  }
  return all;
}

Spectrum Lagrangian::spectrum() const {
  const auto first = fields.particles.begin();
  return {fields.index_types, {first, first + static_cast<std::ptrdiff_t>(particle_count)}};
}

IndexDomain Lagrangian::domain_of(std::size_t type) const {
  return {type, fields.index_types[type].range};
}

void Lagrangian::add_input(Parameter input, const Rational& value, const Place& place) {
  if (const auto [other, added] = declared.try_emplace(input.name, Declared{place}); !added) {
    throw Error("the gauge fixing needs the name '" + input.name + "' for a parameter",
                other->second.place);
  }
  signatures[input.name] = {input.name};
  input.definitions = {{{}, value}};
  parameters.add(std::move(input));
}

Expr Lagrangian::tadpole_for(Field scalar) {
  // No model file can have this name, and no table keeps it.
  const auto [known, added] =
      tadpole_of.try_emplace(scalar, "tadpole(" + fields.name(scalar) + ")");
  if (added) {
    parameters.add({.name = known->second});
    tadpoles.push_back(intern({.name = known->second}));
    added_tadpoles.push_back(scalar);
  }
  return symbol(known->second);
}

FieldPolynomial Lagrangian::formal_field(Field field) const {
  return algebra().field(field, formal_indices(field, fields), formal_lorentz);
}

const Place& Lagrangian::place_of(const std::string& declared_name) const {
  const auto found = declared.find(declared_name);
  ensure(found != declared.end(), "each particle, parameter and group has a declaration");
  return found->second.place;
}

const Place& Lagrangian::place_of(Field particle) const {
  const Particle& own = fields[particle];
  return own.kind == ParticleKind::ghost ? place_of(*fields.find(own.gauge_boson))
                                         : place_of(own.name);
}

std::set<std::string> Lagrangian::parameters_in(const FieldPolynomial& polynomial) const {
  Terms products;
  for (const auto& [monomial, coefficient] : polynomial) {
    for (const Term& term : coefficient.terms()) {
      products.push_back({term.monomial, 1});
    }
  }
  return parameters.dependencies(Expr::from_terms(std::move(products)));
}

Expr Lagrangian::without_tadpoles(const Expr& expr) const {
  const bool may_hold = std::ranges::any_of(expr.terms(), [&](const Term& term) {
    return std::ranges::any_of(powers(term.monomial), [&](Power power) {
      return std::ranges::count(tadpoles, power.atom) != 0 ||
             atom(power.atom).kind == AtomKind::function;
    });
  });
  if (!may_hold || tadpoles.empty()) {
    return expr;
  }
  return substitute(expr, [&](const Atom& found) {
    const bool is_tadpole =
        std::ranges::any_of(tadpoles, [&](AtomId id) { return &atom(id) == &found; });
    return is_tadpole ? std::optional<Expr>(0) : std::nullopt;
  });
}

FieldPolynomial Lagrangian::without_tadpoles(FieldPolynomial polynomial) const {
  polynomial.transform([&](const Expr& old) { return without_tadpoles(old); });
  return polynomial;
}

std::vector<GaugeFixing> Lagrangian::with_conjugates(std::vector<GaugeFixing> functions) const {
  for (std::size_t k = 0, count = functions.size(); k < count; ++k) {
    if (const GaugeFixing& own = functions[k]; !fields[own.vector].self_conjugate) {
      functions.push_back(
          {fields.conjugate(own.vector), own.place, algebra().adjoint(own.function), own.xi});
    }
  }
  return functions;
}

} // namespace nlgf
