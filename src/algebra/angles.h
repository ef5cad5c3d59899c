#pragma once

#include "algebra/zero_test.h"

namespace nlgf {

/// Shortens polynomials in the parameters that are sines and cosines.
///
/// It finds them by value: pairs with s^2 + c^2 = 1, and abbreviations for their tangents, double
/// angles, sums and differences.
class Angles {
public:
  Angles(const ParameterTable& parameters, ZeroTest& zero_test);

  /// Whether the atom is the sine or the cosine of a pair.
  [[nodiscard]] bool is_basic(AtomId id) const;
  /// An abbreviation in terms of the pairs; null for any other atom.
  [[nodiscard]] const Expr* meaning(AtomId id) const;
  /// The short form of a Laurent polynomial in basic atoms.
  Expr shorten(const Expr& polynomial);

private:
  struct Pair {
    AtomId sine;
    AtomId cosine;
  };
  struct Abbreviation {
    AtomId name;
    Expr value;
  };

  [[nodiscard]] std::vector<Expr> abbreviated_values() const;
  [[nodiscard]] Expr with_abbreviations(Expr homogeneous) const;
  [[nodiscard]] Expr with_tangents(Expr polynomial) const;
  [[nodiscard]] Expr shortest(const Expr& polynomial) const;

  std::vector<Pair> pairs_;
  std::vector<Abbreviation> abbreviations_;
  Memo<Expr, Expr> answers_;
};

} // namespace nlgf
