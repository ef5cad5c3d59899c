#pragma once

#include "algebra/parameters.h"

namespace nlgf {

/// Replaces sum_n U[a,n] conj(U[b,n]) by delta[a,b], and likewise for columns and for orthogonal
/// matrices, whether the sum is an index or is written out.
Expr with_unitarity(const Expr& expr, const ParameterTable& parameters);

} // namespace nlgf
