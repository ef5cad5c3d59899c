#pragma once

#include "nlgf/expand/theory.h"

namespace nlgf {

/// A part of the gauge-invariant Lagrangian, in the components of the multiplets.
struct LagrangianTerm {
  /// Such as "term yukawa".
  std::string name;
  Place place;
  FieldPolynomial value;
};

/// The `term` statements, and what follows from the superfields.
std::vector<LagrangianTerm> read_terms(Theory& theory);

/// F terms, D terms, and Yukawa and gaugino couplings.
std::vector<LagrangianTerm> supersymmetric_terms(Theory& theory);

/// The gauge-fixing function G of a vector field. It adds -G^2/(2 xi), or -|G|^2/xi.
struct GaugeFixing {
  Field vector;
  Place place;
  /// In particles, with the formal indices of `vector` from `fixing_indices`.
  FieldPolynomial function;
  Expr xi;
};

Indices fixing_indices(Field vector, const Spectrum& spectrum);

/// One for each vector field. It tells the spectrum which scalars are Goldstone bosons, and each
/// xi.
std::vector<GaugeFixing> read_gauge_fixing(Theory& theory);

/// Each function, and the conjugate of each complex one.
std::vector<GaugeFixing> with_conjugates(const std::vector<GaugeFixing>& fixings,
                                         const Theory& theory);

FieldPolynomial gauge_fixing_lagrangian(const std::vector<GaugeFixing>& fixings, Theory& theory);

/// -antighost delta(G), where `variation` gives the delta of each particle.
FieldPolynomial ghost_lagrangian(const std::vector<GaugeFixing>& fixings, FieldMap& variation,
                                 Theory& theory);

} // namespace nlgf
