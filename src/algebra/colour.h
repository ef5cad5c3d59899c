#pragma once

#include "algebra/expr.h"

namespace nlgf {

/// T^a_ij of SU(n), all from 1, with Tr T^a T^b = 1/2: half the Pauli or Gell-Mann matrices.
Expr generator_entry(int n, int a, int i, int j);

/// Whether T^a is imaginary, as T^2 is. It is the same for every n.
bool is_imaginary_generator(int a);

/// f^abc of SU(n), with [T^a, T^b] = i f^abc T^c.
Expr structure_constant_entry(int n, int a, int b, int c);

/// A symbolic tensor of SU(n).
Expr invariant_tensor(InvariantTensor tensor, int n, Index a, Index b, Index c);

/// The tensor that has this name in our own formats.
std::optional<InvariantTensor> tensor_named(std::string_view name);

Expr tensor_entry(InvariantTensor tensor, int n, int a, int b, int c);

/// The value of a product of tensors whose indices are all numbers or summed.
Expr colour_entry(const Expr& tensor);

/// a b^*, summed over the indices `colours`.
Expr colour_sum(const Expr& a, const Expr& b, const std::vector<Index>& colours);

} // namespace nlgf
