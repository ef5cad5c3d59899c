#pragma once

// Mass matrices and unitary matrices modulo a prime.

#include "algebra/matrix.h"
#include "algebra/modular.h"
#include "algebra/parameters.h"

namespace nlgf {

/// Solves a `Diagonalisation`. Nothing unless all masses exist and differ, which among residues is
/// rare. With `real`, the mixings must be real.
std::optional<MassBasis<ExactComplex>> diagonalise(Diagonalisation::Kind kind,
                                                   const Matrix<ExactComplex>& matrix, bool real);

/// One in about how many random matrices like this one has a solution. Infinite if none has.
double odds_of_solution(Diagonalisation::Kind kind, const Matrix<ExactComplex>& matrix, bool real);

/// A real one has the determinant 1.
Matrix<ExactComplex> random_unitary(std::size_t size, std::uint64_t seed, bool real);

/// A random number of modulus 1.
ExactComplex random_phase(std::uint64_t seed);

} // namespace nlgf
