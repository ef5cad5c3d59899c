#include "loop/scalar_integrals.h"

#include "amplitude/gauges.h"

#include <numeric>

namespace nlgf::amplitudes {
namespace {

ExactComplex power_of(const ExactComplex& base, int exponent) {
  ExactComplex result = 1;
  for (int k = 0; k < std::abs(exponent); ++k) {
    result *= base;
  }
  return exponent < 0 ? result.inverse() : result;
}

/// The same for every order of the propagators.
std::uint64_t hash_master(std::uint64_t seed, const Master& master) {
  std::vector<std::size_t> order(master.powers.size());
  std::iota(order.begin(), order.end(), 0);
  std::uint64_t lowest = UINT64_MAX;
  do {
    std::uint64_t hash = seed;
    for (const std::size_t i : order) {
      hash = hash_combine(hash, static_cast<std::uint64_t>(master.powers[i]));
      for (const std::size_t j : order) {
        hash = hash_combine(hash, master.cayley[i][j].re.residue());
        hash = hash_combine(hash, master.cayley[i][j].im.residue());
      }
    }
    lowest = std::min(lowest, hash);
  } while (std::ranges::next_permutation(order).found);
  return lowest;
}

ExactMatrix null_vectors(ExactMatrix matrix) {
  const std::size_t size = matrix.size();
  const std::vector<std::size_t> pivots = row_reduce(matrix, size);
  ExactMatrix vectors;
  for (std::size_t free = 0; free < size; ++free) {
    if (std::ranges::count(pivots, free) == 0) {
      std::vector<ExactComplex>& vector = vectors.emplace_back(size);
      vector[free] = 1;
      for (std::size_t row = 0; row < pivots.size(); ++row) {
        vector[pivots[row]] = -matrix[row][free];
      }
    }
  }
  return vectors;
}

int total_power(const ScalarPropagators& propagators) {
  return std::transform_reduce(propagators.begin(), propagators.end(), 0, std::plus(),
                               [](const ScalarPropagator& p) { return p.power; });
}

/// All ways to give the propagators positive powers that add up to `total`.
std::vector<ScalarPropagators> with_total_power(ScalarPropagators propagators, int total) {
  std::vector<ScalarPropagators> result;
  std::vector<int> extra(propagators.size());
  do {
    for (std::size_t k = 0; k < extra.size(); ++k) {
      propagators[k].power = extra[k] + 1;
    }
    if (total_power(propagators) == total) {
      result.push_back(propagators);
    }
  } while (
      next_choice(extra, [&](std::size_t) { return total - static_cast<int>(extra.size()) + 1; }));
  return result;
}

ScalarPropagators raised(ScalarPropagators propagators, std::size_t k) {
  ++propagators[k].power;
  return propagators;
}

} // namespace

std::vector<std::size_t> row_reduce(ExactMatrix& rows, std::size_t columns) {
  std::vector<std::size_t> pivots;
  for (std::size_t column = 0; column < columns; ++column) {
    std::size_t found = pivots.size();
    while (found < rows.size() && rows[found][column].is_zero()) {
      ++found;
    }
    if (found == rows.size()) {
      continue;
    }
    std::vector<ExactComplex>& pivot = rows[pivots.size()];
    pivot.swap(rows[found]);
    const ExactComplex inverse = pivot[column].inverse();
    for (ExactComplex& entry : pivot) {
      entry *= inverse;
    }
    for (std::vector<ExactComplex>& row : rows) {
      const ExactComplex factor = row[column];
      for (std::size_t k = column; k < row.size() && &row != &pivot && !factor.is_zero(); ++k) {
        row[k] -= factor * pivot[k];
      }
    }
    pivots.push_back(column);
  }
  return pivots;
}

Regulator random_regulator(std::uint64_t seed) {
  Random random(hash_text(seed, "regulator"));
  return {random.real(),
          [seed](const Master& master) { return Random(hash_master(seed, master)).real(); },
          random.real()};
}

ScalarPropagators lowered(ScalarPropagators propagators, std::size_t k) {
  if (--propagators[k].power == 0) {
    propagators.erase(propagators.begin() + static_cast<std::ptrdiff_t>(k));
  }
  return propagators;
}

WaveFunction<ExactComplex> ScalarIntegrals::difference(const ScalarPropagator& a,
                                                       const ScalarPropagator& b) const {
  WaveFunction<ExactComplex> result = momentum(a);
  add_multiple(result, ExactComplex(-1), momentum(b));
  return result;
}

bool ScalarIntegrals::is_light_like(const ScalarPropagators& propagators) const {
  if (propagators.size() != 2) {
    return false;
  }
  const WaveFunction<ExactComplex> r = difference(propagators[1], propagators[0]);
  return dot(r, r).is_zero();
}

// One Feynman parameter x makes it a tadpole of mass^2 u = u0 + x (u1 - u0), and any tadpole is a
// power of u times A0(u), which goes as u^(D/2 - 1).
std::vector<ExactComplex> ScalarIntegrals::light_like(const ScalarPropagators& propagators,
                                                      int shift, int count) {
  const int a = propagators[0].power;
  const int b = propagators[1].power;
  const ExactComplex half = dimension() / 2;
  ExactComplex factor = 1;
  for (int k = 1; k < a + b; ++k) {
    factor = factor * (half - k) / (k < a ? k : k > a ? k - a : 1);
  }
  for (int j = 0; j < shift; ++j) {
    factor = factor / (dimension() + 2 * (j - a - b + 1));
  }
  const int exponent = shift + 1 - a - b;
  const auto tadpole = [&](const ExactComplex& u, int power) {
    return u.is_zero() ? 0 : factor * power_of(u, power) * (*this)({{0, u}});
  };
  const ExactComplex& u0 = propagators[0].mass_squared;
  const ExactComplex& u1 = propagators[1].mass_squared;
  std::vector<ExactComplex> moments;
  for (int n = 0; n < count + a + b - 2; ++n) {
    if (u0 == u1) {
      moments.push_back(tadpole(u0, exponent) / (n + 1));
    } else {
      const ExactComplex lower = n == 0 ? tadpole(u0, exponent + 1) : u0 * n * moments.back();
      moments.push_back((tadpole(u1, exponent + 1) - lower) / ((u1 - u0) * (half + n + exponent)));
    }
  }
  // The weight is x^(b - 1) (1 - x)^(a - 1).
  moments.erase(moments.begin(), moments.begin() + (b - 1));
  for (int k = 1; k < a; ++k) {
    for (std::size_t n = 0; n + 1 < moments.size(); ++n) {
      moments[n] -= moments[n + 1];
    }
    moments.pop_back();
  }
  return moments;
}

ExactComplex ScalarIntegrals::operator()(const ScalarPropagators& propagators) {
  if (propagators.empty()) {
    return 0;
  }
  if (!known_.contains(propagators)) {
    if (is_light_like(propagators)) {
      known_.emplace(propagators, light_like(propagators, 0, 1).front());
    } else {
      solve_level(propagators);
    }
  }
  return known_.at(propagators);
}

// Finds all integrals with these propagators and the same total power n. The divergence of k_j
// times the integrand gives, with the Cayley matrix Y,
//   sum_i Y_ij n_i I(n + e_i) = (D - n) I(n) - sum_i n_i I(n + e_i - e_j).
// Where Y is singular, as for soft and collinear integrals, the right sides obey a relation too.
void ScalarIntegrals::solve_level(const ScalarPropagators& propagators) {
  const std::size_t size = propagators.size();
  const int total = total_power(propagators);
  ExactMatrix cayley(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (const ScalarPropagator& other : propagators) {
      const WaveFunction<ExactComplex> r = difference(propagators[i], other);
      cayley[i].push_back(propagators[i].mass_squared + other.mass_squared - dot(r, r));
    }
  }
  const std::vector<ScalarPropagators> unknowns = with_total_power(propagators, total);
  ExactMatrix equations;
  const auto add = [&](const ExactComplex& factor, const ScalarPropagators& integral) {
    if (factor.is_zero()) {
      return;
    }
    if (integral.size() == size && total_power(integral) == total) {
      const auto place = std::ranges::lower_bound(unknowns, integral, std::less());
      equations.back()[static_cast<std::size_t>(place - unknowns.begin())] += factor;
    } else {
      equations.back().back() -= factor * (*this)(integral);
    }
  };
  const auto add_right_side = [&](const ExactComplex& factor, const ScalarPropagators& seed,
                                  std::size_t j) {
    add(factor * (dimension() - total_power(seed)), seed);
    for (std::size_t i = 0; i < size; ++i) {
      add(-factor * seed[i].power, lowered(raised(seed, i), j));
    }
  };
  for (const ScalarPropagators& seed : with_total_power(propagators, total - 1)) {
    for (std::size_t j = 0; j < size; ++j) {
      equations.emplace_back(unknowns.size() + 1);
      add_right_side(1, seed, j);
      for (std::size_t i = 0; i < size; ++i) {
        add(-cayley[i][j] * seed[i].power, raised(seed, i));
      }
    }
  }
  for (const std::vector<ExactComplex>& null : null_vectors(cayley)) {
    for (const ScalarPropagators& seed : unknowns) {
      equations.emplace_back(unknowns.size() + 1);
      for (std::size_t j = 0; j < size; ++j) {
        add_right_side(null[j], seed, j);
      }
    }
  }

  const std::vector<std::size_t> pivots = row_reduce(equations, unknowns.size());
  for (std::size_t row = pivots.size(); row < equations.size(); ++row) {
    if (!equations[row].back().is_zero()) {
      throw Error("the reduction of a loop integral fails for these momenta");
    }
  }
  for (std::size_t free = 0; free < unknowns.size(); ++free) {
    if (std::ranges::count(pivots, free) == 0) {
      Master master{cayley};
      for (const ScalarPropagator& propagator : unknowns[free]) {
        master.powers.push_back(propagator.power);
      }
      const ExactComplex value = known_[unknowns[free]] = regulator_.master(master);
      for (std::vector<ExactComplex>& equation : equations) {
        equation.back() -= equation[free] * value;
      }
    }
  }
  for (std::size_t row = 0; row < pivots.size(); ++row) {
    known_[unknowns[pivots[row]]] = equations[row].back();
  }
}

} // namespace nlgf::amplitudes
