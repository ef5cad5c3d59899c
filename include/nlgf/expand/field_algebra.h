#pragma once

#include "nlgf/algebra/parameters.h"
#include "nlgf/expand/polynomial.h"

namespace nlgf {

/// While a Lagrangian is expanded, the indices of its fields are not written in the monomials.
/// Those of factor k are `Index::leg(k, ...)`, and all else about them is in the coefficient:
/// x[i] is delta[i, leg] x[leg]. The spinors have positions of their own.
inline constexpr std::size_t bra_position = limits::legs;
inline constexpr std::size_t ket_position = limits::legs + 1;

using FieldTerm = std::pair<FieldMonomial, Expr>;

/// The product of the deltas of each index of `a` with its counterpart in `b`.
Expr delta_product(const Indices& a, const Indices& b);

FieldPolynomial constant_polynomial(const Expr& value);
/// gamma[labels...] projector.
FieldPolynomial dirac_matrix(std::initializer_list<LorentzLabel> labels, Chirality chirality);
/// The value, if there are no fields or Dirac matrices.
std::optional<Expr> constant_value(const FieldPolynomial& polynomial);

void add_term(FieldPolynomial& sum, FieldMonomial monomial, Expr coefficient);
FieldPolynomial& operator+=(FieldPolynomial& sum, FieldPolynomial added);
FieldPolynomial operator+(FieldPolynomial a, FieldPolynomial b);
FieldPolynomial operator*(const Expr& factor, FieldPolynomial polynomial);
FieldPolynomial with_coefficients(FieldPolynomial polynomial,
                                  const std::function<Expr(const Expr&)>& change);
FieldPolynomial summed_over(FieldPolynomial polynomial, const Indices& indices);
/// With each of the labels `from` replaced by that of `to`.
FieldPolynomial relabelled(FieldPolynomial polynomial, const Indices& from, const Indices& to);

/// The field of a monomial that has at most one, which is no bra; null if it has none.
inline const FieldFactor* only_factor(const FieldMonomial& monomial) {
  return monomial.ket ? &*monomial.ket
                      : (monomial.factors.empty() ? nullptr : monomial.factors.data());
}

/// Calls `visit` for each field of a monomial, with its position.
template <class Monomial, class Visit> void for_each_factor(Monomial& monomial, Visit&& visit) {
  if (monomial.bra) {
    visit(*monomial.bra, bra_position);
  }
  if (monomial.ket) {
    visit(*monomial.ket, ket_position);
  }
  for (std::size_t k = 0; k < monomial.factors.size(); ++k) {
    visit(monomial.factors[k], k);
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

/// Arithmetic on polynomials in the fields of a spectrum. An open Lorentz label that comes to stand
/// twice in a monomial is contracted.
class FieldAlgebra {
public:
  FieldAlgebra(const Spectrum& spectrum, const ParameterTable& parameters)
      : spectrum_(&spectrum), parameters_(&parameters) {}

  [[nodiscard]] const Spectrum& spectrum() const { return *spectrum_; }
  /// A single field; a fermion is a ket. Only a vector uses `lorentz`.
  [[nodiscard]] FieldPolynomial field(Field field, const Indices& indices,
                                      LorentzLabel lorentz) const;
  [[nodiscard]] FieldPolynomial product(const FieldPolynomial& a, const FieldPolynomial& b) const;
  /// a b; with `spinors_reversed`, the spinor part of b stands left of that of a.
  [[nodiscard]] std::optional<FieldTerm> product(const FieldMonomial& a, const Expr& x,
                                                 const FieldMonomial& b, const Expr& y,
                                                 bool spinors_reversed = false) const;
  [[nodiscard]] FieldPolynomial derivative(const FieldPolynomial& polynomial,
                                           LorentzLabel label) const;
  /// The hermitian conjugate, which for an open spinor is its bar. Ghosts count as real.
  [[nodiscard]] FieldPolynomial adjoint(const FieldPolynomial& polynomial) const;
  /// For kets the charge conjugate, else the hermitian one.
  [[nodiscard]] FieldPolynomial conjugate(const FieldPolynomial& polynomial) const;
  [[nodiscard]] FieldPolynomial
  with_open_lorentz(const FieldPolynomial& polynomial,
                    const std::function<LorentzLabel(LorentzLabel)>& rename) const;

  /// Products drop what is of a higher order in the counterterms.
  std::uint8_t highest_order = 0;

private:
  using Positions = std::array<std::uint8_t, 2 * limits::legs>;

  /// Sorts the factors and numbers the contractions. Returns the sign, and where each factor went.
  int normalise(FieldMonomial& monomial, Positions& moved) const;
  void add_normalised(FieldPolynomial& sum, FieldMonomial monomial, const Expr& coefficient) const;
  [[nodiscard]] Field conjugate_field(Field field) const;

  const Spectrum* spectrum_;
  const ParameterTable* parameters_;
};

} // namespace nlgf
