#include "algebra/point.h"

#include "algebra/exact_values.h"
#include "algebra/precise_values.h"
#include "algebra/rounded.h"
#include "base/error.h"

#include <algorithm>

namespace nlgf {
namespace {

/// Expressions in double precision, from atoms in multi-precision.
class RoundedValues final : public AtomValues<Rounded> {
public:
  explicit RoundedValues(PreciseValues& precise) : precise_(&precise) {}

private:
  [[nodiscard]] Rounded number(const Rational& fraction) const override {
    return Rounded::from(fraction.to_double());
  }

  Rounded compute(AtomId id) override {
    const Precise value = precise_->value_of(id);
    if (value == Precise()) {
      return 0;
    }
    return value.is_zero() ? Rounded::unknown() : Rounded::from(value.to_complex());
  }

  PreciseValues* precise_;
};

} // namespace

template <> class PointState<ExactComplex> {
public:
  PointState(const ParameterTable& parameters, PointOptions options)
      : values_(parameters, options) {}

  ExactComplex evaluate(const Expr& expr, std::span<const int> leg_values) {
    return values_.evaluate(expr, leg_values);
  }
  ExactComplex fingerprint(const Expr& expr) { return values_.fingerprint(expr); }
  bool vanishes(const Expr& expr) { return fingerprint(expr).is_zero(); }
  void set(AtomId id, ExactComplex value) { values_.set(id, value); }
  [[nodiscard]] bool has_unsolved_mixing() const { return values_.has_unsolved_mixing(); }

private:
  ExactValues values_;
};

/// It tries double precision first, and takes multi-precision where too much cancels.
template <> class PointState<Complex> {
public:
  PointState(const ParameterTable& parameters, PointOptions options)
      : precise_(parameters, options) {}
  PointState(const PointState& other) : precise_(other.precise_) {}
  PointState& operator=(const PointState&) = delete;
  ~PointState() = default;

  Complex evaluate(const Expr& expr, std::span<const int> leg_values) {
    const Rounded quick = rounded_.evaluate(expr, leg_values);
    return is_accurate(quick) ? quick.value : precise_.evaluate(expr, leg_values).to_complex();
  }

  Complex fingerprint(const Expr& expr) {
    const Rounded quick = rounded_.fingerprint(expr);
    return is_accurate(quick) ? quick.value : precise_.fingerprint(expr).to_complex();
  }

  bool vanishes(const Expr& expr) {
    constexpr double far_above_rounding = 1e-9;
    const Rounded quick = rounded_.fingerprint(expr);
    if (quick.keeps(far_above_rounding)) {
      return quick.size == 0;
    }
    return precise_.fingerprint(expr).is_zero();
  }

  void set(AtomId id, Complex value) {
    precise_.set(id, Precise(value, precise_.bits()));
    rounded_.forget();
  }

  [[nodiscard]] static bool has_unsolved_mixing() { return false; }

private:
  /// Whether each part is exactly 0, or has lost at most one digit.
  static bool is_accurate(const Rounded& number) {
    constexpr double fraction = 0.1;
    const auto is_kept = [&](double part) {
      return part == 0 || std::abs(part) >= fraction * number.size;
    };
    return number.keeps(fraction) && is_kept(number.value.real()) && is_kept(number.value.imag());
  }

  PreciseValues precise_;
  RoundedValues rounded_{precise_};
};

template <class Number>
Point<Number>::Point(const ParameterTable& parameters, PointOptions options)
    : state_(std::make_unique<PointState<Number>>(parameters, options)) {}

template <class Number>
Point<Number>::Point(const Point& other)
    : state_(std::make_unique<PointState<Number>>(*other.state_)) {}

template <class Number> Point<Number>::Point(Point&& other) noexcept = default;

template <class Number> Point<Number>& Point<Number>::operator=(const Point& other) {
  return *this = Point(other);
}

template <class Number> Point<Number>& Point<Number>::operator=(Point&& other) noexcept = default;

template <class Number> Point<Number>::~Point() = default;

template <class Number> Number Point<Number>::evaluate(const Expr& expr) {
  return state_->evaluate(expr, {});
}

template <class Number>
Number Point<Number>::evaluate(const Expr& expr, std::span<const int> values) {
  return state_->evaluate(expr, values);
}

template <class Number> Number Point<Number>::fingerprint(const Expr& expr) {
  return state_->fingerprint(expr);
}

template <class Number> bool Point<Number>::vanishes(const Expr& expr) {
  return state_->vanishes(expr);
}

template <class Number> void Point<Number>::set(const Expr& parameter, Number value) {
  const auto id = parameter.to_atom();
  if (!id || parameter.has_indices()) {
    throw Error("only a single parameter can be given a value");
  }
  state_->set(*id, value);
}

template <class Number> bool Point<Number>::has_unsolved_mixing() const {
  return state_->has_unsolved_mixing();
}

template class Point<ExactComplex>;
template class Point<Complex>;

bool cancels_numerically(const Expr& expr, NumericPoint& point) {
  constexpr double tolerance = 1e-6;
  if (point.vanishes(expr)) {
    return true;
  }
  std::vector<Index> free;
  for (const Term& term : expr.terms()) {
    for (const Index index : labels(term.monomial)) {
      if (index.role != Index::Role::summed && std::ranges::count(free, index) == 0) {
        free.push_back(index);
      }
    }
  }
  count_index_values(free);
  std::vector<int> values(free.size(), 1);
  do {
    // Each entry is judged by its own terms: a light mass must not hide behind a heavy one.
    const Expr entry = expand_sums(relabel(expr, [&](Index index) {
      return Index::value(
          values[static_cast<std::size_t>(std::ranges::find(free, index) - free.begin())]);
    }));
    double size = 0;
    for (const Term& term : entry.terms()) {
      size += std::abs(point.evaluate(Expr(term)));
    }
    if (std::abs(point.evaluate(entry)) > tolerance * size) {
      return false;
    }
  } while (next_index_values(free, values));
  return true;
}

} // namespace nlgf
