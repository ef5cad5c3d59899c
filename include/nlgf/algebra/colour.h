#pragma once

#include "nlgf/algebra/expr.h"

namespace nlgf {

/// T^a_ij of SU(n), all from 1, with Tr T^a T^b = 1/2: half the Pauli or Gell-Mann matrices.
Expr generator_entry(int n, int a, int i, int j);

/// f^abc of SU(n), with [T^a, T^b] = i f^abc T^c.
Expr structure_constant_entry(int n, int a, int b, int c);

} // namespace nlgf
