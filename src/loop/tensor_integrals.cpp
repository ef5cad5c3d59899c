#include "loop/tensor_integrals.h"

namespace nlgf::amplitudes {
namespace {

/// About 64 MB.
constexpr std::size_t most_numbers_known = 4000000;

using Metric = std::array<WaveFunction<ExactComplex>, 4>;

Metric minkowski_metric() {
  return {WaveFunction<ExactComplex>{1}, {0, -1}, {0, 0, -1}, {0, 0, 0, -1}};
}

/// A monomial as one component times the rest.
struct Peeled {
  std::size_t component = 0;
  LoopMonomial rest = 0;

  explicit Peeled(LoopMonomial monomial)
      : component(static_cast<std::size_t>(std::countr_zero(monomial)) / 4),
        rest(monomial - loop_component(component)) {}

  /// Wick's theorem: the component is contracted with each factor of the rest.
  [[nodiscard]] ExactComplex contracted(const Metric& metric,
                                        const std::vector<ExactComplex>& shifted) const {
    static const auto small = [] {
      std::array<Modular, highest_rank + 1> numbers;
      for (std::size_t k = 0; k < numbers.size(); ++k) {
        numbers[k] = static_cast<std::int64_t>(k);
      }
      return numbers;
    }();
    const MonomialOrder& order = MonomialOrder::get();
    ExactComplex sum;
    for (std::size_t k = component; k < 4; ++k) {
      if (const int times = exponent_of(rest, k); times > 0) {
        const ExactComplex term =
            metric[component][k] * shifted[order.number(rest - loop_component(k))];
        const Modular multiple = small[static_cast<std::size_t>(times)];
        sum += ExactComplex(term.re * multiple, term.im * multiple);
      }
    }
    return sum;
  }
};

/// The loop momentum is `centre` + sum_i `slopes[i]` D_i + a part across all external momenta.
struct Decomposition {
  WaveFunction<ExactComplex> centre;
  std::vector<WaveFunction<ExactComplex>> slopes;
  Metric across = minkowski_metric();
};

Decomposition decompose(const ScalarPropagators& propagators, const ScalarIntegrals& scalars) {
  const std::size_t size = propagators.size() - 1;
  std::vector<WaveFunction<ExactComplex>> r;
  for (std::size_t i = 0; i < size; ++i) {
    r.push_back(scalars.difference(propagators[i + 1], propagators[0]));
  }
  ExactMatrix rows(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (const WaveFunction<ExactComplex>& other : r) {
      rows[i].push_back(dot(r[i], other));
    }
    rows[i].insert(rows[i].end(), r[i].begin(), r[i].end());
  }
  if (row_reduce(rows, size).size() < size) {
    throw Error("the momenta of a loop have a vanishing Gram determinant");
  }
  const ExactComplex half = ExactComplex(2).inverse();
  Decomposition result{scaled(ExactComplex(-1), scalars.momentum(propagators[0])), {{}}};
  for (std::size_t i = 0; i < size; ++i) {
    const WaveFunction<ExactComplex> dual{rows[i][size], rows[i][size + 1], rows[i][size + 2],
                                          rows[i][size + 3]};
    const ExactComplex constant =
        propagators[i + 1].mass_squared - propagators[0].mass_squared - dot(r[i], r[i]);
    add_multiple(result.centre, half * constant, dual);
    add_multiple(result.slopes[0], -half, dual);
    result.slopes.push_back(scaled(half, dual));
    for (std::size_t k = 0; k < 4; ++k) {
      add_multiple(result.across[k], -dual[k], r[i]);
    }
  }
  return result;
}

/// In four dimensions the momenta of six propagators are dependent, so that sum_i c_i D_i = 1.
std::vector<ExactComplex> unit_combination(const ScalarPropagators& propagators,
                                           const ScalarIntegrals& scalars) {
  constexpr std::size_t size = 6;
  ExactMatrix rows(size, std::vector<ExactComplex>(size + 1));
  for (std::size_t i = 0; i < size; ++i) {
    const WaveFunction<ExactComplex>& q = scalars.momentum(propagators[i]);
    for (std::size_t k = 0; k < 4; ++k) {
      rows[k][i] = q[k];
    }
    rows[4][i] = 1;
    rows[5][i] = dot(q, q) - propagators[i].mass_squared;
  }
  rows[5][size] = 1;
  if (row_reduce(rows, size).size() < size) {
    throw Error("six propagators of a loop can vanish together");
  }
  std::vector<ExactComplex> weights;
  for (const std::vector<ExactComplex>& row : rows) {
    weights.push_back(row[size]);
  }
  return weights;
}

} // namespace

TensorIntegrals::TensorIntegrals(const std::vector<WaveFunction<ExactComplex>>& momenta,
                                 Regulator regulator)
    : scalars_(momenta, std::move(regulator)), extra_factors_{1} {
  for (int j = 0; 2 * j < highest_rank; ++j) {
    extra_factors_.push_back(-extra_factors_.back() * (scalars_.dimension() + 2 * (j - 2)));
  }
}

ExactComplex TensorIntegrals::operator()(const Integrand<ExactComplex>& integrand) {
  if (numbers_known_ > most_numbers_known) {
    known_.clear();
    numbers_known_ = 0;
  }
  ScalarPropagators propagators;
  for (const auto& [offset, mass_squared] : integrand.denominators) {
    const auto same = std::ranges::find_if(
        propagators, [&, at = offset, square = mass_squared](const ScalarPropagator& p) {
          return p.offset == at && p.mass_squared == square;
        });
    if (same == propagators.end()) {
      propagators.push_back({offset, mass_squared});
    } else {
      ++same->power;
    }
  }
  std::ranges::sort(propagators, {}, &ScalarPropagator::offset);
  const int rank = integrand.numerator.rank();
  return rank < 0 ? 0 : by_partial_fractions(integrand.numerator, rank, propagators);
}

ExactComplex TensorIntegrals::by_partial_fractions(const LoopPolynomial<ExactComplex>& numerator,
                                                   int rank, const ScalarPropagators& propagators) {
  for (std::size_t k = 1; k < propagators.size(); ++k) {
    if (propagators[k - 1].offset == propagators[k].offset) {
      return (by_partial_fractions(numerator, rank, lowered(propagators, k)) -
              by_partial_fractions(numerator, rank, lowered(propagators, k - 1))) /
             (propagators[k - 1].mass_squared - propagators[k].mass_squared);
    }
  }
  if (propagators.size() > 5) {
    const std::vector<ExactComplex> weights = unit_combination(propagators, scalars_);
    ExactComplex sum;
    for (std::size_t k = 0; k < weights.size(); ++k) {
      sum += weights[k] * by_partial_fractions(numerator, rank, lowered(propagators, k));
    }
    return sum;
  }
  const MonomialOrder& order = MonomialOrder::get();
  const ExactMatrix& values = moments(propagators, rank).values;
  std::array<ExactComplex, highest_rank / 2 + 1> sums;
  for (const auto& [monomial, coefficient] : numerator.terms) {
    const auto j = static_cast<std::size_t>(exponent_of(monomial, 4) / 2);
    sums[j] += coefficient * values[j][order.number(monomial)];
  }
  ExactComplex sum;
  for (std::size_t j = 0; j < sums.size(); ++j) {
    sum += extra_factors_[j] * sums[j];
  }
  return sum;
}

const TensorIntegrals::Moments& TensorIntegrals::moments(const ScalarPropagators& propagators,
                                                         int rank) {
  Moments& found = known_[propagators];
  if (found.rank < rank) {
    found.values.resize(static_cast<std::size_t>(rank) / 2 + 2);
    for (int j = 0; 2 * j <= rank; ++j) {
      std::vector<ExactComplex>& values = found.values[static_cast<std::size_t>(j)];
      numbers_known_ += MonomialOrder::count_below(rank - 2 * j + 1) - values.size();
      values.reserve(MonomialOrder::count_below(rank - 2 * j + 1));
      values.resize(MonomialOrder::count_below(rank - 2 * j + 1));
    }
    if (scalars_.is_light_like(propagators)) {
      extend_light_like(found, propagators, rank);
    } else if (!propagators.empty()) {
      extend(found, propagators, rank);
    }
    found.rank = rank;
  }
  return found;
}

void TensorIntegrals::extend(Moments& moments_so_far, const ScalarPropagators& propagators,
                             int rank) {
  ExactMatrix& values = moments_so_far.values;
  values[0][0] = scalars_(propagators);
  if (rank == 0) {
    return;
  }
  const MonomialOrder& order = MonomialOrder::get();
  const Decomposition parts = decompose(propagators, scalars_);
  std::vector<const ExactMatrix*> fewer;
  for (std::size_t i = 0; i < propagators.size(); ++i) {
    fewer.push_back(&moments(lowered(propagators, i), rank - 1).values);
  }
  const WaveFunction<ExactComplex>& offset = scalars_.momentum(propagators[0]);
  // The integral of (l + offset).vector.
  const auto along = [&](const WaveFunction<ExactComplex>& vector,
                         const std::vector<ExactComplex>& table) {
    WaveFunction<ExactComplex> mean = scaled(table[0], offset);
    for (std::size_t k = 0; k < 4; ++k) {
      mean[k] += table[order.number(loop_component(k))];
    }
    return dot(mean, vector);
  };
  // The square of the part across is that of l + offset, less that of its part along.
  const auto shifted_scalar = [&](std::size_t j) {
    WaveFunction<ExactComplex> centre = parts.centre;
    add_multiple(centre, ExactComplex(1), offset);
    ExactComplex sum =
        (*fewer[0])[j][0] + propagators[0].mass_squared * values[j][0] - along(centre, values[j]);
    for (std::size_t i = 0; i < fewer.size(); ++i) {
      sum -= along(parts.slopes[i], (*fewer[i])[j]);
    }
    return sum / (scalars_.dimension() + static_cast<std::int64_t>(2 * j + 1) -
                  static_cast<std::int64_t>(propagators.size()));
  };

  for (int weight = std::max(1, moments_so_far.rank + 1); weight <= rank; ++weight) {
    for (int degree = weight % 2; degree <= weight; degree += 2) {
      const auto j = static_cast<std::size_t>(weight - degree) / 2;
      if (degree == 0) {
        values[j][0] = shifted_scalar(j - 1);
        continue;
      }
      for (std::size_t n = MonomialOrder::count_below(degree);
           n < MonomialOrder::count_below(degree + 1); ++n) {
        const Peeled peeled(order[n]);
        const std::size_t rest = order.number(peeled.rest);
        ExactComplex sum = parts.centre[peeled.component] * values[j][rest] +
                           peeled.contracted(parts.across, values[j + 1]);
        for (std::size_t i = 0; i < fewer.size(); ++i) {
          sum += parts.slopes[i][peeled.component] * (*fewer[i])[j][rest];
        }
        values[j][n] = sum;
      }
    }
  }
}

// With the Feynman parameter x, l = -q0 - x r + a part that is the same in all directions.
void TensorIntegrals::extend_light_like(Moments& moments_so_far,
                                        const ScalarPropagators& propagators, int rank) {
  const MonomialOrder& order = MonomialOrder::get();
  const Metric metric = minkowski_metric();
  const WaveFunction<ExactComplex>& offset = scalars_.momentum(propagators[0]);
  const WaveFunction<ExactComplex> r = scalars_.difference(propagators[1], propagators[0]);
  ExactMatrix shifted;
  for (int j = rank / 2; j >= 0; --j) {
    const int degree = rank - 2 * j;
    const std::vector<ExactComplex> scalars = scalars_.light_like(propagators, j, degree + 1);
    // [s][n] has x^s inserted.
    ExactMatrix table(scalars.size());
    shifted.resize(table.size());
    for (std::size_t s = table.size(); s-- > 0;) {
      table[s].push_back(scalars[s]);
      const std::size_t count = MonomialOrder::count_below(degree - static_cast<int>(s) + 1);
      for (std::size_t n = 1; n < count; ++n) {
        const Peeled peeled(order[n]);
        const std::size_t rest = order.number(peeled.rest);
        table[s].push_back(peeled.contracted(metric, shifted[s]) -
                           offset[peeled.component] * table[s][rest] -
                           r[peeled.component] * table[s + 1][rest]);
      }
    }
    moments_so_far.values[static_cast<std::size_t>(j)] = table[0];
    shifted = std::move(table);
  }
}

} // namespace nlgf::amplitudes
