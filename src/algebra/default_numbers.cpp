#include "algebra/default_numbers.h"

#include "algebra/index_values.h"
#include "algebra/point.h"
#include "base/error.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace nlgf {
namespace {

Expr with_definitions(const Expr& expr, const ParameterTable& parameters, int depth) {
  return substitute(expr, [&](const Atom& found) -> std::optional<Expr> {
    const auto definition = depth > 0 ? parameters.definition_of(found) : std::nullopt;
    return definition ? std::optional(with_definitions(*definition, parameters, depth - 1))
                      : std::nullopt;
  });
}

Rational rounded_fraction(double number) {
  const auto fraction =
      std::isfinite(number) ? Rational::parse(fmt::format("{:.15e}", number)) : std::nullopt;
  if (!fraction) {
    throw Error("a number is too large");
  }
  return *fraction;
}

} // namespace

std::optional<Expr> at_defaults(const Expr& expr, const ParameterTable& parameters) {
  // Deeper definitions seldom give a short fraction, and may take long to write out.
  constexpr int deepest = 3;
  try {
    if (const auto fraction = with_definitions(expr, parameters, deepest).to_rational()) {
      return *fraction;
    }
    const Complex number = NumericPoint(parameters).evaluate(expr);
    return rounded_fraction(number.real()) + imaginary_unit() * rounded_fraction(number.imag());
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::optional<Rational> default_number(const Expr& expr, const ParameterTable& parameters) {
  const std::optional<Expr> value = at_defaults(expr, parameters);
  return value ? value->to_rational() : std::nullopt;
}

double departure_from_unitarity(const Parameter& matrix, const ParameterTable& parameters) {
  if (matrix.matrix == MatrixKind::general || matrix.definitions.empty() || matrix.order > 0) {
    return 0;
  }
  Indices free;
  for (const int range : matrix.ranges) {
    free.push_back(Index::leg(0, free.size(), range));
  }
  const std::size_t row = free.size() - 2;
  const Index column = Index::named(0, matrix.ranges.back());
  Indices first = free;
  Indices second = free;
  second[row] = free.back();
  first[row + 1] = second[row + 1] = column;
  const Expr product = symbol(matrix.name, first) * symbol(matrix.name, second, true);
  const Expr departure = sum_over(product, column) - delta(first[row], second[row]);
  const Expr entry = symbol(matrix.name, free);
  const std::span<const Index> labels(free.begin(), free.end());
  NumericPoint defaults(parameters, {.bits = 128});
  std::vector<int> values(free.size(), 1);
  double largest = 0;
  try {
    count_index_values(labels);
    do {
      largest = std::max(largest, std::abs(defaults.evaluate(departure, values)));
      if (matrix.matrix == MatrixKind::orthogonal) {
        largest = std::max(largest, std::abs(defaults.evaluate(entry, values).imag()));
      }
    } while (next_index_values(labels, values));
  } catch (const Error&) {
    return 0;
  }
  return largest;
}

} // namespace nlgf
