#include "derive/charges.h"

#include "algebra/default_numbers.h"
#include "algebra/formula.h"

#include <algorithm>

namespace nlgf {
namespace {

/// g times the share of `photon` in a gauge field, of a U(1) if there is one.
Expr unit_of_charge(Field photon, const Lagrangian& lagrangian) {
  std::vector<Group> groups = lagrangian.groups;
  std::ranges::stable_sort(groups, {}, &Group::n);
  for (const Group& group : groups) {
    for (const Field potential : group.potentials) {
      for (const auto& [monomial, share] : lagrangian.component(potential)->definition) {
        if (monomial.factors.front().field == photon) {
          return group.coupling * share;
        }
      }
    }
  }
  return 0;
}

} // namespace

void derive_charges(Derivation& derivation) {
  Lagrangian& lagrangian = derivation.lagrangian;
  Simplifier& simplifier = derivation.simplifier;
  Spectrum& fields = lagrangian.fields;
  const auto found = std::ranges::find_if(fields.particles, [](const Particle& particle) {
    return particle.kind == ParticleKind::vector && particle.self_conjugate &&
           particle.indices.empty() && particle.mass.is_zero();
  });
  const Field photon{static_cast<std::uint16_t>(found - fields.particles.begin())};
  const Expr unit =
      photon.particle < lagrangian.particle_count ? unit_of_charge(photon, lagrangian) : 0;
  if (unit.is_zero()) {
    return;
  }
  const Field photon_ghost = ghost_of(photon, fields);
  for (const Field field : lagrangian.particles()) {
    Particle& particle = fields.particles[field.particle];
    if (particle.kind == ParticleKind::ghost) {
      const Field vector = *fields.find(particle.gauge_boson);
      particle.charge = vector.anti ? -fields[vector].charge : fields[vector].charge;
    }
    if (particle.kind == ParticleKind::ghost || particle.self_conjugate) {
      continue;
    }
    const Expr deltas = delta_product(
        formal_indices(field, fields),
        fields.leg_indices(field, particle.kind == ParticleKind::fermion ? ket_position : 1));
    for (const auto& [monomial, coefficient] : *derivation.variation.image(field)) {
      if (monomial.field_count() != 2 || monomial.factors.front().field != photon_ghost ||
          (monomial.ket ? *monomial.ket : monomial.factors.back()).field != field) {
        continue;
      }
      const Expr first = relabel(coefficient, [](Index) { return Index::value(1); });
      if (!simplifier.is_zero_near_defaults(coefficient - first * deltas)) {
        particle.charge = 0;
        derivation.note(
            lagrangian.place_of(field).to_string() + ": the flavours of '" + particle.name +
            "' differ in charge, so it is given none; for UFO, declare one particle for each "
            "charge");
        break;
      }
      const Expr charge = simplifier.simplify(first / (imaginary_unit() * unit));
      const std::optional<Rational> number = default_number(charge, lagrangian.parameters);
      particle.charge = number.value_or(0);
      if (!number) {
        derivation.note(lagrangian.place_of(field).to_string() + ": the charge " +
                        to_string(charge) + " of '" + particle.name +
                        "' has no number, so it is given none");
      }
    }
  }
}

} // namespace nlgf
