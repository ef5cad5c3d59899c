// The Lagrangian and the gauge variations, as --lagrangian and --variations list them.

#include "derive/background_fixing.h"
#include "derive/background_parameters.h"
#include "derive/derive.h"
#include "derive/gauge_fixing.h"
#include "derive/unitary_gauge.h"
#include "fields/vertices.h"
#include "table/unitary_gauge.h"

namespace nlgf {
namespace {

/// Writes the indices into the monomials, numbered by the order of the fields.
WrittenPolynomial with_written_indices(const FieldPolynomial& polynomial,
                                       std::size_t first_position, const Spectrum& spectrum) {
  WrittenPolynomial result;
  for (const auto& term : polynomial) {
    const FieldMonomial& monomial = term.first;
    WrittenMonomial written{
        .gammas = monomial.gammas, .chirality = monomial.chirality, .epsilons = monomial.epsilons};
    for (const auto& bilinear : monomial.bilinears) {
      written.bilinears.push_back({.gammas = bilinear.gammas, .chirality = bilinear.chirality});
    }
    std::array<std::size_t, position_count> positions{};
    std::size_t next = first_position;
    for_each_factor(monomial, [&](const FieldFactor& factor, std::size_t position) {
      positions.at(position) = next;
      next += spectrum[factor.field].indices.empty() ? 0 : 1;
      WrittenFactor indexed{factor};
      for (const Index index : spectrum.leg_indices(factor.field, positions.at(position))) {
        indexed.indices.push_back(index);
      }
      if (position < limits::legs) {
        written.factors.push_back(indexed);
      }
      for_each_chain(written, [&](auto& chain, std::size_t first) {
        if (position / 2 == first / 2) {
          (position == first ? chain.bra : chain.ket) = indexed;
        }
      });
    });
    result[written] = relabel(term.second, [&](Index index) {
      return index.role == Index::Role::leg
                 ? Index::leg(positions.at(index.position()), index.slot(), index.range)
                 : Index::leg(0, index.slot(), index.range);
    });
  }
  return result;
}

/// Those of one particle: for a fermion, one for each chirality.
void add_variations(Field field, const FieldPolynomial& change, const Lagrangian& lagrangian,
                    std::vector<Variation>& variations) {
  const Spectrum& fields = lagrangian.fields;
  WrittenMonomial own =
      with_written_indices(lagrangian.formal_field(field), 0, fields).begin()->first;
  for (const Chirality chirality : {Chirality::none, Chirality::left, Chirality::right}) {
    own.chirality = chirality;
    const FieldPolynomial part = lagrangian.algebra().product(dirac_matrix({}, chirality), change);
    if (own.ket.has_value() == (chirality != Chirality::none) && !part.empty()) {
      variations.push_back({own, with_written_indices(part, 1, fields)});
    }
  }
}

Expansion with_quantum_fields(VertexTable rules, Derivation& derivation, std::size_t max_legs) {
  const Lagrangian& lagrangian = derivation.lagrangian;
  const QuantumFields quantum(derivation, rules.spectrum);
  const QuantumGaugeFixing fixing(derivation, quantum);
  FieldPolynomial sum = derivation.simplified(
      gauge_fixing_lagrangian(lagrangian.fixings, lagrangian) + fixing.terms() +
      fixing.with_sums(derivation.sum_in_particles(lagrangian.terms, false, max_legs)));
  sum.erase_if([&](const FieldTerm& term) { return !gives_vertex(term.first, max_legs); });
  drop_old_gauge(rules, derivation, nullptr);
  Expansion expansion{lagrangian.name, std::move(rules.parameters), quantum.spectrum(),
                      with_written_indices(sum, 0, quantum.spectrum())};
  for (const Field field : fixing.lagrangian().particles()) {
    if (const std::optional<FieldPolynomial> change = fixing.variation_of(field)) {
      add_variations(field, *change, fixing.lagrangian(), expansion.variations);
    }
  }
  return expansion;
}

} // namespace

Expansion derive_expansion(Derivation& derivation, const DeriveOptions& options) {
  const Lagrangian& lagrangian = derivation.lagrangian;
  if (options.gauge == GaugeChoice::background) {
    return with_quantum_fields(derive_rules(derivation, nullptr, options), derivation,
                               options.max_legs);
  }
  // The checks, the masses and the charges need no vertex.
  DeriveOptions quadratic = options;
  quadratic.max_legs = 2;
  VertexTable rules = derive_rules(derivation, nullptr, quadratic);
  FieldPolynomial sum =
      derivation.simplified(gauge_fixing_lagrangian(lagrangian.fixings, lagrangian) +
                            ghost_lagrangian(lagrangian.fixings, derivation.variation, lagrangian) +
                            derivation.sum_in_particles(lagrangian.terms, false, options.max_legs));
  sum = without_absent_partners(std::move(sum), lagrangian.fields);
  if (options.gauge == GaugeChoice::landau) {
    // (del.V)^2/xi has no limit: it becomes the constraint del.V = 0.
    sum = derivation.simplified(
        std::move(sum) -
        gauge_fixing_lagrangian(divergences_of(lagrangian.fixings, lagrangian.fields), lagrangian));
  }
  sum.erase_if([&](const FieldTerm& term) { return !gives_vertex(term.first, options.max_legs); });
  Expansion expansion{lagrangian.name, std::move(rules.parameters), std::move(rules.spectrum),
                      with_written_indices(sum, 0, lagrangian.fields)};
  for (const Field field : lagrangian.particles()) {
    const FieldPolynomial* change = derivation.variation.image(field);
    if (change != nullptr && !is_absent_partner(lagrangian.fields[field], lagrangian.fields)) {
      add_variations(field, without_absent_partners(*change, lagrangian.fields), lagrangian,
                     expansion.variations);
    }
  }
  return expansion;
}

} // namespace nlgf
