#include "nlgf/rules/derivation.h"

#include "nlgf/expand/gauge_action.h"
#include "nlgf/expand/parameter_shifts.h"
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

} // namespace

Derivation::Derivation(const std::shared_ptr<const Source>& source, const CompileOptions& options)
    : theory(source, options.include_directories), terms(read_terms(theory)),
      fixings(read_gauge_fixing(theory)), simplifier(theory.parameters),
      variation(theory.algebra, [this](Field field) -> std::optional<FieldPolynomial> {
        if (theory.fields[field].kind == ParticleKind::ghost) {
          return std::nullopt;
        }
        return simplified(theory.gauge().ghost_variation(
            theory.algebra.field(field, formal_indices(field, theory.fields), formal_lorentz)));
      }) {
  theory.gauge().solve_for_particles(simplifier);
  for (const auto& [multiplet, remainder] : theory.gauge().inconsistencies()) {
    if (!std::ranges::all_of(remainder,
                             [&](const auto& term) { return simplifier.is_zero(term.second); })) {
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

FieldPolynomial Derivation::invariant_lagrangian(bool with_tadpoles) {
  FieldPolynomial sum;
  for (const LagrangianTerm& term : terms) {
    sum += at_place(term.place, [&] {
      return theory.in_particles(with_tadpoles ? term.value : at_tree_level(term.value));
    });
  }
  sum.erase_if([](const FieldTerm& term) { return term.first.field_count() == 0; });
  return sum;
}

void Derivation::derive_charges() {
  Spectrum& fields = theory.fields;
  const auto found = std::ranges::find_if(fields.particles, [](const Particle& particle) {
    return particle.kind == ParticleKind::vector && particle.self_conjugate &&
           particle.indices.empty() && particle.mass.is_zero();
  });
  const Field photon{static_cast<std::uint16_t>(found - fields.particles.begin())};
  const Expr unit = photon.particle < theory.particle_count() ? unit_of_charge(photon, theory) : 0;
  for (std::size_t k = 0; k < theory.particle_count() && !unit.is_zero(); ++k) {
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
    for (const auto& [monomial, coefficient] : *variation.image(field)) {
      if (monomial.field_count() == 2 &&
          monomial.factors.front().field == ghost_of(photon, fields) &&
          (monomial.ket ? *monomial.ket : monomial.factors.back()).field == field) {
        const Expr first = relabel(coefficient, [](Index) { return Index::value(1); });
        const auto charge = simplifier.simplify(first / (imaginary_unit() * unit)).to_rational();
        particle.charge = charge.value_or(0);
      }
    }
  }
}

} // namespace nlgf
