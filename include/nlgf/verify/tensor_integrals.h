#pragma once

#include "nlgf/verify/integrands.h"
#include "nlgf/verify/scalar_integrals.h"

namespace nlgf::verify {

/// Integrals of polynomials in D dimensions. The momenta must outlive it.
class TensorIntegrals {
public:
  TensorIntegrals(const std::vector<Wave<ExactComplex>>& momenta, Regulator regulator);

  ExactComplex operator()(const Integrand<ExactComplex>& integrand);

private:
  /// [j][n]: the integral of monomial number n in D + 2 j dimensions, normalised so that
  /// l^mu l^nu gives g^{mu nu} times the scalar of j + 1. It is known up to `rank` = 2 j + degree.
  struct Moments {
    int rank = -1;
    ExactMatrix values;
  };

  ExactComplex by_partial_fractions(const LoopPolynomial<ExactComplex>& numerator, int rank,
                                    const Propagators& propagators);
  const Moments& moments(const Propagators& propagators, int rank);
  void extend(Moments& moments, const Propagators& propagators, int rank);
  void extend_light_like(Moments& moments, const Propagators& propagators, int rank);

  ScalarIntegrals scalars_;
  /// What the square of component 4, to the power j, contributes besides the shift of dimension.
  std::vector<ExactComplex> extra_factors_;
  std::map<Propagators, Moments> known_;
  std::size_t numbers_known_ = 0;
};

} // namespace nlgf::verify
