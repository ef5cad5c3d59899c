#pragma once

#include "nlgf/algebra/point.h"

namespace nlgf {

template <class Number> using Matrix = std::vector<std::vector<Number>>;

template <class Number> struct MassBasis {
  std::vector<Number> masses;
  /// U, and for the general kind V.
  std::vector<Matrix<Number>> mixings;
};

/// Solves a `Diagonalisation`. Nothing if a mass is not real, which among residues is the rule.
/// With `real`, a real matrix gets real mixings.
template <class Number>
std::optional<MassBasis<Number>> diagonalise(Diagonalisation::Kind kind,
                                             const Matrix<Number>& matrix, bool real);

Matrix<ExactComplex> random_unitary(std::size_t size, std::uint64_t seed, bool real);

/// A random number of modulus 1.
ExactComplex random_phase(std::uint64_t seed);

} // namespace nlgf
