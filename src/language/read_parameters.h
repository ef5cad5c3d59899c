#pragma once

#include "language/evaluator.h"

namespace nlgf {

/// Evaluates a `parameter`, `tadpole` or `solve` statement into the table of the reader.
Signature read_parameter(const Declaration& declaration, ModelReader& reader);

/// The index number `slot` of a declaration: `Type`, `i: Type`, `1..n` or `i: 1..n`.
FormalIndex declared_index(const Node& node, std::size_t slot, ModelReader& reader);

/// Evaluates the `diagonalise` and `relation` statements.
void read_relations(ModelReader& reader);

/// The indices that `node` puts on a parameter, as the formal indices of leg 0. Those that it
/// leaves out take the names of their types. `pattern` receives all of them, and the numbers too.
std::vector<FormalIndex> formal_indices_on(const Node& node, const Signature& signature,
                                           const ModelReader& reader, Indices& pattern);

/// The parameter that a node names.
const Signature& parameter_in(const Node& node, ModelReader& reader);

} // namespace nlgf
