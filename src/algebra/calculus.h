#pragma once

// What GiNaC does for coefficients: derivatives, common divisors and inverse matrices.

#include "algebra/expr.h"

namespace nlgf {

/// The derivative of a function atom by its argument. That of `uv` counts as 1.
Expr derivative_of_function(const Atom& function);

/// a/b with common polynomial factors cancelled, unless they are too long for that to be quick.
Expr cancelled_ratio(const Expr& a, const Expr& b);

/// Nothing if the square matrix is singular for all values of its atoms.
std::optional<std::vector<std::vector<Expr>>>
inverse_matrix(const std::vector<std::vector<Expr>>& rows);

} // namespace nlgf
