// From fields to particles: the vacuum, the vectors, and then the scalars and fermions.

#include "derive/spectrum/spectrum.h"

#include "algebra/calculus.h"
#include "derive/spectrum/kinetic_mixing.h"
#include "derive/spectrum/substitution.h"

#include <algorithm>

namespace nlgf {
namespace {

bool is_in(const FieldState& state, const std::vector<Mixing>& mixings) {
  return std::ranges::any_of(mixings, [&](const Mixing& mixing) {
    return std::ranges::any_of(mixing.places, [&](const MixingPlace& place) {
      return place.field.particle == state.field.particle &&
             std::equal(place.member.begin(), place.member.end(), state.indices.begin());
    });
  });
}

std::string label_of(const FieldState& state, const Lagrangian& lagrangian) {
  for (const Mixing& mixing : lagrangian.mixings) {
    for (const MixingPlace& place : mixing.places) {
      if (place.field == state.field) {
        return state_name(state, place.field_name, lagrangian.fields);
      }
    }
  }
  return state_name(state, lagrangian.fields.name(state.field), lagrangian.fields);
}

std::vector<Condition> tadpole_conditions(const QuadraticForm& form, const Lagrangian& lagrangian) {
  std::vector<Condition> conditions;
  for (const Field field : lagrangian.particles()) {
    const Particle& particle = lagrangian.fields[field];
    if (particle.kind != ParticleKind::scalar) {
      continue;
    }
    for (const FieldState& state : states_of(field, {}, lagrangian.fields)) {
      const bool is_plain = particle.self_conjugate && particle.indices.empty();
      conditions.push_back({form.tadpole(state), "the tadpole of " + label_of(state, lagrangian),
                            is_plain ? std::optional(field) : std::nullopt});
    }
  }
  std::erase_if(conditions, [](const Condition& one) { return one.value.is_zero(); });
  return conditions;
}

/// A particle outside the mixes has the mass that it declares, and mixes with no other.
std::vector<Condition> unmixed_conditions(const QuadraticForm& form, bool of_vectors,
                                          const Lagrangian& lagrangian) {
  const Spectrum& fields = lagrangian.fields;
  std::vector<Condition> conditions;
  std::vector<std::pair<Field, Field>> pairs = form.pairs();
  std::stable_partition(pairs.begin(), pairs.end(),
                        [](const auto& pair) { return pair.first == pair.second; });
  for (const auto& [x, y] : pairs) {
    const ParticleKind kind = fields[x].kind;
    if (kind != fields[y].kind || (kind == ParticleKind::vector) != of_vectors || x.anti ||
        x.particle > y.particle + (kind == ParticleKind::fermion ? fields.particles.size() : 0)) {
      continue;
    }
    for (const FieldState& row : states_of(x, {}, fields)) {
      for (const FieldState& column : states_of(y, {}, fields)) {
        const bool row_mixes = is_in(row, lagrangian.mixings);
        if ((row_mixes && is_in(column, lagrangian.mixings)) ||
            (row == column && !lagrangian.declared_masses.contains(x.particle))) {
          continue;
        }
        const Expr mass = row == column ? for_state(fields[x].mass, row) : 0;
        const Expr value =
            form.mass_term(row, column) - (kind == ParticleKind::fermion ? mass : square_of(mass));
        if (!value.is_zero()) {
          conditions.push_back({value, "the mass term of " + label_of(row, lagrangian) + " " +
                                           label_of(column, lagrangian)});
        }
      }
    }
  }
  return conditions;
}

/// det(M - m^2 K) = 0 for each mass of a vector that is an input. These are solved before the
/// kinetic terms are made canonical, which would bring roots of the unknowns.
std::vector<Condition> vector_mass_conditions(const QuadraticForm& form,
                                              const Lagrangian& lagrangian) {
  constexpr std::size_t largest = 4;
  std::vector<Condition> conditions;
  for (const Mixing& mixing : lagrangian.mixings) {
    std::vector<FieldState> states;
    for (const MixingPlace& place : mixing.places) {
      std::ranges::copy(states_of(place.field, place.member, lagrangian.fields),
                        std::back_inserter(states));
    }
    if (lagrangian.fields[states.front().field].kind != ParticleKind::vector ||
        states.size() != mixing.places.size() || states.size() > largest) {
      continue;
    }
    const ExprMatrix kinetic = form.kinetic_matrix(states, Chirality::none);
    for (std::size_t k = 0; k < states.size(); ++k) {
      const Expr mass = for_state(mixing.places[k].mass.value.value_or(0), states[k]);
      if (mass.is_zero()) {
        continue;
      }
      ExprMatrix shifted = form.mass_matrix(states);
      for (std::size_t row = 0; row < states.size(); ++row) {
        shifted[row] = plus_multiple(shifted[row], -square_of(mass), kinetic[row]);
      }
      conditions.push_back(
          {determinant(shifted), "the mass of " + lagrangian.fields.name(states[k].field)});
    }
  }
  return conditions;
}

/// A particle that is part gauge field and part Proca field would have no ghost of its own.
void expect_one_kind_of_vector(const Mixing& mixing, const Lagrangian& lagrangian) {
  const auto is_gauged = [&](const MixingPlace& place) {
    return std::ranges::any_of(lagrangian.fixings, [&](const GaugeFixing& fixing) {
      return fixing.vector.particle == place.field.particle;
    });
  };
  const auto proca = std::ranges::find_if_not(mixing.places, is_gauged);
  if (proca != mixing.places.end() && std::ranges::any_of(mixing.places, is_gauged)) {
    throw Unsupported("the Proca field '" + proca->field_name + "' cannot mix with gauge fields",
                      mixing.place,
                      "make it the field of a U(1) with a Stueckelberg mass: { field " +
                          proca->field_name + ", mass M }");
  }
}

void expect_no_tachyon(const QuadraticForm& form, const Unknowns& unknowns,
                       SpectrumFormulas& formulas) {
  const Lagrangian& lagrangian = formulas.lagrangian;
  for (const Field field : lagrangian.particles()) {
    if (lagrangian.fields[field].kind != ParticleKind::scalar) {
      continue;
    }
    for (const FieldState& state : states_of(field, {}, lagrangian.fields)) {
      if (!is_in(state, lagrangian.mixings) &&
          formulas.is_negative(unknowns.with_solutions(form.mass_term(state, state)))) {
        throw Error("'" + label_of(state, lagrangian) +
                        "' is a tachyon: its squared mass is negative at the default numbers",
                    lagrangian.place_of(field), "the vacuum is not a minimum of the potential");
      }
    }
  }
}

} // namespace

void derive_spectrum(Lagrangian& lagrangian, const Listeners& listeners) {
  const bool gauge_fields_mix = has_kinetic_mixing(lagrangian);
  if (!gauge_fields_mix && lagrangian.unknowns.empty() && lagrangian.mixings.empty() &&
      std::ranges::all_of(lagrangian.fixings, [](const GaugeFixing& fixing) {
        return fixing.derived == GaugeFixing::Derived::nothing;
      })) {
    return;
  }
  SpectrumFormulas formulas(lagrangian);
  const QuadraticForm form(lagrangian);
  Unknowns unknowns(formulas);
  if (gauge_fields_mix) {
    for (const Warning& warning : mix_gauge_bosons(form, formulas)) {
      if (listeners.warn) {
        listeners.warn(warning);
      }
    }
  }

  unknowns.solve(tadpole_conditions(form, lagrangian), false);
  unknowns.expect_solved(false);

  if (unknowns.is_asked(true)) {
    std::vector<Condition> conditions = unmixed_conditions(form, true, lagrangian);
    std::ranges::move(vector_mass_conditions(form, lagrangian), std::back_inserter(conditions));
    unknowns.solve_one_by_one(std::move(conditions));
  }

  // The vectors come first, since their mass eigenstates tell which scalars are Goldstone bosons.
  std::vector<GoldstoneTerms> goldstones = goldstone_terms(form, formulas);
  std::vector<MixedBlock> blocks;
  for (const bool vectors : {true, false}) {
    if (!vectors) {
      std::ranges::move(goldstone_mixings(goldstones, lagrangian),
                        std::back_inserter(lagrangian.mixings));
    }
    const std::size_t first = blocks.size();
    std::vector<Condition> conditions;
    for (const Mixing& mixing : lagrangian.mixings) {
      if ((lagrangian.fields[mixing.places.front().field].kind == ParticleKind::vector) ==
          vectors) {
        expect_one_kind_of_vector(mixing, lagrangian);
        at_place(mixing.place, [&] {
          blocks.emplace_back(mixing, form, goldstones, unknowns, formulas);
          std::ranges::move(blocks.back().conditions(), std::back_inserter(conditions));
        });
      }
    }
    if (unknowns.is_asked(true)) {
      std::ranges::move(unmixed_conditions(form, vectors, lagrangian),
                        std::back_inserter(conditions));
    }
    unknowns.solve(conditions, true);
    if (!vectors) {
      unknowns.expect_solved(true);
    }
    for (MixedBlock& block : std::span(blocks).subspan(first)) {
      at_place(block.mixing.place, [&] {
        block.diagonalise();
        assign_masses(block, formulas);
      });
      if (vectors) {
        mix_vectors(goldstones, block.states, block.basis.left, formulas);
      }
    }
  }
  expect_no_tachyon(form, unknowns, formulas);

  for (LagrangianTerm& term : lagrangian.terms) {
    term.value.transform([&](const Expr& old) { return unknowns.with_solutions(old); });
  }
  if (!blocks.empty()) {
    substitute_particles(blocks, formulas);
  }
}

} // namespace nlgf
