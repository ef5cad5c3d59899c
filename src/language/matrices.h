#pragma once

#include "language/tensor.h"

/// Tensors as matrices, rows and columns. Their implicit slots are marked `of_matrix`, and are
/// contracted by position and not by group. The left slot stands before the right one.
namespace nlgf {

using ConstantMatrix = std::vector<std::vector<Expr>>;

/// Whether it is a matrix, or a row or a column that is multiplied by position.
bool has_matrix_slots(const Tensor& tensor);
/// Whether it has both a left and a right slot.
bool is_matrix(const Tensor& tensor);
/// The positions of the slots without a name.
std::vector<std::size_t> implicit_slots(const Tensor& tensor);
/// Such as "a 2 x 3 matrix" or "a number".
std::string shape_of(const Tensor& tensor);

/// Marks one implicit slot as that of a row or a column, and two as those of a matrix.
Tensor as_matrix(Tensor tensor);
Tensor matrix_of(const ConstantMatrix& entries);
/// Exchanges left and right, without conjugation.
Tensor transposed_matrix(Tensor tensor);
Tensor matrix_trace(const Tensor& matrix);
/// The entries of a matrix, a row or a column, by rows.
std::vector<std::vector<Tensor>> entries_of(const Tensor& tensor);

/// A part of a block matrix, and where it is written.
struct Block {
  Tensor value;
  Place place;
};

/// A number among the blocks is that multiple of the unit matrix. A result of several entries in
/// one row or column is a row or a column.
Tensor block_matrix(const std::vector<std::vector<Block>>& rows);

/// The slots of `a` and `b` that their product as matrices contracts. None for a column times a
/// row, and where one is a number. Throws if the shapes do not fit.
std::optional<std::pair<std::size_t, std::size_t>> inner_slots(const Tensor& a, const Tensor& b);
/// Makes two terms of a sum matrices of one shape, or throws. A number becomes a multiple of 1.
void match_shapes(Tensor& a, Tensor& b);

} // namespace nlgf
