#pragma once

#include "amplitude/externals.h"

namespace nlgf::amplitudes {

using ExactMatrix = std::vector<std::vector<ExactComplex>>;

/// Brings the first `columns` columns to reduced row echelon form. Returns each row's pivot.
std::vector<std::size_t> row_reduce(ExactMatrix& rows, std::size_t columns);

/// A scalar integral that no identity in D dimensions makes simpler.
struct Master {
  /// m_i^2 + m_j^2 - (q_i - q_j)^2 for each two propagators: all that the integral depends on.
  ExactMatrix cayley;
  std::vector<int> powers;
};

/// The number of dimensions, and what stands for each master integral.
///
/// With a random number for each, two sums are equal only if all their coefficients are. The
/// numbers are real, so that conjugation acts on couplings only and absorptive parts stay.
struct Regulator {
  ExactComplex dimension;
  std::function<ExactComplex(const Master&)> master;
  /// What stands for 2/(4 - D) in a constant that is defined by its pole.
  ExactComplex pole;
};

Regulator random_regulator(std::uint64_t seed);

/// ((l + the momentum of the legs `offset`)^2 - mass_squared)^power.
struct ScalarPropagator {
  LegSet offset = 0;
  ExactComplex mass_squared;
  int power = 1;

  friend bool operator<(const ScalarPropagator& a, const ScalarPropagator& b) {
    const auto key = [](const ScalarPropagator& p) {
      return std::tuple(p.offset, p.power,
                        std::bit_cast<std::array<std::uint64_t, 2>>(p.mass_squared));
    };
    return key(a) < key(b);
  }
};

/// With different offsets, in their order.
using ScalarPropagators = std::vector<ScalarPropagator>;

/// With one power less of propagator `k`.
ScalarPropagators lowered(ScalarPropagators propagators, std::size_t k);

/// Scalar integrals over d^D l/(i pi^(D/2)), reduced to masters by integration by parts.
/// The momenta must outlive it.
class ScalarIntegrals {
public:
  ScalarIntegrals(const std::vector<WaveFunction<ExactComplex>>& momenta, Regulator regulator)
      : momenta_(&momenta), regulator_(std::move(regulator)) {}

  ExactComplex operator()(const ScalarPropagators& propagators);

  [[nodiscard]] const ExactComplex& dimension() const { return regulator_.dimension; }
  [[nodiscard]] const WaveFunction<ExactComplex>&
  momentum(const ScalarPropagator& propagator) const {
    return (*momenta_)[propagator.offset];
  }
  [[nodiscard]] WaveFunction<ExactComplex> difference(const ScalarPropagator& a,
                                                      const ScalarPropagator& b) const;
  /// Whether these are two propagators whose momenta differ by a light-like vector.
  [[nodiscard]] bool is_light_like(const ScalarPropagators& propagators) const;
  /// For those: the integrals in D + 2 `shift` dimensions with x^0 .. x^(count - 1) inserted,
  /// where x is the Feynman parameter of the second.
  std::vector<ExactComplex> light_like(const ScalarPropagators& propagators, int shift, int count);

private:
  void solve_level(const ScalarPropagators& propagators);

  const std::vector<WaveFunction<ExactComplex>>* momenta_;
  Regulator regulator_;
  std::map<ScalarPropagators, ExactComplex> known_;
};

} // namespace nlgf::amplitudes
