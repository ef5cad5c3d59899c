#include "amplitude/orders.h"

#include "algebra/series.h"

namespace nlgf::amplitudes {

std::string series_obstacle(const VertexTable& table) {
  const std::optional<NamedOrder> order = series_order(table.parameters);
  if (!order) {
    return {};
  }
  Series series(table.parameters, *order);
  for (const Particle& particle : table.spectrum.particles) {
    if (series.highest_power(particle.mass) > 0) {
      return "the mass of " + particle.name + " depends on the order " + order->name +
             ", and propagators are not expanded; make it an input";
    }
  }
  return {};
}

void expect_whole_series(const UnfoldedModel& model, const Diagrams& diagrams) {
  const ParameterTable& parameters = model.table().parameters;
  const std::optional<NamedOrder> order = series_order(parameters);
  if (!order) {
    return;
  }
  Series series(parameters, *order);
  for (const Diagram& diagram : diagrams.all) {
    int sum = 0;
    for (const VertexId vertex : diagrams.vertices(diagram)) {
      int highest = 0;
      for (const auto& [structure, coefficient] : model.vertex(vertex).order(0)) {
        highest = std::max(highest, series.highest_power(coefficient));
      }
      sum += highest;
    }
    if (sum > *order->max || !series_obstacle(model.table()).empty()) {
      throw Unsupported("a diagram has terms beyond the highest order of " + order->name +
                            ", and a formula is not taken order by order",
                        {},
                        "ask for numbers, or give some of its parameters the value 0 with --set");
    }
  }
}

OrderSampling::OrderSampling(const UnfoldedModel& model, std::size_t legs) {
  const auto highest = static_cast<std::size_t>(model.highest_order().value_or(0));
  // A tree of n legs has at most n - 2 vertices.
  const std::size_t degree = highest * (std::max<std::size_t>(legs, 3) - 2);
  if (degree == 0) {
    return;
  }
  while (scales_.size() <= degree) {
    scales_.push_back(scales_.back() > 0 ? -scales_.back() : 1 - scales_.back());
  }
  weights_.assign(highest + 1, {});
  for (const int own : scales_) {
    // The low coefficients of Lagrange's polynomial, which is 1 at this x and 0 at the others.
    std::vector<Rational> polynomial(highest + 1);
    polynomial.front() = 1;
    for (const int other : scales_) {
      for (std::size_t k = highest + 1; other != own && k-- > 0;) {
        polynomial[k] = ((k > 0 ? polynomial[k - 1] : 0) - polynomial[k] * other) / (own - other);
      }
    }
    for (std::size_t k = 0; k <= highest; ++k) {
      weights_[k].push_back(polynomial[k]);
    }
  }
}

Rational OrderSampling::total_weight(std::size_t scale) const {
  Rational sum;
  for (const std::vector<Rational>& order : weights_) {
    sum += order[scale];
  }
  return sum;
}

} // namespace nlgf::amplitudes
