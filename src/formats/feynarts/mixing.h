#pragma once

#include "table/table.h"

namespace nlgf::feynarts {

/// A coefficient of a coupling of `legs`, with delta[s1, s2] written as the sum over k of
/// U*[s1, k] U[s2, k] in each term that depends on another index of those legs. U is the matrix
/// that diagonalises their masses.
///
/// FV.mod widens that matrix to mix the generations too. It can then no longer be taken past a
/// fermion mass, so unitarity must not have been used there.
Expr with_mixing_written_out(const Expr& coefficient, const std::vector<Field>& legs,
                             const VertexTable& table);

} // namespace nlgf::feynarts
