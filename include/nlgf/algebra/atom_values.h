#pragma once

#include "nlgf/algebra/index_values.h"
#include "nlgf/algebra/point.h"
#include "nlgf/base/error.h"

#include <map>
#include <set>

namespace nlgf {

/// The number that each atom stands for at a `Point`.
template <class Number> class AtomValues {
public:
  AtomValues(const ParameterTable& parameters, PointOptions options);

  /// As `Point::evaluate`.
  Number evaluate(const Expr& expr, std::span<const int> leg_values = {});
  /// The value of a power when `labels[k]` is `values[k]`.
  Number power_at(Power power, std::span<const Index> labels, std::span<const int> values);
  void set(AtomId id, Number value);
  [[nodiscard]] std::uint64_t seed() const { return options_.seed; }

private:
  static constexpr bool exact = std::is_same_v<Number, ExactComplex>;

  struct Value {
    Number number{};
    /// The last input drawn that it depends on, by the order of drawing; -1 for none.
    int latest = -1;
    bool known = false;
  };

  /// A root that is not real: the input `culprit` should be drawn again.
  struct Failure {
    AtomId at{};
    int culprit = -1;
    int patience = 0;
  };

  Number value_of(AtomId id);
  Number compute(AtomId id);
  Number parameter_value(AtomId id);
  Number draw(AtomId id, const Parameter* parameter);
  std::uint64_t draw_seed(AtomId id);
  bool solve_for(AtomId id);
  void solve(const Diagonalisation& problem, const std::vector<int>& formal_values, AtomId asked);
  Number function_value(AtomId id);
  /// exp(i angle), and the root of `x` that the atom `at` needs. Exact points only.
  Number phase_of(const Expr& angle);
  Number phase_of_inverse(AtomId id, bool halved);
  Number root_of(Number x, AtomId at);
  void fail(AtomId at, int patience);
  void make_roots_real();
  void forget_from(int input);
  void store_value(AtomId id, Value value);

  const ParameterTable* parameters_;
  PointOptions options_;
  std::vector<Value> values_;
  std::map<AtomId, Number> fixed_;
  /// How often each input was drawn again, in the order of first drawing.
  std::vector<std::uint64_t> attempts_;
  std::map<AtomId, int> input_positions_;
  /// Atoms whose roots may be imaginary, since no draw made them real.
  std::set<AtomId> relaxed_;
  std::optional<Failure> failure_;
  bool searching_ = false;
  int latest_ = -1;
  int depth_ = 0;
};

extern template class AtomValues<ExactComplex>;
extern template class AtomValues<Complex>;

template <class Number> Number whole_power(Number base, std::int64_t exponent) {
  if (exponent < 0 && base == Number(0)) {
    throw Error("division by zero");
  }
  base = exponent < 0 ? Number(1) / base : base;
  Number result = 1;
  for (auto rest = std::llabs(exponent); rest != 0; rest /= 2, base *= base) {
    result = rest % 2 != 0 ? result * base : result;
  }
  return result;
}

template <class Number> Number number_from(const Rational& x) {
  if constexpr (std::is_same_v<Number, ExactComplex>) {
    return Modular(x);
  } else {
    return x.to_double();
  }
}

} // namespace nlgf
