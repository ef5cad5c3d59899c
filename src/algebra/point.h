#pragma once

#include "algebra/modular.h"
#include "algebra/parameters.h"

#include <complex>
#include <memory>

namespace nlgf {

using Complex = std::complex<double>;

/// Where a numerical point takes its inputs.
enum class Inputs : std::uint8_t {
  /// The default numbers. An input that has none throws.
  defaults,
  /// Random numbers so near the defaults that each root keeps its branch. An input without a
  /// default is random. Throws where a parameter that should be real is not.
  near_defaults,
  /// Likewise, but at any distance. Only the sign of a positive input is kept.
  anywhere,
};

struct PointOptions {
  std::uint64_t seed = 1;
  /// Whether mixing matrices and their masses follow from their mass matrix, as an amplitude needs.
  /// Otherwise they are random, which is much quicker. At `Inputs::defaults` they always follow.
  bool solve_mixings = false;
  /// Whether an exact point gives either sign to an input that `may_be_negative`, and to the
  /// determinant of an orthogonal matrix.
  bool signed_inputs = false;
  /// For a numerical point.
  Inputs inputs = Inputs::defaults;
  /// The working precision of a numerical point. It takes more if the model has long numbers.
  int bits = 1024;
};

template <class Number> class PointState;

/// Values for all parameters that obey their relations.
///
/// `ExactPoint` draws each input at random from the seed and its name, and draws again until all
/// roots are real. A rational identity that holds there holds everywhere, but for a chance near
/// 2^-55. It does not know the branch of a root: see `BranchDependence`.
/// `NumericPoint` works in multi-precision with principal branches, and rounds the result. What is
/// zero within the rounding errors is exactly 0.
/// Both treat a constant of role `counterterm` as an input without a default.
/// The table must outlive the point.
template <class Number> class Point {
public:
  explicit Point(const ParameterTable& parameters, PointOptions options = {});
  Point(const Point& other);
  Point(Point&& other) noexcept;
  Point& operator=(const Point& other);
  Point& operator=(Point&& other) noexcept;
  ~Point();

  /// Sums the summed indices. Leg indices must have been fixed, by `relabel`.
  Number evaluate(const Expr& expr);
  /// Takes the value of each leg index from `values[index.id]`.
  Number evaluate(const Expr& expr, std::span<const int> values);
  /// The value with each leg and named index contracted with a fixed random vector: one number
  /// that tells tensors apart.
  Number fingerprint(const Expr& expr);
  /// Whether `expr` is zero here for all values of its indices.
  bool vanishes(const Expr& expr);
  /// Gives a parameter atom, with its indices fixed, a value. What is derived from it follows.
  void set(const Expr& parameter, Number value);
  /// Whether a mixing matrix is random despite `solve_mixings`. Modulo a prime, the eigenvalues of
  /// a large matrix hardly ever exist.
  [[nodiscard]] bool has_unsolved_mixing() const;

private:
  std::unique_ptr<PointState<Number>> state_;
};

using ExactPoint = Point<ExactComplex>;
using NumericPoint = Point<Complex>;

extern template class Point<ExactComplex>;
extern template class Point<Complex>;

/// Whether the terms of `expr` cancel to six digits, for each value of its indices.
bool cancels_numerically(const Expr& expr, NumericPoint& point);

} // namespace nlgf
