#pragma once

#include "nlgf/algebra/modular.h"
#include "nlgf/algebra/parameters.h"

#include <complex>
#include <memory>

namespace nlgf {

using Complex = std::complex<double>;

struct PointOptions {
  std::uint64_t seed = 1;
  /// Whether an exact point takes mixing matrices and their masses from their definitions, as an
  /// amplitude needs. Otherwise the matrices are random unitary ones, which is much quicker.
  bool solve_mixings = false;
  /// Whether an exact point gives either sign to an input that `may_be_negative`.
  bool signed_inputs = false;
};

/// Values for all parameters that obey their relations.
///
/// `ExactPoint` draws each input at random from the seed and its name, and draws again until all
/// roots are real. An identity that holds there holds everywhere, but for a chance near 2^-55.
/// `NumericPoint` takes the default numbers, and throws for an input that has none.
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
  /// Gives a parameter atom, with its indices fixed, a value. What is derived from it follows.
  void set(const Expr& parameter, Number value);

private:
  class State;
  std::unique_ptr<State> state_;
};

using ExactPoint = Point<ExactComplex>;
using NumericPoint = Point<Complex>;

extern template class Point<ExactComplex>;
extern template class Point<Complex>;

/// Whether the terms of `expr` cancel to six digits at the default numbers.
bool cancels_numerically(const Expr& expr, NumericPoint& point);

} // namespace nlgf
