#pragma once

#include "algebra/simplifier.h"
#include "fields/expansion.h"

namespace nlgf {

/// Adds up the terms that differ only in the names of contracted Lorentz indices and the order of
/// like bosons, and drops those that cancel.
WrittenPolynomial with_like_terms_joined(const WrittenPolynomial& polynomial,
                                         Simplifier& simplifier);

/// Carries out the deltas in front of each term, so that one index stands on both fields.
void contract_deltas(WrittenPolynomial& terms);

/// Left and right with the same coefficient need no projector.
void join_chiralities(WrittenPolynomial& terms);

} // namespace nlgf
