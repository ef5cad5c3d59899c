#include "loop/limits.h"

#include "amplitude/gauges.h"

namespace nlgf::amplitudes {

ExactComplex limit_at(const ExactComplex& target,
                      const std::function<ExactComplex(const ExactComplex&)>& function) {
  constexpr std::size_t most_points = 100;
  Random random(7);
  std::vector<ExactComplex> points;
  std::vector<ExactComplex> coefficients;
  const auto interpolated = [&](const ExactComplex& x) {
    ExactComplex above = coefficients.back();
    ExactComplex below = 1;
    for (std::size_t k = coefficients.size() - 1; k-- > 0;) {
      below = std::exchange(above, coefficients[k] * above + (x - points[k]) * below);
    }
    if (below.is_zero()) {
      throw Error("a limit does not exist");
    }
    return above / below;
  };
  for (;;) {
    if (points.size() > most_points) {
      throw Error("a limit was not found");
    }
    const ExactComplex x = random.real();
    ExactComplex value = function(x);
    if (!points.empty() && value == interpolated(x)) {
      return interpolated(target);
    }
    for (std::size_t k = 0; k < points.size(); ++k) {
      value = (x - points[k]) / (value - coefficients[k]);
    }
    points.push_back(x);
    coefficients.push_back(value);
  }
}

ExactComplex master_pole(const Master& master) {
  return master.powers.size() == 1 ? master.cayley[0][0] / 2 : master.powers.size() == 2 ? 1 : 0;
}

} // namespace nlgf::amplitudes
