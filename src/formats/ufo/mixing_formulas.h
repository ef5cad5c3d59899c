#pragma once

#include "algebra/matrix.h"
#include "algebra/point.h"
#include "formats/ufo/parameter_file.h"

namespace nlgf::ufo {

/// Larger mass matrices are diagonalised numerically, at the default inputs.
inline constexpr std::size_t largest_matrix_in_closed_form = 2;

/// A `Diagonalisation` with all indices fixed.
struct MassMatrix {
  Diagonalisation::Kind kind = Diagonalisation::Kind::hermitian;
  Matrix<Expr> entries;
  bool real_mixing = false;
  /// The start of the names of intermediate results.
  std::string stem;
};

/// Python formulas for the masses and mixing matrices of a 1 x 1 or 2 x 2 matrix, in the
/// conventions of `diagonalise`. `python` translates an expression. Intermediate results are
/// declared in `file`.
MassBasis<std::string> mixing_formulas(const MassMatrix& matrix, const ParameterTable& parameters,
                                       FunctionRef<std::string(const Expr&)> python,
                                       ParameterFile& file);

} // namespace nlgf::ufo
