#pragma once

#include "derive/spectrum/formulas.h"

namespace nlgf {

/// Directions in the space of fields that are known to be particles, before anything is
/// diagonalised: massless ones, Goldstone bosons, and those whose mass is an input.
struct KnownDirections {
  /// The places that they take.
  Positions places;
  /// One for each place. They are linearly independent.
  std::vector<Column<Expr>> vectors;
  /// As many rows C, such that C x = 0 for each x that is orthogonal to all of them.
  ExprMatrix constraints;
  /// The lengths that they are expected to have, if any.
  std::vector<Expr> lengths;
};

/// The solutions of `matrix` x = 0 that are 1 in one of the `places`, and 0 in the others. Nothing
/// unless these are all the solutions.
std::optional<KnownDirections> null_directions(const ExprMatrix& matrix, const Positions& places,
                                               const ExprMatrix& metric,
                                               SpectrumFormulas& formulas);

/// Names for the lengths of the columns, and for errors.
struct FrameNames {
  std::vector<std::string> fields;
  std::vector<std::string> particles;
  Place place;
};

/// A matrix B with B^dagger metric B = 1, by Gram and Schmidt. It has the `known` directions in
/// their places, and each other column is near the field of its place.
ExprMatrix orthonormal_frame(const ExprMatrix& metric, const KnownDirections& known,
                             const FrameNames& names, SpectrumFormulas& formulas);

/// The sets of `places` that entries of the matrix connect.
std::vector<Positions> connected_sets(const ExprMatrix& matrix, const Positions& places,
                                      SpectrumFormulas& formulas);

/// Gives each row of `overlaps` a column of its own, the largest overlaps first.
Positions nearest_columns(const Matrix<double>& overlaps);

} // namespace nlgf
