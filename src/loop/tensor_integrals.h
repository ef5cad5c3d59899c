#pragma once

#include "loop/integrands.h"
#include "loop/scalar_integrals.h"

namespace nlgf::amplitudes {

/// Integrals of polynomials in D dimensions. The momenta must outlive it.
class TensorIntegrals {
public:
  TensorIntegrals(const std::vector<WaveFunction<ExactComplex>>& momenta, Regulator regulator);

  ExactComplex operator()(const Integrand<ExactComplex>& integrand);

private:
  /// [j][n]: the integral of monomial number n in D + 2 j dimensions, normalised so that
  /// l^mu l^nu gives g^{mu nu} times the scalar of j + 1. It is known up to `rank` = 2 j + degree.
  struct Moments {
    int rank = -1;
    ExactMatrix values;
  };

  ExactComplex by_partial_fractions(const LoopPolynomial<ExactComplex>& numerator, int rank,
                                    const ScalarPropagators& propagators);
  const Moments& moments(const ScalarPropagators& propagators, int rank);
  void extend(Moments& moments, const ScalarPropagators& propagators, int rank);
  void extend_light_like(Moments& moments, const ScalarPropagators& propagators, int rank);

  ScalarIntegrals scalars_;
  /// What the square of component 4, to the power j, contributes besides the shift of dimension.
  std::vector<ExactComplex> extra_factors_;
  std::map<ScalarPropagators, Moments> known_;
  std::size_t numbers_known_ = 0;
};

} // namespace nlgf::amplitudes
