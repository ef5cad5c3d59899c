#pragma once

#include "algebra/expr.h"

namespace nlgf {

/// Steps `values` through all choices of 1..range for the labels. False after the last.
bool next_index_values(std::span<const Index> labels, std::span<int> values);

/// How many choices there are. Throws if they are too many to go through.
std::size_t count_index_values(std::span<const Index> labels);

/// Calls `visit` for each value of the indices of an atom.
void for_each_entry(AtomId id, const std::function<void(AtomId)>& visit);

/// The values of the indices of legs 0 and 1, by `Index::id`, with which the atom `target` is
/// `asked`. Nothing if it never is.
std::optional<std::vector<int>> formal_values_for(const Expr& target, const Atom& asked);

} // namespace nlgf
