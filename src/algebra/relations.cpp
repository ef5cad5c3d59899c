#include "algebra/relations.h"

#include "base/error.h"

#include <algorithm>

namespace nlgf {
namespace {

std::vector<AtomId> related_inputs(const ParameterTable& parameters) {
  std::set<std::string> names;
  for (const auto& [relation, place] : parameters.relations) {
    names.merge(parameters.dependencies(relation));
  }
  std::vector<AtomId> inputs;
  for (const Parameter& parameter : parameters.all()) {
    if (names.contains(parameter.name) && parameter.role == ParameterRole::input &&
        parameter.matrix == MatrixKind::general) {
      for_each_entry(parameter.with_labels(), [&](AtomId id) { inputs.push_back(id); });
    }
  }
  return inputs;
}

/// The real and the imaginary part of each relation.
Column<Precise> residuals(PreciseValues& point, const ParameterTable& parameters) {
  Column<Precise> parts;
  for (const auto& [relation, place] : parameters.relations) {
    const Precise value = point.evaluate(relation);
    parts.insert(parts.end(), {value.real(), value.imag()});
  }
  return parts;
}

/// The shortest x with J x = r. Rows that follow from earlier ones to `tolerance` are left out.
Column<Precise> shortest_solution(const Matrix<Precise>& jacobian, const Column<Precise>& r,
                                  std::int64_t log_tolerance) {
  Matrix<Precise> basis;
  Column<Precise> x(jacobian.front().size());
  for (std::size_t k = 0; k < r.size(); ++k) {
    const Column<Precise> rest = orthogonalised(jacobian[k], basis);
    const Precise square = inner_product(rest, rest);
    const std::int64_t whole = inner_product(jacobian[k], jacobian[k]).log_magnitude();
    if (!square.is_zero() && square.log_magnitude() > whole + 2 * log_tolerance) {
      x = plus_multiple(x, (r[k] - inner_product(jacobian[k], x)) / square, rest);
      basis.push_back(scaled(sqrt(square).inverse(), rest));
    }
  }
  return x;
}

} // namespace

/// Newton's method, in the relative changes of the inputs, with derivatives from differences.
void impose_relations(PreciseValues& point, const ParameterTable& parameters) {
  constexpr int most_steps = 24;
  // The relations hold to six digits at the start, and so do the relations among them.
  constexpr std::int64_t log_tolerance = -16;
  const std::vector<AtomId> inputs = related_inputs(parameters);
  const Precise h = integer_power(Precise(Rational(2), point.bits()), -point.bits() / 3);
  for (int step = 0; step < most_steps; ++step) {
    const Column<Precise> r = residuals(point, parameters);
    if (std::ranges::all_of(r, &Precise::is_zero)) {
      return;
    }
    Matrix<Precise> jacobian(r.size());
    for (const AtomId input : inputs) {
      const Precise value = point.value_of(input);
      point.set(input, value + value * h);
      const Column<Precise> moved = residuals(point, parameters);
      point.set(input, value);
      for (std::size_t k = 0; k < r.size(); ++k) {
        jacobian[k].push_back((moved[k] - r[k]) / h);
      }
    }
    const Column<Precise> x = shortest_solution(jacobian, r, log_tolerance);
    for (std::size_t k = 0; k < inputs.size(); ++k) {
      // Any value will do as an input, so the error of the step does not count.
      const Precise value = point.value_of(inputs[k]);
      point.set(inputs[k], (value - value * x[k]).with_log_error(Precise::nothing));
    }
  }
  throw Error("the relations among the inputs cannot be solved near the default numbers");
}

} // namespace nlgf
