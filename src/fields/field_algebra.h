#pragma once

#include "algebra/parameters.h"
#include "fields/polynomial.h"

namespace nlgf {

/// The product of the deltas of each index of `a` with its counterpart in `b`.
Expr delta_product(const Indices& a, const Indices& b);

FieldPolynomial constant_polynomial(const Expr& value);
/// gamma[labels...] projector.
FieldPolynomial dirac_matrix(std::initializer_list<LorentzLabel> labels, Chirality chirality);
/// epsilon[labels], with epsilon_{0123} = 1.
FieldPolynomial levi_civita_tensor(const std::array<LorentzLabel, 4>& labels);
/// The value, if there are no fields or Dirac matrices.
std::optional<Expr> constant_value(const FieldPolynomial& polynomial);

FieldPolynomial summed_over(FieldPolynomial polynomial, const Indices& indices);
/// With each of the labels `from` replaced by that of `to`.
FieldPolynomial relabelled(FieldPolynomial polynomial, const Indices& from, const Indices& to);

/// The field of a monomial that has at most one, which is no bra; null if it has none.
inline const FieldFactor* only_factor(const FieldMonomial& monomial) {
  return monomial.ket ? &*monomial.ket
                      : (monomial.factors.empty() ? nullptr : monomial.factors.data());
}

/// Arithmetic on polynomials in the fields of a spectrum. An open Lorentz label that comes to stand
/// twice in a monomial is contracted.
class FieldAlgebra {
public:
  /// Products leave out what is beyond `highest_order` in the counterterms.
  FieldAlgebra(const Spectrum& spectrum, const ParameterTable& parameters, int highest_order = 0)
      : spectrum_(&spectrum), parameters_(&parameters), highest_order_(highest_order) {}

  [[nodiscard]] const Spectrum& spectrum() const { return *spectrum_; }
  /// A single field; a fermion is a ket. Only a vector uses `lorentz`.
  [[nodiscard]] FieldPolynomial field(Field field, const Indices& indices,
                                      LorentzLabel lorentz) const;
  [[nodiscard]] FieldPolynomial product(const FieldPolynomial& a, const FieldPolynomial& b) const;
  /// Sets `term` to the product; false if that is zero. With `spinors_reversed`, the spinor part of
  /// `right` stands first.
  [[nodiscard]] bool multiply(FieldTerm& term, const FieldTerm& left, const FieldTerm& right,
                              bool spinors_reversed = false) const;
  [[nodiscard]] FieldPolynomial derivative(const FieldPolynomial& polynomial,
                                           LorentzLabel label) const;
  /// The hermitian conjugate, which for an open spinor is its bar. Ghosts count as real.
  [[nodiscard]] FieldPolynomial adjoint(const FieldPolynomial& polynomial) const;
  /// For kets the charge conjugate, else the hermitian one.
  [[nodiscard]] FieldPolynomial conjugate(const FieldPolynomial& polynomial) const;
  [[nodiscard]] FieldPolynomial
  with_open_lorentz(const FieldPolynomial& polynomial,
                    FunctionRef<LorentzLabel(LorentzLabel)> rename) const;

private:
  using Positions = std::array<std::uint8_t, position_count>;

  /// Sorts the factors and numbers the contractions. Returns the sign, or 0 if the monomial
  /// vanishes, and where each factor went.
  int normalise(FieldMonomial& monomial, Positions& moved) const;
  [[nodiscard]] FieldMonomial with_conjugate_fields(FieldMonomial monomial) const;
  void add_normalised(FieldPolynomial& sum, FieldMonomial monomial, const Expr& coefficient) const;
  [[nodiscard]] Field conjugate_field(Field field) const;

  const Spectrum* spectrum_;
  const ParameterTable* parameters_;
  int highest_order_;
};

} // namespace nlgf
