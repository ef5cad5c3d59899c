#pragma once

#include "nlgf/algebra/simplifier.h"
#include "nlgf/expand/polynomial.h"

#include <map>

namespace nlgf {

using FieldTerms = std::map<FieldMonomial, Expr>;

/// Adds up the terms that differ only in the names of contracted Lorentz indices and the order of
/// like bosons, and drops those that cancel.
FieldTerms with_like_terms_joined(const FieldPolynomial& polynomial, Simplifier& simplifier);

/// Carries out the deltas in front of each term, so that one index stands on both fields.
void contract_deltas(FieldTerms& terms);

/// Left and right with the same coefficient need no projector.
void join_chiralities(FieldTerms& terms);

} // namespace nlgf
