#include "nlgf/expand/gauge_action.h"

#include "nlgf/algebra/colour.h"
#include "nlgf/algebra/simplifier.h"

#include <algorithm>

namespace nlgf {
namespace {

/// Sets of formal indices: 0 is that of a `FieldMap`'s rule.
constexpr int partner_set = 1;
constexpr int generator_set = 2;

Index generator_label(const Group& group) {
  return formal_index(generator_set, 0, group.adjoint.range);
}

/// A particle's share in the components: x = sum conj(c) Phi / |Phi|^2.
struct Projection {
  FieldPolynomial variation;
  /// What that sum gives for the coefficient of x itself. It is above 1 if components repeat.
  Expr weight;
};

} // namespace

FieldPolynomial with_chiralities(const FieldPolynomial& polynomial) {
  FieldPolynomial result;
  for (const auto& [monomial, coefficient] : polynomial) {
    FieldMonomial part = monomial;
    if (monomial.ket && monomial.chirality == Chirality::none) {
      part.chirality = Chirality::left;
      result.add(part, coefficient);
      part.chirality = Chirality::right;
    }
    result.add(part, coefficient);
  }
  return result;
}

GaugeAction::GaugeAction(Theory& theory)
    : theory_(&theory),
      variation_(theory.algebra,
                 [this](Field field) -> std::optional<FieldPolynomial> {
                   if (theory_->fields[field].kind == ParticleKind::ghost) {
                     return std::nullopt;
                   }
                   return (theory_->component(field) != nullptr ? component_variations_
                                                                : particle_variations_)[field] +
                          transformed(formal_field(field), std::nullopt, Groups::symbolic);
                 }),
      real_variation_(theory.algebra,
                      [this](Field field) -> std::optional<FieldPolynomial> {
                        const FieldPolynomial* whole = variation_.image(field);
                        return whole == nullptr ? std::nullopt
                                                : std::optional(real_generators_of(*whole));
                      }),
      to_ghosts_(theory.algebra, [this](Field field) -> std::optional<FieldPolynomial> {
        const Component* component = theory_->component(field);
        if (component == nullptr || theory_->fields[field].kind != ParticleKind::ghost) {
          return std::nullopt;
        }
        FieldPolynomial ghosts;
        for (const auto& [monomial, coefficient] : component->definition) {
          const Field ghost = ghost_of(monomial.factors.front().field, theory_->fields);
          ghosts.add({.factors = {{ghost}}}, coefficient);
        }
        return ghosts;
      }) {}

FieldPolynomial GaugeAction::formal_field(Field field) const {
  return theory_->algebra.field(field, formal_indices(field, theory_->fields), formal_lorentz);
}

std::optional<FieldPolynomial> GaugeAction::colour_rotation(Field field, const Group& group) const {
  const Component* component = theory_->component(field);
  const std::vector<std::size_t>& types = theory_->fields[field].indices;
  const Indices own = formal_indices(field, theory_->fields);
  const Index a = generator_label(group);
  std::optional<FieldPolynomial> result;
  for (std::size_t k = 0; k < types.size(); ++k) {
    if (types[k] != group.colour && types[k] != group.adjoint.type) {
      continue;
    }
    Indices turned = own;
    turned[k] = formal_indices(field, theory_->fields, partner_set)[k];
    const Expr entry = types[k] != group.colour ? structure_constant(group.n, a, own[k], turned[k])
                       : component != nullptr && component->anticolour
                           ? -imaginary_unit() * generator(group.n, a, turned[k], own[k])
                           : imaginary_unit() * generator(group.n, a, own[k], turned[k]);
    result =
        result.value_or(FieldPolynomial()) +
        summed_over(entry * theory_->algebra.field(field, turned, formal_lorentz), {turned[k]});
  }
  return result;
}

std::optional<FieldPolynomial> GaugeAction::written_rotation(Field field, const Group& group,
                                                             std::size_t a) const {
  const Component* component = theory_->component(field);
  if (component == nullptr) {
    return std::nullopt;
  }
  const Multiplet& multiplet = *component->multiplet;
  const auto representation =
      std::ranges::find(multiplet.representations, group.name, &Representation::group);
  if (representation == multiplet.representations.end()) {
    return std::nullopt;
  }
  std::size_t stride = 1;
  for (std::size_t k = multiplet.slots.size();
       representation->slot && --k > *representation->slot;) {
    stride *= multiplet.slots[k].size;
  }
  const auto& matrix = representation->generators[a];
  const std::size_t row =
      static_cast<std::size_t>(field.particle - multiplet.first) / stride % matrix.size();
  FieldPolynomial result;
  for (std::size_t column = 0; column < matrix.size(); ++column) {
    if (!matrix[row][column].is_zero()) {
      const auto other =
          static_cast<std::uint16_t>(field.particle + column * stride - row * stride);
      result += imaginary_unit() * matrix[row][column] * formal_field({other});
    }
  }
  return result;
}

FieldMap& GaugeAction::generator_map(const Group& group, std::size_t a) {
  const auto rule = [this, &group, a](Field field) {
    return group.colour ? colour_rotation(field, group) : written_rotation(field, group, a);
  };
  return generators_.try_emplace({&group, a}, theory_->algebra, rule).first->second;
}

void GaugeAction::expect_no_members(const FieldPolynomial& polynomial) {
  if (!members_) {
    members_.emplace();
    for (const Declaration* declaration : theory_->file.all({"multiplet"})) {
      const Multiplet& multiplet = theory_->multiplet(*declaration);
      for (std::size_t k = 0; k < multiplet.size && !multiplet.representations.empty(); ++k) {
        const Field field{static_cast<std::uint16_t>(multiplet.first + k)};
        for (const auto& [monomial, coefficient] : theory_->component(field)->definition) {
          if (const FieldFactor* factor = only_factor(monomial)) {
            members_->insert(factor->field.particle);
          }
        }
      }
    }
  }
  for (const auto& [monomial, coefficient] : polynomial) {
    for_each_factor(monomial, [&](const FieldFactor& factor, std::size_t) {
      if (members_->contains(factor.field.particle)) {
        throw Error("'" + theory_->fields.name(factor.field) +
                        "' is part of a multiplet, so the groups do not act on it alone",
                    {}, "write the multiplet, or del for the plain derivative");
      }
    });
  }
}

FieldPolynomial GaugeAction::rotated(const FieldPolynomial& polynomial, const Group& group,
                                     std::size_t a, Index adjoint) {
  if (!group.colour) {
    expect_no_members(polynomial);
    return generator_map(group, a).derive(polynomial);
  }
  return relabelled(generator_map(group, a).derive(polynomial), {generator_label(group)},
                    {adjoint});
}

FieldPolynomial GaugeAction::transformed(const FieldPolynomial& polynomial,
                                         std::optional<LorentzLabel> mu, Groups which) {
  FieldPolynomial result;
  for (const Group* group : theory_->groups()) {
    if (which == (group->colour ? Groups::written_out : Groups::symbolic)) {
      continue;
    }
    const Indices adjoint = group->colour ? Indices{generator_label(*group)} : Indices();
    for (std::size_t a = 0; a < group->potentials.size(); ++a) {
      const FieldPolynomial turned = generator_map(*group, a).derive(polynomial);
      if (!turned.empty()) {
        const Field factor = (mu ? group->potentials : group->parameters)[a];
        result += summed_over(
            theory_->algebra.product(
                group->coupling * theory_->algebra.field(factor, adjoint, mu.value_or(0)), turned),
            adjoint);
      }
    }
  }
  return result;
}

FieldPolynomial GaugeAction::covariant_derivative(const FieldPolynomial& polynomial,
                                                  LorentzLabel mu) {
  expect_no_members(polynomial);
  return theory_->algebra.derivative(polynomial, mu) - transformed(polynomial, mu, Groups::all);
}

FieldPolynomial GaugeAction::field_strength(Field potential, const Indices& adjoint,
                                            LorentzLabel mu, LorentzLabel nu) {
  const FieldAlgebra& algebra = theory_->algebra;
  // F = D_mu A_nu - del_nu A_mu, with D acting on A as on any adjoint field.
  return covariant_derivative(algebra.field(potential, adjoint, nu), mu) -
         algebra.derivative(algebra.field(potential, adjoint, mu), nu);
}

FieldPolynomial GaugeAction::written_variation(Field field) {
  FieldPolynomial result = transformed(formal_field(field), std::nullopt, Groups::written_out);
  for (const Group* group : theory_->groups()) {
    for (std::size_t a = 0; a < group->potentials.size(); ++a) {
      if (group->potentials[a] == field) {
        result += theory_->algebra.derivative(formal_field(group->parameters[a]), formal_lorentz);
      }
    }
  }
  return result;
}

void GaugeAction::solve_for_particles(Simplifier& simplifier) {
  const FieldAlgebra& algebra = theory_->algebra;
  const Spectrum& fields = theory_->fields;
  std::map<std::pair<Field, Chirality>, Projection> projections;
  const auto project = [&](Field field, const FieldPolynomial& definition,
                           const FieldPolynomial& change) {
    const Indices own = formal_indices(field, fields, partner_set);
    const FieldPolynomial parts =
        with_chiralities(relabelled(definition, formal_indices(field, fields), own));
    const FieldPolynomial moved = relabelled(change, formal_indices(field, fields), own);
    const auto summed = [](Expr value, const Indices& indices) {
      for (const Index index : indices) {
        value = sum_over(value, index);
      }
      return value;
    };
    std::map<Chirality, Expr> norms;
    for (const auto& [monomial, c] : parts) {
      if (const FieldFactor* factor = only_factor(monomial)) {
        norms[monomial.chirality] +=
            summed(c * theory_->parameters.conjugate(c),
                   fields.leg_indices(factor->field, monomial.ket ? ket_position : 0));
      }
    }
    for (const auto& [monomial, c] : parts) {
      const FieldFactor* factor = only_factor(monomial);
      if (factor == nullptr || factor->field.anti) {
        continue;
      }
      const Expr norm = simplifier.simplify(norms[monomial.chirality]);
      const Expr share = theory_->parameters.conjugate(c) /
                         (norm.has_indices() || norm.is_zero() ? Expr(1) : norm);
      Projection& projection = projections[{factor->field, monomial.chirality}];
      projection.weight += summed(share * c, own);
      const FieldPolynomial scaled =
          relabelled(constant_polynomial(share),
                     fields.leg_indices(factor->field, monomial.ket ? ket_position : 0),
                     formal_indices(factor->field, fields));
      projection.variation += summed_over(
          algebra.product(algebra.product(scaled, dirac_matrix({}, monomial.chirality)), moved),
          own);
    }
  };
  for (std::size_t k = theory_->particle_count(); k < fields.particles.size(); ++k) {
    const Field field{static_cast<std::uint16_t>(k)};
    if (fields[field].kind == ParticleKind::ghost) {
      continue;
    }
    const FieldPolynomial& definition = theory_->component(field)->definition;
    const FieldPolynomial change =
        theory_->in_particles(component_variations_[field] = written_variation(field));
    if (change.empty()) {
      continue;
    }
    project(field, definition, change);
    if (std::ranges::any_of(definition, [&](const auto& term) {
          const FieldFactor* factor = only_factor(term.first);
          return !fields[field].self_conjugate && factor != nullptr &&
                 (factor->field.anti || fields[factor->field].self_conjugate);
        })) {
      project(field, algebra.conjugate(definition), algebra.conjugate(change));
    }
  }
  for (auto& [key, projection] : projections) {
    const Rational weight = simplifier.simplify(projection.weight).to_rational().value_or(1);
    projection.variation.transform(
        [&](const Expr& old) { return simplifier.simplify(weight > 1 ? old / weight : old); });
    particle_variations_[key.first] += std::move(projection.variation);
  }
}

FieldPolynomial GaugeAction::variation(const FieldPolynomial& polynomial) {
  return variation_.derive(polynomial);
}

FieldPolynomial GaugeAction::real_generators_of(FieldPolynomial change) const {
  for (const Group* group : theory_->groups()) {
    for (std::size_t a = 0; !group->colour && a < group->parameters.size(); ++a) {
      if (is_imaginary_generator(static_cast<int>(a) + 1)) {
        change.erase_if([&](const FieldTerm& term) {
          return term.first.factors.front().field == group->parameters[a];
        });
      }
    }
  }
  return change;
}

FieldPolynomial GaugeAction::generating_variation(const FieldPolynomial& polynomial) {
  return real_variation_.derive(polynomial);
}

FieldPolynomial GaugeAction::ghost_variation(const FieldPolynomial& polynomial) {
  return to_ghosts_.substitute(variation(theory_->in_particles(polynomial)));
}

std::vector<std::pair<const Multiplet*, FieldPolynomial>> GaugeAction::inconsistencies() {
  FieldMap from_particles(theory_->algebra,
                          [&](Field field) { return std::optional(particle_variations_[field]); });
  std::vector<std::pair<const Multiplet*, FieldPolynomial>> found;
  for (const auto& [field, change] : component_variations_) {
    const Component& component = *theory_->component(field);
    found.emplace_back(component.multiplet,
                       with_chiralities(theory_->in_particles(change) -
                                        from_particles.derive(component.definition)));
  }
  return found;
}

} // namespace nlgf
