#pragma once

#include "language/matrices.h"
#include "language/parser.h"

namespace nlgf {

/// T^a_ij as [a][i][j].
using Generators = std::vector<ConstantMatrix>;

/// An irreducible representation of an SU(N) whose generators are written out.
struct Irrep {
  Generators generators;
  Slot slot;
};

/// The spin matrices, with T^3 = diag(j, j - 1, ..., -j) and the phases of Condon and Shortley.
Generators spin_generators(int size);

/// What `adjoint`, a dimension, or minus a dimension for the conjugate stands for.
Irrep irrep_in(const Node& node, const Group& group);

/// The traceless matrices B_k with Tr(B_k^dagger B_l) = delta_kl for which the sum of x_k B_k
/// transforms as U M U^dagger. x has the slot `adjoint`: Cartesian if it is real, else spin 1.
std::vector<ConstantMatrix> traceless_basis(const Slot& adjoint);

} // namespace nlgf
