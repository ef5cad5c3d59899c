#include "loop/loop_sum.h"

#include "loop/limits.h"

namespace nlgf::amplitudes {
namespace {

/// The mean of a monomial over all directions, at l^2 = 1.
Rational angular_mean(LoopMonomial monomial) {
  std::int64_t numerator = 1;
  std::int64_t denominator = 1;
  std::int64_t next = 4;
  for (std::size_t k = 0; k < 4; ++k) {
    if (exponent_of(monomial, k) % 2 == 1) {
      return 0;
    }
    for (int odd = 1; odd < exponent_of(monomial, k); odd += 2, next += 2) {
      numerator *= k == 0 ? odd : -odd;
      denominator *= next;
    }
  }
  return {numerator, denominator};
}

ExactComplex times(const Rational& a, const ExactComplex& b) {
  return ExactComplex(Modular(a)) * b;
}
Expr times(const Rational& a, const Expr& b) { return a * b; }

} // namespace

template <class Number>
Number ultraviolet_pole(const Integrand<Number>& integrand,
                        const std::vector<WaveFunction<Number>>& momenta) {
  using Polynomial = LoopPolynomial<Number>;
  const int rank = integrand.numerator.rank();
  const int divergence = rank + 4 - 2 * static_cast<int>(integrand.denominators.size());
  if (rank < 0 || divergence < 0) {
    return {};
  }
  // orders[w] is suppressed by w powers of l.
  std::vector<Polynomial> orders(static_cast<std::size_t>(divergence) + 1);
  for (const auto& term : integrand.numerator.terms) {
    const int order = rank - rank_of(term.key);
    if (order <= divergence && exponent_of(term.key, 4) == 0) {
      orders[static_cast<std::size_t>(order)].terms.push_back(term);
    }
  }
  for (const auto& [offset, mass_squared] : integrand.denominators) {
    const WaveFunction<Number>& q = momenta[offset];
    Polynomial linear;
    for (std::size_t k = 0; k < 4 && divergence > 0; ++k) {
      linear += Polynomial(Number(k == 0 ? -2 : 2) * q[k], loop_component(k));
    }
    const Polynomial constant(mass_squared - dot(q, q));
    for (std::size_t w = 1; w < orders.size(); ++w) {
      orders[w] += linear * orders[w - 1];
      orders[w] += w > 1 ? constant * orders[w - 2] : Polynomial();
    }
  }
  Number pole{};
  for (const auto& [monomial, coefficient] : orders.back().terms) {
    if (const Rational mean = angular_mean(monomial); !mean.is_zero()) {
      pole += times(mean, coefficient);
    }
  }
  return pole;
}

template <class Number>
Integrator<Number>::Integrator(const std::vector<WaveFunction<Number>>& momenta,
                               const Couplings<Number>& couplings,
                               const std::optional<Regulator>& regulator)
    : momenta_(&momenta), regulator_(regulator) {
  const auto lock = lock_algebra();
  measure_ = couplings.evaluate(imaginary_unit() / (16 * symbol("Pi").pow(2)));
  if constexpr (std::is_same_v<Number, ExactComplex>) {
    if (regulator) {
      in_d_dimensions_.emplace(momenta, *regulator);
    }
  }
}

template <class Number>
LoopValue<Number> Integrator<Number>::operator()(const Integrand<Number>& integrand) {
  const bool extra = integrand.kind == IntegrandKind::extra_dimension;
  LoopValue<Number> result;
  result.pole = Number(extra ? -1 : 1) * ultraviolet_pole(integrand, *momenta_);
  if constexpr (std::is_same_v<Number, ExactComplex>) {
    if (in_d_dimensions_ && integrand.kind == IntegrandKind::gamma5) {
      with_gamma5_.push_back(integrand);
    } else if (in_d_dimensions_) {
      result.value = (extra ? regulator_->dimension - 5 : 1) * (*in_d_dimensions_)(integrand);
    }
  }
  return measure_ * result;
}

template <class Number> Number Integrator<Number>::gamma5_part() const {
  if constexpr (std::is_same_v<Number, ExactComplex>) {
    return measure_ * limit_at(4, [&](const ExactComplex& d) {
             const ExactComplex pole = 2 / (4 - d);
             TensorIntegrals integrate(*momenta_, {d, [&](const Master& master) {
                                                     return regulator_->master(master) +
                                                            pole * master_pole(master);
                                                   }});
             ExactComplex sum;
             for (const Integrand<Number>& integrand : with_gamma5_) {
               sum += integrate(integrand);
             }
             return sum;
           });
  } else {
    return {};
  }
}

template <class Number>
std::vector<LoopValue<Number>>
loop_values(const Diagrams& diagrams, Couplings<Number>& couplings,
            const Externals<Number>& externals,
            const std::function<LoopValue<Number>(Integrand<Number>&)>& integrate,
            const TadpoleShifts<Number>& shifts) {
  Integrands<Number> integrands(diagrams, couplings, externals);
  BranchValues<Number> branches(diagrams, couplings, externals);
  std::vector<LoopValue<Number>> values;
  for (const Diagram& diagram : diagrams.all) {
    LoopValue<Number>& sum = values.emplace_back();
    if (diagram.kind == Diagram::Kind::loop) {
      integrands.for_each(diagram,
                          [&](Integrand<Number>& integrand) { sum += integrate(integrand); });
    } else if (diagram.kind == Diagram::Kind::tadpole) {
      const auto shift = shifts.find(diagrams.junctions[diagram.junctions.front()].in);
      if (shift != shifts.end()) {
        sum += branches.value(diagram, couplings) * shift->second;
      }
    }
  }
  return values;
}

template class Integrator<ExactComplex>;
template class Integrator<Expr>;
template ExactComplex ultraviolet_pole(const Integrand<ExactComplex>&,
                                       const std::vector<WaveFunction<ExactComplex>>&);
template std::vector<LoopValue<ExactComplex>>
loop_values(const Diagrams&, ExactCouplings&, const Externals<ExactComplex>&,
            const std::function<LoopValue<ExactComplex>(Integrand<ExactComplex>&)>&,
            const TadpoleShifts<ExactComplex>&);
template std::vector<LoopValue<Expr>>
loop_values(const Diagrams&, Couplings<Expr>&, const Externals<Expr>&,
            const std::function<LoopValue<Expr>(Integrand<Expr>&)>&, const TadpoleShifts<Expr>&);

} // namespace nlgf::amplitudes
