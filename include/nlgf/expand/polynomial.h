#pragma once

#include "nlgf/model/particle.h"

#include <unordered_map>
#include <vector>

namespace nlgf {

/// A Lorentz index. 0 is none; from `first_open_label` on it is open, below that contracted.
using LorentzLabel = std::uint8_t;
inline constexpr LorentzLabel first_open_label = 128;

/// A field in a monomial, with its derivatives and indices.
struct FieldFactor {
  Field field;
  LorentzLabel lorentz = 0;
  InlineVector<LorentzLabel, limits::derivatives_per_field> derivatives;
  /// Labels of role `leg` are summed over the whole monomial, its coefficient included.
  InlineVector<Index, limits::indices_per_field> indices;
  friend auto operator<=>(const FieldFactor&, const FieldFactor&) = default;
};

/// factors * bar(bra) gamma... projector ket.
///
/// The spinor of a field absorbs that field. So a `bra` that is an antiparticle is the usual
/// bar(psi), a `ket` that is a particle the usual psi, and the other two cases are charge
/// conjugates. Ghosts anticommute with each other and commute with spinors, which changes no
/// observable.
struct FieldMonomial {
  /// Bosons and ghosts, sorted, antighosts first.
  std::vector<FieldFactor> factors;
  std::optional<FieldFactor> bra;
  InlineVector<LorentzLabel, limits::gamma_matrices> gammas;
  Chirality chirality = Chirality::none;
  std::optional<FieldFactor> ket;
  /// The order in the counterterms.
  std::uint8_t order = 0;

  [[nodiscard]] std::size_t field_count() const {
    return factors.size() + (bra ? 1U : 0U) + (ket ? 1U : 0U);
  }
  friend auto operator<=>(const FieldMonomial&, const FieldMonomial&) = default;
};

struct FieldMonomialHash {
  std::size_t operator()(const FieldMonomial& monomial) const;
};

/// A polynomial in fields: the coefficient of each monomial. It has no order; sort it to print it.
using FieldPolynomial = std::unordered_map<FieldMonomial, Expr, FieldMonomialHash>;

} // namespace nlgf
