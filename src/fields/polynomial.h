#pragma once

#include "base/id_table.h"
#include "table/particle.h"

#include <vector>

namespace nlgf {

/// A Lorentz index. 0 is none; from `first_open_label` on it is open, below that contracted.
using LorentzLabel = std::uint8_t;
inline constexpr LorentzLabel first_open_label = 128;

/// A field in a monomial, with its Lorentz index and its derivatives.
struct FieldFactor {
  Field field;
  LorentzLabel lorentz = 0;
  InlineVector<LorentzLabel, limits::derivatives_per_field> derivatives;
  friend auto operator<=>(const FieldFactor&, const FieldFactor&) = default;
};

/// factors * bar(bra) gamma... projector ket.
///
/// The spinor of a field absorbs that field. So a `bra` that is an antiparticle is the usual
/// bar(psi), a `ket` that is a particle the usual psi, and the other two cases are charge
/// conjugates. Ghosts anticommute with each other and commute with spinors, which changes no
/// observable.
template <class Factor> struct MonomialOf {
  /// Bosons and ghosts, sorted, antighosts first.
  SmallVector<Factor, 4> factors;
  std::optional<Factor> bra;
  InlineVector<LorentzLabel, limits::gamma_matrices> gammas;
  Chirality chirality = Chirality::none;
  std::optional<Factor> ket;
  /// The order in the counterterms.
  std::uint8_t order = 0;

  [[nodiscard]] std::size_t field_count() const {
    return factors.size() + (bra ? 1U : 0U) + (ket ? 1U : 0U);
  }
  friend auto operator<=>(const MonomialOf&, const MonomialOf&) = default;
};

using FieldMonomial = MonomialOf<FieldFactor>;
using FieldTerm = std::pair<FieldMonomial, Expr>;

/// While a Lagrangian is expanded, the indices of its fields are not written in the monomials.
/// Those of factor k are `Index::leg(k, ...)`, and all else about them is in the coefficient:
/// x[i] is delta[i, leg] x[leg]. The spinors have positions of their own.
inline constexpr std::size_t bra_position = limits::legs;
inline constexpr std::size_t ket_position = limits::legs + 1;

/// Calls `visit` for each field of a monomial, with its position.
template <class Monomial, class Visit> void for_each_factor(Monomial& monomial, Visit&& visit) {
  if (monomial.bra) {
    visit(*monomial.bra, bra_position);
  }
  if (monomial.ket) {
    visit(*monomial.ket, ket_position);
  }
  std::size_t position = 0;
  for (auto& factor : monomial.factors) {
    visit(factor, position++);
  }
}

/// Calls `visit` for each Lorentz label of a monomial.
template <class Monomial, class Visit> void for_each_lorentz(Monomial& monomial, Visit&& visit) {
  for (auto& label : monomial.gammas) {
    visit(label);
  }
  for_each_factor(monomial, [&](auto& factor, std::size_t) {
    if (factor.lorentz != 0) {
      visit(factor.lorentz);
    }
    for (auto& label : factor.derivatives) {
      visit(label);
    }
  });
}

/// A polynomial in fields: each monomial once, and no coefficient zero. The order of its terms
/// means nothing; sort them to print them.
class FieldPolynomial {
public:
  FieldPolynomial() = default;
  FieldPolynomial(const FieldMonomial& monomial, const Expr& coefficient) {
    add(monomial, coefficient);
  }

  [[nodiscard]] auto begin() const { return terms_.begin(); }
  [[nodiscard]] auto end() const { return terms_.end(); }
  [[nodiscard]] std::size_t size() const { return terms_.size(); }
  [[nodiscard]] bool empty() const { return terms_.empty(); }

  void reserve(std::size_t count) { terms_.reserve(count); }
  void add(const FieldMonomial& monomial, const Expr& coefficient);
  void erase_if(FunctionRef<bool(const FieldTerm&)> test);
  /// Applies `change` to each coefficient.
  void transform(FunctionRef<Expr(const Expr&)> change);

  FieldPolynomial& operator+=(FieldPolynomial added);
  friend FieldPolynomial operator+(FieldPolynomial a, FieldPolynomial b) {
    return std::move(a += std::move(b));
  }
  friend FieldPolynomial operator-(FieldPolynomial polynomial);
  friend FieldPolynomial operator-(FieldPolynomial a, FieldPolynomial b) {
    return std::move(a += -std::move(b));
  }
  friend FieldPolynomial operator*(const Expr& factor, FieldPolynomial polynomial);
  friend bool operator==(const FieldPolynomial& a, const FieldPolynomial& b) {
    return (a - b).empty();
  }

private:
  void remove(std::size_t position);

  std::vector<FieldTerm> terms_;
  /// It holds all terms or none: a few are searched without it.
  IdTable positions_;
};

} // namespace nlgf
