#include "nlgf/rules/derivation.h"

#include "nlgf/algebra/default_numbers.h"
#include "nlgf/algebra/formula.h"
#include "nlgf/expand/gauge_action.h"
#include "nlgf/expand/parameter_shifts.h"
#include "nlgf/model/replacements.h"
#include "nlgf/rules/vertices.h"

#include <algorithm>

namespace nlgf {
namespace {

/// g times the share of `photon` in a gauge field, of a U(1) if there is one.
Expr unit_of_charge(Field photon, Theory& theory) {
  std::vector<const Group*> groups = theory.groups();
  std::ranges::stable_sort(groups, {}, &Group::n);
  for (const Group* group : groups) {
    for (const Field potential : group->potentials) {
      for (const auto& [monomial, share] : theory.component(potential)->definition) {
        if (monomial.factors.front().field == photon) {
          return group->coupling * share;
        }
      }
    }
  }
  return 0;
}

/// Gives up early on a term whose vertices will be far too large.
FieldPolynomial bounded_in_particles(const FieldPolynomial& term, std::size_t max_legs,
                                     Theory& theory) {
  constexpr std::size_t harmless_legs = 6;
  if (std::ranges::all_of(
          term, [](const FieldTerm& one) { return one.first.field_count() <= harmless_legs; })) {
    return theory.in_particles(term);
  }
  // A third or so of a partial sum may still cancel.
  constexpr double slack = 2;
  FieldPolynomial sum;
  std::size_t checked = 0;
  for (const auto& [monomial, coefficient] : term) {
    sum += theory.in_particles({monomial, coefficient});
    if (sum.size() > checked + checked / 4) {
      checked = sum.size();
      expect_small_vertices(sum, theory.fields, max_legs, slack);
    }
  }
  expect_small_vertices(sum, theory.fields, max_legs);
  return sum;
}

} // namespace

Derivation::Derivation(const std::shared_ptr<const Source>& source, const CompileOptions& options)
    : theory(source, {options.include_directories, options.defaults, options.warn}),
      terms(read_terms(theory)), fixings(read_gauge_fixing(theory)), simplifier(theory.parameters),
      variation(theory.algebra, [this](Field field) -> std::optional<FieldPolynomial> {
        if (theory.fields[field].kind == ParticleKind::ghost) {
          return std::nullopt;
        }
        return simplified(theory.gauge().ghost_variation(
            theory.algebra.field(field, formal_indices(field, theory.fields), formal_lorentz)));
      }) {
  if (options.note) {
    std::ranges::for_each(replacement_notes(theory.file), options.note);
  }
  theory.gauge().solve_for_particles(simplifier);
  for (const auto& [multiplet, remainder] : theory.gauge().inconsistencies()) {
    if (!std::ranges::all_of(remainder, [&](const auto& term) {
          return simplifier.is_zero_near_defaults(term.second);
        })) {
      throw Error("the gauge variations of the particles do not follow from this", multiplet->place,
                  "the components of all multiplets and gauge fields must be orthogonal to each "
                  "other, and a complex representation needs complex components");
    }
  }
}

FieldPolynomial Derivation::simplified(FieldPolynomial polynomial) {
  polynomial.transform([&](const Expr& old) { return simplifier.simplify(old); });
  return polynomial;
}

FieldPolynomial Derivation::at_tree_level(FieldPolynomial polynomial) const {
  polynomial.transform([&](const Expr& old) { return without_tadpoles(old, theory.tadpoles); });
  return polynomial;
}

FieldPolynomial Derivation::invariant_lagrangian(bool with_tadpoles, std::size_t max_legs) {
  FieldPolynomial sum;
  for (const LagrangianTerm& term : terms) {
    sum += at_place(term.place, [&] {
      return bounded_in_particles(with_tadpoles ? term.value : at_tree_level(term.value), max_legs,
                                  theory);
    });
  }
  sum.erase_if([](const FieldTerm& term) { return term.first.field_count() == 0; });
  return sum;
}

void Derivation::derive_charges(const std::function<void(const std::string&)>& note) {
  Spectrum& fields = theory.fields;
  const auto found = std::ranges::find_if(fields.particles, [](const Particle& particle) {
    return particle.kind == ParticleKind::vector && particle.self_conjugate &&
           particle.indices.empty() && particle.mass.is_zero();
  });
  const Field photon{static_cast<std::uint16_t>(found - fields.particles.begin())};
  const Expr unit = photon.particle < theory.particle_count() ? unit_of_charge(photon, theory) : 0;
  if (unit.is_zero()) {
    return;
  }
  const Field photon_ghost = ghost_of(photon, fields);
  for (std::size_t k = 0; k < theory.particle_count(); ++k) {
    const Field field{static_cast<std::uint16_t>(k)};
    Particle& particle = fields.particles[k];
    if (particle.kind == ParticleKind::ghost) {
      const Field vector = *fields.find(particle.gauge_boson);
      particle.charge = vector.anti ? -fields[vector].charge : fields[vector].charge;
    }
    if (particle.kind == ParticleKind::ghost || particle.self_conjugate) {
      continue;
    }
    // delta x = i Q e c x.
    const Expr deltas = delta_product(
        formal_indices(field, fields),
        fields.leg_indices(field, particle.kind == ParticleKind::fermion ? ket_position : 1));
    for (const auto& [monomial, coefficient] : *variation.image(field)) {
      if (monomial.field_count() != 2 || monomial.factors.front().field != photon_ghost ||
          (monomial.ket ? *monomial.ket : monomial.factors.back()).field != field) {
        continue;
      }
      const Expr first = relabel(coefficient, [](Index) { return Index::value(1); });
      if (!simplifier.is_zero_near_defaults(coefficient - first * deltas)) {
        particle.charge = 0;
        if (note) {
          note(declaration_of(particle, theory.file).head().place.to_string() +
               ": the flavours of '" + particle.name +
               "' differ in charge, so it is given none; for UFO, declare one particle for each "
               "charge");
        }
        break;
      }
      const Expr charge = simplifier.simplify(first / (imaginary_unit() * unit));
      const std::optional<Rational> number = default_number(charge, theory.parameters);
      particle.charge = number.value_or(0);
      if (!number && note) {
        note(declaration_of(particle, theory.file).head().place.to_string() + ": the charge " +
             to_string(charge) + " of '" + particle.name + "' has no number, so it is given none");
      }
    }
  }
}

} // namespace nlgf
