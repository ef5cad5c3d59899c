#include "fields/gauge_action.h"

#include "algebra/colour.h"

#include <algorithm>

namespace nlgf {
namespace {

/// Sets of formal indices: 0 is that of a `FieldMap`'s rule.
constexpr int partner_set = 1;
constexpr int generator_set = 2;

Index generator_label(const Group& group) {
  return formal_index(generator_set, 0, group.adjoint.range);
}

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

GaugeAction::GaugeAction(const Lagrangian& lagrangian)
    : lagrangian_(&lagrangian), algebra_(lagrangian.algebra()),
      to_particles_(algebra_,
                    [&lagrangian](Field field) {
                      const Component* own = lagrangian.component(field);
                      return own != nullptr && lagrangian.fields[field].kind != ParticleKind::ghost
                                 ? std::optional(own->definition)
                                 : std::nullopt;
                    }),
      variation_(algebra_,
                 [this](Field field) -> std::optional<FieldPolynomial> {
                   if (lagrangian_->fields[field].kind == ParticleKind::ghost) {
                     return std::nullopt;
                   }
                   return (lagrangian_->component(field) != nullptr ? component_variation(field)
                                                                    : particle_variations_[field]) +
                          transformed(lagrangian_->formal_field(field), std::nullopt,
                                      Groups::symbolic);
                 }),
      real_variation_(algebra_,
                      [this](Field field) -> std::optional<FieldPolynomial> {
                        const FieldPolynomial* whole = variation_.image(field);
                        return whole == nullptr ? std::nullopt
                                                : std::optional(real_generators_of(*whole));
                      }),
      to_ghosts_(algebra_, [this](Field field) -> std::optional<FieldPolynomial> {
        const Component* component = lagrangian_->component(field);
        if (component == nullptr || lagrangian_->fields[field].kind != ParticleKind::ghost) {
          return std::nullopt;
        }
        FieldPolynomial ghosts;
        for (const auto& [monomial, coefficient] : component->definition) {
          const Field ghost = ghost_of(monomial.factors.front().field, lagrangian_->fields);
          ghosts.add({.factors = {{ghost}}}, coefficient);
        }
        return ghosts;
      }) {}

std::optional<FieldPolynomial> GaugeAction::colour_rotation(Field field, const Group& group) const {
  const Component* component = lagrangian_->component(field);
  const std::vector<std::size_t>& types = lagrangian_->fields[field].indices;
  const Indices own = formal_indices(field, lagrangian_->fields);
  const Index a = generator_label(group);
  std::optional<FieldPolynomial> result;
  for (std::size_t k = 0; k < types.size(); ++k) {
    if (types[k] != group.colour && types[k] != group.sextet && types[k] != group.adjoint.type) {
      continue;
    }
    Indices turned = own;
    turned[k] = formal_indices(field, lagrangian_->fields, partner_set)[k];
    const InvariantTensor t =
        types[k] == group.sextet ? InvariantTensor::sextet_generator : InvariantTensor::generator;
    const Expr entry = types[k] == group.adjoint.type
                           ? structure_constant(group.n, a, own[k], turned[k])
                       : component != nullptr && component->anticolour
                           ? -imaginary_unit() * invariant_tensor(t, group.n, a, turned[k], own[k])
                           : imaginary_unit() * invariant_tensor(t, group.n, a, own[k], turned[k]);
    result = result.value_or(FieldPolynomial()) +
             summed_over(entry * algebra_.field(field, turned, formal_lorentz), {turned[k]});
  }
  return result;
}

std::optional<FieldPolynomial> GaugeAction::written_rotation(Field field, const Group& group,
                                                             std::size_t a) const {
  const Component* component = lagrangian_->component(field);
  if (component == nullptr) {
    return std::nullopt;
  }
  const Multiplet& multiplet = lagrangian_->multiplet_of(field);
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
      result += imaginary_unit() * matrix[row][column] * lagrangian_->formal_field({other});
    }
  }
  return result;
}

FieldMap& GaugeAction::generator_map(const Group& group, std::size_t a) {
  const auto rule = [this, &group, a](Field field) {
    return group.colour ? colour_rotation(field, group) : written_rotation(field, group, a);
  };
  return generators_.try_emplace({group.name, a}, algebra_, rule).first->second;
}

void GaugeAction::expect_no_members(const FieldPolynomial& polynomial) {
  if (!members_) {
    members_.emplace();
    for (const Multiplet& multiplet : lagrangian_->multiplets) {
      const bool charged = !multiplet.of_group && !multiplet.representations.empty();
      for (std::size_t k = 0; k < multiplet.size && charged; ++k) {
        const Field field{static_cast<std::uint16_t>(multiplet.first + k)};
        for (const auto& [monomial, coefficient] : lagrangian_->component(field)->definition) {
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
        throw Error("'" + lagrangian_->fields.name(factor.field) +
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
  for (const Group& group : lagrangian_->groups) {
    if (which == (group.colour ? Groups::written_out : Groups::symbolic)) {
      continue;
    }
    const Indices adjoint = group.colour ? Indices{generator_label(group)} : Indices();
    for (std::size_t a = 0; a < group.potentials.size(); ++a) {
      const FieldPolynomial turned = generator_map(group, a).derive(polynomial);
      if (!turned.empty()) {
        const Field factor = (mu ? group.potentials : group.parameters)[a];
        result += summed_over(
            algebra_.product(group.coupling * algebra_.field(factor, adjoint, mu.value_or(0)),
                             turned),
            adjoint);
      }
    }
  }
  return result;
}

FieldPolynomial GaugeAction::covariant_derivative(const FieldPolynomial& polynomial,
                                                  LorentzLabel mu) {
  expect_no_members(polynomial);
  return algebra_.derivative(polynomial, mu) - transformed(polynomial, mu, Groups::all);
}

FieldPolynomial GaugeAction::field_strength(Field potential, const Indices& adjoint,
                                            LorentzLabel mu, LorentzLabel nu) {
  // F = D_mu A_nu - del_nu A_mu, with D acting on A as on any adjoint field.
  return covariant_derivative(algebra_.field(potential, adjoint, nu), mu) -
         algebra_.derivative(algebra_.field(potential, adjoint, mu), nu);
}

const FieldPolynomial& GaugeAction::component_variation(Field component) {
  const auto [known, added] = component_variations_.try_emplace(component);
  if (!added) {
    return known->second;
  }
  FieldPolynomial& result = known->second;
  result = transformed(lagrangian_->formal_field(component), std::nullopt, Groups::written_out);
  for (const Group& group : lagrangian_->groups) {
    if (group.stueckelberg && group.stueckelberg->scalar == component) {
      result += -group.stueckelberg->mass * lagrangian_->formal_field(group.parameters.front());
    }
    for (std::size_t a = 0; a < group.potentials.size(); ++a) {
      if (group.potentials[a] == component) {
        result +=
            algebra_.derivative(lagrangian_->formal_field(group.parameters[a]), formal_lorentz);
      }
    }
  }
  return result;
}

FieldPolynomial GaugeAction::variation(const FieldPolynomial& polynomial) {
  return variation_.derive(polynomial);
}

FieldPolynomial GaugeAction::real_generators_of(FieldPolynomial change) const {
  for (const Group& group : lagrangian_->groups) {
    for (std::size_t a = 0; !group.colour && a < group.parameters.size(); ++a) {
      if (is_imaginary_generator(static_cast<int>(a) + 1)) {
        change.erase_if([&](const FieldTerm& term) {
          return term.first.factors.front().field == group.parameters[a];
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
  return to_ghosts_.substitute(variation(in_particles(polynomial)));
}

} // namespace nlgf
