#pragma once

// Mass matrices and unitary matrices in multi-precision.

#include "algebra/matrix.h"
#include "algebra/parameters.h"
#include "algebra/precise.h"

namespace nlgf {

/// Solves a `Diagonalisation`. Throws the end of a sentence about the matrix if it has no solution.
///
/// The masses ascend. The pivot of a row is its first entry of the largest modulus. It is positive
/// in the last mixing matrix; for the symmetric kind, where only a sign is free, its real part is,
/// or else its imaginary part. With `real`, the mixings must be real.
MassBasis<Precise> diagonalise(Diagonalisation::Kind kind, const Matrix<Precise>& matrix,
                               bool real);

/// By the method of Gram and Schmidt, which keeps the sign of a real determinant.
Matrix<Precise> with_orthonormal_rows(const Matrix<Precise>& matrix);

} // namespace nlgf
