#pragma once

// What GiNaC does for coefficients: derivatives, common divisors, determinants and inverse
// matrices.

#include "algebra/expr.h"

namespace nlgf {

/// The derivative of a function atom by its argument. `uv` counts as the identity.
Expr derivative_of_function(const Atom& function, int times = 1);

/// a/b with common polynomial factors cancelled, unless they are too long for that to be quick.
Expr cancelled_ratio(const Expr& a, const Expr& b);

Expr determinant(const std::vector<std::vector<Expr>>& rows);

/// Nothing if the square matrix is singular. GiNaC does not know the relations among the
/// parameters, so each numerator and denominator goes through `simplify`.
std::optional<std::vector<std::vector<Expr>>>
inverse_matrix(const std::vector<std::vector<Expr>>& rows, FunctionRef<Expr(const Expr&)> simplify);

} // namespace nlgf
