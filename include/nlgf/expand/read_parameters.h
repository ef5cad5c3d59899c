#pragma once

#include "nlgf/expand/evaluator.h"

namespace nlgf {

/// Evaluates a `parameter` or `tadpole` statement into the table of the theory.
Signature read_parameter(const Declaration& declaration, Theory& theory);

/// The index number `slot` of a declaration: `Type`, `i: Type`, `1..n` or `i: 1..n`.
FormalIndex declared_index(const Node& node, std::size_t slot, Theory& theory);

/// Evaluates the `diagonalise` and `relation` statements.
void read_relations(Theory& theory);

/// The indices that `node` puts on a parameter, as the formal indices of leg 0. Those that it
/// leaves out take the names of their types. `pattern` receives all of them, and the numbers too.
std::vector<FormalIndex> formal_indices_on(const Node& node, const Signature& signature,
                                           const Theory& theory, Indices& pattern);

/// The parameter that a node names.
const Signature& parameter_in(const Node& node, Theory& theory);

} // namespace nlgf
