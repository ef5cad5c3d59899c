#pragma once

#include "algebra/parameters.h"

namespace nlgf {

/// The value of `expr` at the default numbers: exact if it is a fraction, else to 16 digits.
/// Nothing if it has no value.
std::optional<Expr> at_defaults(const Expr& expr, const ParameterTable& parameters);

/// Likewise, and nothing unless it is real.
std::optional<Rational> default_number(const Expr& expr, const ParameterTable& parameters);

/// The largest entry of U U^dagger - 1 at the default numbers, or the largest imaginary part in
/// an orthogonal matrix. 0 if an entry has no value.
double departure_from_unitarity(const Parameter& matrix, const ParameterTable& parameters);

} // namespace nlgf
