// A scalar x stands in its kinetic term as del(x) + n V, where n is the direction in which a gauge
// transformation moves the vacuum. So F = n^dagger K, and n is the Goldstone boson of V.

#include "derive/spectrum/goldstones.h"

#include "base/strings.h"

#include <algorithm>

namespace nlgf {
namespace {

Column<Expr> row_of(const std::map<FieldState, Expr>& terms,
                    const std::vector<FieldState>& states) {
  Column<Expr> row;
  for (const FieldState& state : states) {
    row.push_back(terms.contains(state) ? terms.at(state) : 0);
  }
  return row;
}

bool has_any(const std::map<FieldState, Expr>& terms, const std::vector<FieldState>& states) {
  return std::ranges::any_of(states, [&](const FieldState& one) { return terms.contains(one); });
}

void expect_all_inside(const GoldstoneTerms& terms, const std::vector<FieldState>& states,
                       const FrameNames& names, const Spectrum& spectrum) {
  const std::string goldstone = "the Goldstone boson of " + spectrum.name(terms.vector);
  for (const auto& [state, value] : terms.of_particle) {
    const std::string name = "'" + spectrum.name(state.field) + "'";
    if (spectrum[state.field].self_conjugate != spectrum[terms.vector].self_conjugate) {
      throw Unsupported(goldstone + " contains " + name + ", and only one of the two is real",
                        names.place,
                        "write a neutral scalar with a vacuum value as two real fields");
    }
    if (std::ranges::count(states, state) == 0) {
      throw Error(goldstone + " contains " + name + " as well as these fields", names.place,
                  "add it to this mix");
    }
  }
}

/// As many of the `rows` as there are `places`, which are independent in those places.
ExprMatrix independent_rows(const ExprMatrix& rows, const Positions& places,
                            SpectrumFormulas& formulas) {
  ExprMatrix chosen;
  std::vector<Column<Complex>> directions;
  for (const Column<Expr>& row : rows) {
    Column<Complex> numbers;
    for (const std::size_t place : places) {
      numbers.push_back(formulas.number(row[place]));
    }
    const Column<Complex> rest = orthogonalised(numbers, directions);
    const double length = std::sqrt(inner_product(rest, rest).real());
    constexpr double least_share = 1e-6;
    if (length > least_share * std::sqrt(inner_product(numbers, numbers).real())) {
      chosen.push_back(row);
      directions.push_back(scaled(Complex(1 / length), rest));
    }
  }
  return chosen;
}

} // namespace

std::vector<GoldstoneTerms> goldstone_terms(const QuadraticForm& form, SpectrumFormulas& formulas) {
  const Lagrangian& lagrangian = formulas.lagrangian;
  const Spectrum& fields = lagrangian.fields;
  std::map<Field, GoldstoneTerms> all;
  for (const GaugeFixing& fixing : lagrangian.fixings) {
    for (const Field vector : {fixing.vector, fields.conjugate(fixing.vector)}) {
      if (fields[vector].indices.empty()) {
        all[vector].vector = vector;
      }
    }
  }
  for (const auto& [vector, scalar] : form.pairs()) {
    if (!all.contains(vector) || fields[scalar].kind != ParticleKind::scalar) {
      continue;
    }
    for (const FieldState& state : states_of(scalar, {}, fields)) {
      if (const Expr value = form.goldstone_term(vector, state); !formulas.is_zero(value)) {
        all[vector].of_field[state] = all[vector].of_particle[state] = formulas.simplify(value);
      }
    }
  }
  std::vector<GoldstoneTerms> terms;
  terms.reserve(all.size());
  for (auto& [vector, own] : all) {
    terms.push_back(std::move(own));
  }
  return terms;
}

void mix_vectors(std::vector<GoldstoneTerms>& terms, const std::vector<FieldState>& states,
                 const ExprMatrix& basis, SpectrumFormulas& formulas) {
  const Spectrum& fields = formulas.lagrangian.fields;
  for (GoldstoneTerms& particle : terms) {
    const auto place = std::ranges::find(states, particle.vector.particle,
                                         [](const FieldState& one) { return one.field.particle; });
    if (place == states.end()) {
      continue;
    }
    const bool is_conjugate = place->field != particle.vector;
    std::map<FieldState, Expr> sums;
    for (std::size_t k = 0; k < states.size(); ++k) {
      const Field field = is_conjugate ? fields.conjugate(states[k].field) : states[k].field;
      const Expr& share = basis[k][static_cast<std::size_t>(place - states.begin())];
      for (const auto& [scalar, value] :
           std::ranges::find(terms, field, &GoldstoneTerms::vector)->of_field) {
        sums[scalar] += (is_conjugate ? share : formulas.conjugate(share)) * value;
      }
    }
    particle.of_particle.clear();
    for (const auto& [scalar, sum] : sums) {
      if (!formulas.is_zero(sum)) {
        particle.of_particle[scalar] = formulas.simplify(sum);
      }
    }
  }
}

std::vector<Mixing> goldstone_mixings(const std::vector<GoldstoneTerms>& terms,
                                      const Lagrangian& lagrangian) {
  const Spectrum& fields = lagrangian.fields;
  std::vector<Mixing> added;
  for (const GaugeFixing& fixing : lagrangian.fixings) {
    const auto own = std::ranges::find(terms, fixing.vector, &GoldstoneTerms::vector);
    if (own == terms.end() || fixing.derived == GaugeFixing::Derived::nothing) {
      continue;
    }
    std::map<FieldState, Expr> shared = own->of_particle;
    for (std::size_t known = 0; std::exchange(known, shared.size()) != shared.size();) {
      for (const GoldstoneTerms& other : terms) {
        if (std::ranges::any_of(other.of_particle,
                                [&](const auto& term) { return shared.contains(term.first); })) {
          shared.insert(other.of_particle.begin(), other.of_particle.end());
        }
      }
    }
    if (shared.size() < 2 || std::ranges::any_of(shared, [&](const auto& term) {
          const Field scalar = term.first.field;
          return is_mixed(scalar, lagrangian.mixings) || is_mixed(scalar, added) ||
                 fields[scalar].self_conjugate != fields[fixing.vector].self_conjugate;
        })) {
      continue;
    }
    Mixing& mixing = added.emplace_back(Mixing{.place = fixing.place});
    for (const auto& [state, value] : shared) {
      MixingPlace& place = mixing.places.emplace_back(
          MixingPlace{state.field, state.indices, fields.name(state.field)});
      if (lagrangian.declared_masses.contains(state.field.particle)) {
        place.mass = {fields[state.field].mass, "", lagrangian.place_of(state.field)};
      }
    }
  }
  return added;
}

KnownDirections goldstone_directions(const std::vector<GoldstoneTerms>& terms,
                                     const std::vector<FieldState>& states, const Positions& free,
                                     const ExprMatrix& metric, const FrameNames& names,
                                     SpectrumFormulas& formulas, std::vector<Field>& vectors) {
  const Spectrum& fields = formulas.lagrangian.fields;
  KnownDirections known;
  ExprMatrix rows;
  // Those of the fields span the same space as those of the particles, with simpler formulas.
  ExprMatrix simple_rows;
  std::vector<std::string> vector_names;
  for (const GoldstoneTerms& own : terms) {
    if (has_any(own.of_particle, states)) {
      expect_all_inside(own, states, names, fields);
      rows.push_back(row_of(own.of_particle, states));
      known.lengths.push_back(fields[own.vector].mass);
      vectors.push_back(own.vector);
      vector_names.push_back(fields.name(own.vector));
    }
    if (has_any(own.of_field, states)) {
      simple_rows.push_back(row_of(own.of_field, states));
    }
  }
  if (rows.empty()) {
    return known;
  }
  const auto inverse = formulas.inverse(metric);
  if (!inverse) {
    throw Error("the kinetic matrix of " + joined(names.fields, ", ") + " is singular",
                names.place);
  }
  known.vectors = formulas.conjugate(formulas.product(rows, *inverse));
  if (free.size() < rows.size()) {
    throw Error("these fields contain the Goldstone bosons of " + joined(vector_names, ", ") +
                    ", and too few places are free for them",
                names.place, "a Goldstone boson has no indices, and 0 in the list of masses");
  }
  Matrix<double> overlaps;
  for (const Column<Expr>& vector : known.vectors) {
    double total = 0;
    for (const Expr& entry : vector) {
      total += std::norm(formulas.number(entry));
    }
    overlaps.emplace_back();
    for (const std::size_t place : free) {
      overlaps.back().push_back(total == 0 ? 0 : std::norm(formulas.number(vector[place])) / total);
    }
  }
  for (const std::size_t column : nearest_columns(overlaps)) {
    known.places.push_back(free[column]);
  }
  known.constraints = independent_rows(simple_rows, known.places, formulas);
  if (known.constraints.size() != rows.size()) {
    throw Error("the Goldstone bosons of " + joined(vector_names, ", ") +
                    " are not independent, or do not contain the fields in the places left to them",
                names.place,
                "vectors that share a Goldstone boson need a mix of their own, and a Goldstone "
                "boson has 0 in the list of masses");
  }
  return known;
}

} // namespace nlgf
