#include "loop/constant_poles.h"

#include "algebra/simplifier.h"
#include "amplitude/gauges.h"
#include "loop/renormalisation.h"

namespace nlgf::amplitudes {

std::vector<ConstantPole> constant_poles(const UnfoldedModel& model) {
  const ParameterTable& parameters = model.table().parameters;
  Simplifier simplifier(parameters);
  const auto written_out = [&](const Expr& expr, std::span<const int> values) {
    return simplifier.simplify(with_leg_values(expr, values));
  };
  Renormalisation<Expr> constants({model, written_out}, Gauges(model, 1).base().couplings, {});
  std::vector<ConstantPole> poles;
  const auto add = [&](const Expr& constant) {
    if (std::ranges::count(poles, constant, &ConstantPole::constant) == 0) {
      try {
        poles.push_back({constant, simplifier.simplify(constants.evaluate(constant).pole)});
      } catch (const Error& error) {
        poles.push_back({constant, {}, error.what()});
      }
    }
  };
  for (const Parameter& parameter : parameters.all()) {
    if (parameter.order == 1 && parameter.definitions.empty()) {
      poles.push_back({symbol(parameter.name), {}, "it has no definition"});
    }
    for (std::size_t n = 0; n < parameter.definitions.size() && parameter.order == 1; ++n) {
      const Indices& pattern = parameter.definitions[n].pattern;
      std::vector<int> digits(pattern.size());
      do {
        Indices indices;
        for (std::size_t k = 0; k < digits.size(); ++k) {
          indices.push_back(pattern[k].is_value() ? pattern[k] : Index::value(digits[k] + 1));
        }
        add(symbol(parameter.name, indices));
      } while (next_choice(digits, [&](std::size_t k) { return int{pattern[k].range}; }));
    }
  }
  std::erase_if(poles,
                [](const ConstantPole& one) { return one.pole.is_zero() && one.problem.empty(); });
  return poles;
}

} // namespace nlgf::amplitudes
