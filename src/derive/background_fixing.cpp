// With delta_c the gauge variation of the background by the parameters c, and q the quantum fields,
//
//   c.G = -V_q^mu delta_c(V_mu) + xi S_q delta_c(S),
//
// summed over the real components of the gauge fields V and the scalars S. So G = 0 says that q is
// orthogonal to the gauge orbit of the background (DeWitt, Phys. Rev. 162 (1967) 1195). For a
// doublet this is D_mu V_q^mu + i g xi (phi^dagger T phi_q - phi_q^dagger T phi), as in Denner,
// Dittmaier and Weiglein. The sums are those over particles, in which the kinetic terms are
// canonical. That takes care of kinetic mixing, and a vev or a Stueckelberg mass is the part of
// delta_c(S) that has no field.

#include "derive/background_fixing.h"

#include "derive/background_parameters.h"
#include "derive/gauge_fixing.h"
#include "fields/vertices.h"

#include <algorithm>

namespace nlgf {
namespace {

/// What multiplies `ghost` with these indices, if no derivative acts on it.
FieldPolynomial coefficient_of_ghost(const FieldPolynomial& polynomial, Field ghost,
                                     const Indices& indices, const FieldAlgebra& algebra) {
  const Expr deltas = delta_product(formal_indices(ghost, algebra.spectrum()), indices);
  FieldMap derivative(
      algebra,
      [&](Field field) {
        return field == ghost ? std::optional(constant_polynomial(deltas)) : std::nullopt;
      },
      FieldMap::Conjugates::separate);
  return derivative.derive(polynomial);
}

} // namespace

QuantumGaugeFixing::QuantumGaugeFixing(Derivation& derivation, const QuantumFields& quantum)
    : derivation_(derivation), quantum_(quantum) {
  split_.parameters = derivation.lagrangian.parameters;
  split_.fields = quantum.spectrum();
  split_.particle_count = split_.fields.particles.size();
  const FieldAlgebra algebra = split_.algebra();

  const FieldPolynomial of_vectors = overlap_with_variation(ParticleKind::vector);
  const FieldPolynomial of_scalars = overlap_with_variation(ParticleKind::scalar);
  expect_invariant_norm(of_vectors + of_scalars);
  const FieldPolynomial overlap = quantum_xi() * of_scalars - of_vectors;
  for (const GaugeFixing& rxi : derivation.lagrangian.fixings) {
    const Field vector = quantum.partner(rxi.vector).value();
    const Indices indices = fixing_indices(vector, split_.fields);
    // -V_q.del(c) is c del.V_q.
    const FieldPolynomial divergence =
        algebra.derivative(algebra.field(vector, indices, formal_lorentz), formal_lorentz);
    const Field ghost = ghost_of(split_.fields.conjugate(vector), split_.fields);
    split_.fixings.push_back(
        {vector, rxi.place,
         derivation.simplified(divergence + coefficient_of_ghost(overlap, ghost, indices, algebra)),
         quantum_xi()});
    expect_rxi_part(split_.fixings.back(), rxi);
  }
}

FieldPolynomial QuantumGaugeFixing::overlap_with_variation(ParticleKind kind) const {
  const FieldAlgebra algebra = split_.algebra();
  FieldPolynomial sum;
  for (const auto& [background, quantum] : quantum_.partners()) {
    if (split_.fields[background].kind != kind) {
      continue;
    }
    const FieldPolynomial change =
        derivation_.lagrangian.without_tadpoles(*derivation_.variation.image(background));
    const FieldPolynomial own =
        summed_over(algebra.product(algebra.conjugate(split_.formal_field(quantum)), change),
                    formal_indices(background, split_.fields));
    sum += own;
    if (!split_.fields[background].self_conjugate) {
      sum += algebra.conjugate(own);
    }
  }
  return sum;
}

FieldPolynomial QuantumGaugeFixing::as_background(const FieldPolynomial& polynomial) const {
  std::map<Field, FieldPolynomial> images;
  for (const auto& [background, quantum] : quantum_.partners()) {
    images[quantum] = split_.formal_field(background);
  }
  FieldMap to_background(split_.algebra(), [&](Field field) {
    const auto found = images.find(field);
    return found == images.end() ? std::nullopt : std::optional(found->second);
  });
  return to_background.substitute(polynomial);
}

/// G is covariant if gauge transformations rotate the particles. They do not if an operator of a
/// higher dimension adds to the kinetic terms, and the fields are rescaled to make up for that.
void QuantumGaugeFixing::expect_invariant_norm(const FieldPolynomial& overlap) const {
  constexpr std::size_t ghost_and_two_fields = 3;
  FieldPolynomial change = as_background(overlap);
  change.erase_if(
      [](const FieldTerm& term) { return term.first.field_count() != ghost_and_two_fields; });
  if (const auto term =
          remainder_of(change, Vanishing::pointwise, split_.fields, derivation_.simplifier)) {
    throw Unsupported("--gauge background needs gauge-invariant kinetic terms, but the sum of the "
                      "squared particles varies by " +
                          *term,
                      {}, "the members of a multiplet must be normalised alike");
  }
}

/// Without a background G must be the R_xi function, for the propagators to be those of the table.
void QuantumGaugeFixing::expect_rxi_part(const GaugeFixing& derived, const GaugeFixing& rxi) const {
  FieldPolynomial linear = derived.function;
  linear.erase_if([](const FieldTerm& term) { return term.first.field_count() != 1; });
  linear.transform([](const Expr& coefficient) {
    return substitute(coefficient, [](const Atom& found) {
      return &found == &atom(*quantum_xi().to_atom()) ? std::optional(background_xi())
                                                      : std::nullopt;
    });
  });
  Simplifier& simplifier = derivation_.simplifier;
  for (const auto& [monomial, difference] : as_background(linear) - rxi.function) {
    if (!simplifier.is_zero_near_defaults(difference) &&
        !simplifier.is_zero_in_mass_basis(difference)) {
      throw Unsupported("--gauge background cannot fix the gauge of '" +
                            split_.fields.name(rxi.vector) + "': its mixing with '" +
                            split_.fields.name(monomial.factors.front().field) +
                            "' is not that of the gauge variations",
                        rxi.place);
    }
  }
}

FieldPolynomial QuantumGaugeFixing::with_sums(const FieldPolynomial& polynomial) const {
  FieldMap to_sums(split_.algebra(), [&](Field field) -> std::optional<FieldPolynomial> {
    const std::optional<Field> quantum = quantum_.partner(field);
    if (!quantum) {
      return std::nullopt;
    }
    return split_.formal_field(field) + split_.formal_field(*quantum);
  });
  return to_sums.substitute(polynomial);
}

std::optional<FieldPolynomial> QuantumGaugeFixing::variation_of(Field field) const {
  if (quantum_.partner(field)) {
    return std::nullopt;
  }
  for (const auto& [background, quantum] : quantum_.partners()) {
    if (quantum == field) {
      field = background;
    }
  }
  const FieldPolynomial* change = derivation_.variation.image(field);
  return change == nullptr
             ? std::nullopt
             : std::optional(with_sums(derivation_.lagrangian.without_tadpoles(*change)));
}

FieldPolynomial QuantumGaugeFixing::terms() const {
  FieldMap variation(split_.algebra(), [&](Field field) { return variation_of(field); });
  return gauge_fixing_lagrangian(split_.fixings, split_) +
         ghost_lagrangian(split_.fixings, variation, split_);
}

} // namespace nlgf
