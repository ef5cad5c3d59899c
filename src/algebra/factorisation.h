#pragma once

#include "algebra/expr.h"

namespace nlgf {

/// A monomial times powers of polynomials.
struct Factorisation {
  Expr monomial;
  std::vector<std::pair<Expr, int>> factors;
};

/// With what the terms of a factor have in common in the monomial, and in a fixed order.
Factorisation normalised(const Factorisation& product);

/// Brings a sum over a common denominator, cancels, and factors over the rationals, with GiNaC.
/// `simplify` is applied to the numerator first. A long numerator only loses the factors that the
/// denominator has. The result is normalised.
Factorisation factorised(const Expr& sum, FunctionRef<Expr(const Expr&)> simplify);

} // namespace nlgf
