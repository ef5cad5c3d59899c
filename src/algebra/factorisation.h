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
/// Where that would make it long, there is one part for each set of denominators instead. Each
/// numerator goes through `simplify` first, and only a short one is factored.
std::vector<Factorisation> factorised(const Expr& sum, FunctionRef<Expr(const Expr&)> simplify);

} // namespace nlgf
