#pragma once

#include "algebra/matrix.h"
#include "algebra/point.h"
#include "algebra/simplifier.h"
#include "fields/lagrangian.h"

namespace nlgf {

using ExprMatrix = Matrix<Expr>;
/// Some rows or columns of a matrix.
using Positions = std::vector<std::size_t>;

ExprMatrix unit_matrix(std::size_t size);
ExprMatrix submatrix(const ExprMatrix& m, const Positions& rows, const Positions& columns);
/// 0 to `size` - 1, without those of `left_out`.
Positions all_positions(std::size_t size, const Positions& left_out = {});

/// Formulas in the parameters of a Lagrangian whose spectrum is being derived, and the new
/// parameters that keep them short.
class SpectrumFormulas {
public:
  explicit SpectrumFormulas(Lagrangian& own) : lagrangian(own) {}

  Lagrangian& lagrangian;

  Expr simplify(const Expr& expr);
  [[nodiscard]] Expr conjugate(const Expr& expr) const {
    return lagrangian.parameters.conjugate(expr);
  }
  /// The series to its highest order, or to another. If the model is no series, `expr` itself.
  [[nodiscard]] Expr truncated(const Expr& expr, std::optional<int> highest = {}) const;
  /// For all inputs near the defaults, at tree level.
  bool is_zero(const Expr& expr);
  bool is_real(const Expr& expr) { return is_zero(expr - conjugate(expr)); }
  /// At the default numbers. An input that has none is random.
  Complex number(const Expr& expr);
  /// Whether it has a default number, and that is below 0.
  bool is_negative(const Expr& expr);
  /// A root of `square` with its squares taken out, positive at the default numbers.
  Expr root(const Expr& square);

  [[nodiscard]] ExprMatrix conjugate(ExprMatrix m) const;
  [[nodiscard]] ExprMatrix adjoint(const ExprMatrix& m) const;
  ExprMatrix product(const ExprMatrix& a, const ExprMatrix& b);
  /// Nothing if the matrix is singular.
  std::optional<ExprMatrix> inverse(const ExprMatrix& m);

  /// `wanted`, or the like if that is taken.
  [[nodiscard]] std::string free_name(const std::string& wanted) const;
  /// Declares a derived parameter, or gives its formula to one that was declared without a value.
  void define(Parameter parameter, const std::vector<IndexDomain>& indices, const Place& place);
  Expr define(const std::string& name, const Expr& value, const std::string& description,
              const Place& place);
  /// `value` if it is a plain product, and else a new parameter with a name like `wanted`.
  Expr abbreviate(const std::string& wanted, const Expr& value, const std::string& description,
                  const Place& place);
  /// Parameters for both, which are those of the model if it has them.
  std::pair<Expr, Expr> sine_and_cosine(const Expr& angle, const std::string& stem,
                                        const Place& place);
  /// To be called when the meaning of a parameter has changed.
  void forget();

private:
  NumericPoint& near_defaults();

  std::optional<Simplifier> simplifier_;
  std::optional<NumericPoint> near_defaults_;
  std::optional<NumericPoint> defaults_;
};

} // namespace nlgf
